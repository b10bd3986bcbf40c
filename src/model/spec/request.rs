//! What an operation's request takes: parameters, a body, credentials and a base path.
//!
//! All of it is read on demand. In a spec of many files, most catalogs never need these opened.

use std::cell::OnceCell;

use super::servers::server_paths;

use super::expect::expect_map;
use super::expected::Expected;
use super::problem::Problem;
use crate::model::http::HeaderName;
use crate::model::resolve::{Cost, Resolver};
use crate::text::syntax::Node;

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
    base_paths: OnceCell<Vec<String>>,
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
            base_paths: OnceCell::new(),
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
    pub fn base_paths(&self) -> &[String] {
        self.base_paths.get_or_init(|| self.read_base_paths())
    }

    /// Whether a server's URL, or Swagger's `host`, has this host.
    pub fn is_served_by(&self, host: &str) -> bool {
        let servers = self.inherited("servers").into_iter().flat_map(Node::items);
        let urls = servers.filter_map(|server| self.follow(server)?.get("url"));
        urls.chain(self.resolver.root().get("host")).any(|url| {
            let after_scheme = url.text().rsplit("://").next().unwrap_or("");
            let own = after_scheme.split('/').next().unwrap_or("");
            own.eq_ignore_ascii_case(host)
        })
    }

    /// Whether it has no base path, or one of its servers has none.
    pub fn is_served_at_root(&self) -> bool {
        let servers = self.inherited("servers").into_iter().flat_map(Node::items);
        let mut servers = servers.filter_map(|server| self.follow(server));
        self.base_paths().is_empty()
            || servers.any(|server| server_paths(server, &self.resolver.budget).is_empty())
    }

    fn read_base_paths(&self) -> Vec<String> {
        let mut paths = Vec::new();
        if let Some(servers) = self.inherited("servers") {
            for server in servers.items().filter_map(|server| self.follow(server)) {
                paths.extend(server_paths(server, &self.resolver.budget));
            }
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
        self.follow(owners.find_map(|owner| owner.get_non_null(key))?)
    }

    fn follow(&self, written: Node<'a>) -> Option<Node<'a>> {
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

/// Only an API key says where it travels. A client certificate needs no header, and all other
/// credentials go in `Authorization`.
fn header_of_scheme(scheme: Node<'_>) -> Option<&str> {
    if scheme
        .get("type")
        .is_some_and(|kind| kind.text().eq_ignore_ascii_case("mutualTLS"))
    {
        return None;
    }
    match scheme.get("in").map(Node::text) {
        None => Some("Authorization"),
        Some("header") => scheme.get("name").map(Node::text),
        Some(_) => None,
    }
}
