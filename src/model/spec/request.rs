//! What an operation's request takes: parameters, a body, credentials and a base path.
//!
//! All of it is read on demand. In a spec of many files, most catalogs never need these opened.

use std::cell::OnceCell;

use super::expect::expect_map;
use super::expected::Expected;
use super::problem::Problem;
use crate::model::http::HeaderName;
use crate::model::resolve::{Cost, Resolver};
use crate::text::syntax::Node;

/// These two limits keep a server's variables from blowing its URL up.
const MOST_SERVER_VARIABLES: usize = 32;
const LONGEST_SERVER_URL: usize = 2048;

pub struct Parameter<'a> {
    pub name: &'a str,
    /// Its `in`, such as `header`.
    location: &'a str,
}

impl<'a> Parameter<'a> {
    fn of(node: Node<'a>) -> Self {
        Self {
            name: node.get("name").map_or("", Node::text),
            location: node.get("in").map_or("", Node::text),
        }
    }
}

#[derive(Default)]
struct Parameters<'a> {
    readable: Vec<Parameter<'a>>,
    problems: Vec<Problem<'a>>,
}

pub struct Request<'a> {
    resolver: &'a Resolver<'a>,
    operation: Node<'a>,
    /// The path item, and those that it refers to.
    path_items: Vec<Node<'a>>,
    parameters: OnceCell<Parameters<'a>>,
    /// The first broken reference that was met in the place of `security` or `servers`.
    broken_reference: OnceCell<Problem<'a>>,
}

impl<'a> Request<'a> {
    pub fn new(resolver: &'a Resolver<'a>, operation: Node<'a>, path_items: Vec<Node<'a>>) -> Self {
        Self {
            resolver,
            operation,
            path_items,
            parameters: OnceCell::new(),
            broken_reference: OnceCell::new(),
        }
    }

    /// The problems in what has been read so far.
    pub fn problems(&self) -> impl Iterator<Item = &Problem<'a>> {
        let parameters = self.parameters.get().into_iter();
        parameters
            .flat_map(|parameters| &parameters.problems)
            .chain(self.broken_reference.get())
    }

    /// `None` if only a parameter that cannot be read might pass the test.
    pub fn has_parameter(&self, test: impl Fn(&Parameter<'a>) -> bool) -> Option<bool> {
        let parameters = self.parameters.get_or_init(|| self.read_parameters());
        if parameters.readable.iter().any(test) {
            Some(true)
        } else if parameters.problems.is_empty() {
            Some(false)
        } else {
            None
        }
    }

    pub fn has_body(&self) -> Option<bool> {
        if self.resolver.root().get("swagger").is_some() {
            return self
                .has_parameter(|parameter| matches!(parameter.location, "body" | "formData"));
        }
        Some(self.operation.get_non_null("requestBody").is_some())
    }

    pub fn takes_header(&self, header: &HeaderName) -> Option<bool> {
        if self.sends_credentials_in(header) {
            return Some(true);
        }
        self.has_parameter(|parameter| {
            parameter.location == "header" && header.matches(parameter.name)
        })
    }

    /// Whether credentials are needed. An empty requirement, `{}`, makes them optional.
    pub fn is_secured(&self) -> bool {
        let Some(security) = self.inherited("security") else {
            return false;
        };
        let mut requirements = security.items();
        requirements.len() > 0 && requirements.all(|requirement| requirement.entries().len() > 0)
    }

    /// The paths of its servers' URLs, and Swagger's `basePath`.
    pub fn base_paths(&self) -> Vec<String> {
        let mut paths = Vec::new();
        if let Some(servers) = self.inherited("servers") {
            paths.extend(servers.items().filter_map(server_path));
        }
        if let Some(path) = self.resolver.root().get("basePath") {
            paths.push(path.text().to_owned());
        }
        paths
    }

    /// The operation, then its path items.
    fn owners(&self) -> impl Iterator<Item = Node<'a>> {
        std::iter::once(self.operation).chain(self.path_items.iter().copied())
    }

    fn read_parameters(&self) -> Parameters<'a> {
        let mut parameters = Parameters::default();
        for written in self
            .owners()
            .filter_map(|owner| owner.get_non_null("parameters"))
        {
            let list = match self.resolver.follow(written) {
                Ok(list) => list,
                Err(broken) => {
                    parameters.problems.push(Problem::Broken(broken));
                    continue;
                }
            };
            if !self.resolver.budget.spend(list.items().len(), Cost::Part) {
                continue;
            }
            for item in list.items() {
                match expect_map(self.resolver, item, Expected::Parameter) {
                    Ok(node) => parameters.readable.push(Parameter::of(node)),
                    Err(problem) => parameters.problems.push(problem),
                }
            }
        }
        parameters
    }

    /// The value under `key` in the operation, or else in its path items, or else in the root.
    fn inherited(&self, key: &str) -> Option<Node<'a>> {
        let mut owners = self.owners().chain([self.resolver.root()]);
        let written = owners.find_map(|owner| owner.get_non_null(key))?;
        match self.resolver.follow(written) {
            Ok(value) => Some(value),
            Err(broken) => {
                self.broken_reference
                    .get_or_init(|| Problem::Broken(broken));
                None
            }
        }
    }

    fn sends_credentials_in(&self, header: &HeaderName) -> bool {
        let Some(security) = self.inherited("security") else {
            return false;
        };
        let Some(schemes) = security_schemes(self.resolver.root()) else {
            return false;
        };
        for (name, _) in security.items().flat_map(Node::entries) {
            // A scheme that cannot be read names no header.
            if let Some(written) = schemes.get(name.text())
                && let Ok(scheme) = self.resolver.follow(written)
                && header_of_scheme(scheme).is_some_and(|name| header.matches(name))
            {
                return true;
            }
        }
        false
    }
}

fn security_schemes(root: Node<'_>) -> Option<Node<'_>> {
    root.get("components")
        .and_then(|components| components.get("securitySchemes"))
        .or_else(|| root.get("securityDefinitions"))
}

/// Only an API key says where it travels. All other credentials go in `Authorization`.
fn header_of_scheme(scheme: Node<'_>) -> Option<&str> {
    match scheme.get("in").map(Node::text) {
        None => Some("Authorization"),
        Some("header") => scheme.get("name").map(Node::text),
        Some(_) => None,
    }
}

/// The path of a server's URL, with its variables set to their defaults.
fn server_path(server: Node<'_>) -> Option<String> {
    let mut url = server.get("url")?.text().to_owned();
    for (name, variable) in server.entries_of("variables").take(MOST_SERVER_VARIABLES) {
        let value = match variable.get("default").map(Node::text) {
            Some(default) if default.len() + url.len() < LONGEST_SERVER_URL => default,
            _ => "{}",
        };
        url = url.replacen(&format!("{{{}}}", name.text()), value, 1);
    }
    let after_scheme = match url.split_once("//") {
        Some((_, rest)) => rest,
        None => &url,
    };
    let path_start = after_scheme.find('/')?;
    Some(after_scheme[path_start..].to_owned())
}

#[cfg(test)]
mod tests {
    use super::server_path;
    use crate::model::spec::testing::parse;

    fn path_of(server: &str) -> Option<String> {
        server_path(parse(server).root())
    }

    #[test]
    fn a_servers_path_comes_after_its_host() {
        assert_eq!(
            path_of("url: https://example.com/v1").as_deref(),
            Some("/v1")
        );
        assert_eq!(path_of("url: /v1").as_deref(), Some("/v1"));
        assert_eq!(path_of("url: https://example.com"), None);
    }

    #[test]
    fn a_variable_takes_its_default_or_stays_open() {
        let server =
            "{ url: '/{version}/{team}', variables: { version: { default: v2 }, team: {} } }";
        assert_eq!(path_of(server).as_deref(), Some("/v2/{}"));
    }
}
