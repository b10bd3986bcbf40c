//! One operation, and what a selector may ask of it.

use std::cell::OnceCell;

use std::sync::Arc;

use super::DeclaredId;
use super::expected::Expected;
use super::problem::{Problem, expect_map};
use crate::model::catalog::{Selectable, without_parameter_names};
use crate::model::http::{HeaderName, Method};
use crate::model::resolve::{Cost, Resolver, reference};
use crate::text::syntax::Node;

pub struct Operation<'a> {
    pub(super) resolver: &'a Resolver<'a>,
    /// `GET /pets/{id}`.
    pub name: Arc<str>,
    pub method: Method,
    pub path: &'a str,
    pub is_webhook: bool,
    /// The operation itself, past any reference.
    pub node: Node<'a>,
    /// The nodes that lead to it from the root, references included.
    pub trail: Vec<Node<'a>>,
    /// The path item, and those that it refers to.
    pub(super) path_items: Vec<Node<'a>>,
    /// Its map of responses, past any reference.
    pub responses: Option<Node<'a>>,
    /// Its error responses.
    pub errors: Vec<DeclaredId>,
    /// Whether its only response that could be an error is a `default` that stands for success too.
    pub has_lone_default: bool,
    /// What hides some of its responses.
    pub problems: Vec<Problem<'a>>,
    pub(super) parameters: OnceCell<Vec<Result<Node<'a>, Problem<'a>>>>,
    /// A broken reference in the place of its `security` or `servers`, once a selector has asked for them.
    pub(super) broken_link: OnceCell<Problem<'a>>,
}

impl<'a> Operation<'a> {
    /// Its name without the names of its path parameters: `GET /pets/{}`.
    pub fn route(&self) -> String {
        without_parameter_names(&self.name)
    }

    /// Where a finding about the whole operation stands.
    pub fn place(&self) -> Node<'a> {
        match self.node.parent() {
            Some(_) => self.node,
            None => self.node.get("operationId").unwrap_or(self.node),
        }
    }

    /// Where a finding about a missing response stands.
    pub fn responses_place(&self) -> Node<'a> {
        self.node
            .entry("responses")
            .map_or(self.place(), |(key, _)| key)
    }

    /// Read on demand: in a spec of many files, most catalogs never need these opened.
    fn parameters(&self) -> &[Result<Node<'a>, Problem<'a>>] {
        self.parameters.get_or_init(|| {
            let mut parameters = Vec::new();
            for list in [self.node]
                .iter()
                .chain(&self.path_items)
                .filter_map(|owner| owner.get_non_null("parameters"))
            {
                match self.resolver.follow(list) {
                    Ok(list) if !self.resolver.budget.spend(list.items().len(), Cost::Part) => {}
                    Ok(list) => parameters.extend(
                        list.items()
                            .map(|item| expect_map(self.resolver, item, Expected::Parameter)),
                    ),
                    Err(broken) => parameters.push(Err(Problem::Broken(broken))),
                }
            }
            parameters
        })
    }

    /// What could not be read of its parameters, its security and its servers, if anything asked for them.
    pub fn request_problems(&self) -> impl Iterator<Item = &Problem<'a>> {
        let parameters = self.parameters.get().into_iter().flatten();
        parameters
            .filter_map(|parameter| parameter.as_ref().err())
            .chain(self.broken_link.get())
    }

    fn has_parameter(&self, test: impl Fn(&str, &str) -> bool) -> Option<bool> {
        let text = |parameter: &Node<'a>, key| parameter.get(key).map_or("", Node::text);
        let found = self
            .parameters()
            .iter()
            .flatten()
            .any(|parameter| test(text(parameter, "in"), text(parameter, "name")));
        (found || self.parameters().iter().all(Result::is_ok)).then_some(found)
    }

    fn inherited(&self, key: &str) -> Option<Node<'a>> {
        let root = self.resolver.root();
        let written = [self.node]
            .iter()
            .chain(&self.path_items)
            .chain([&root])
            .find_map(|owner| owner.get_non_null(key))?;
        match self.resolver.follow(written) {
            Ok(value) => Some(value),
            Err(broken) => {
                self.broken_link.get_or_init(|| Problem::Broken(broken));
                None
            }
        }
    }

    fn base_paths(&self) -> Vec<String> {
        let of_server = |server: Node<'a>| {
            let mut url = server.get("url")?.text().to_owned();
            for (name, variable) in server.entries_of("variables").take(32) {
                let default = variable
                    .get("default")
                    .map(Node::text)
                    .filter(|default| default.len() + url.len() < 2048);
                url = url.replacen(&format!("{{{}}}", name.text()), default.unwrap_or("{}"), 1);
            }
            let after_scheme = url.split_once("//").map_or(url.as_str(), |(_, rest)| rest);
            after_scheme
                .find('/')
                .map(|slash| after_scheme[slash..].to_owned())
        };
        let of_swagger = self
            .resolver
            .root()
            .get("basePath")
            .map(|path| path.text().to_owned());
        self.inherited("servers")
            .into_iter()
            .flat_map(Node::items)
            .filter_map(of_server)
            .chain(of_swagger)
            .collect()
    }

    /// An API key that travels in this header.
    fn is_authenticated_by(&self, header: &HeaderName) -> bool {
        let root = self.resolver.root();
        let schemes = root
            .get("components")
            .and_then(|all| all.get("securitySchemes"))
            .or_else(|| root.get("securityDefinitions"));
        let used = self
            .inherited("security")
            .into_iter()
            .flat_map(Node::items)
            .flat_map(Node::entries);
        used.filter_map(|(name, _)| self.resolver.follow(schemes?.get(name.text())?).ok())
            .any(|scheme| match scheme.get("in").map(Node::text) {
                Some(place) => {
                    place == "header"
                        && scheme
                            .get("name")
                            .is_some_and(|name| header.matches(name.text()))
                }
                None => header.matches("Authorization"),
            })
    }

    /// Whether a success response that is written in place refers to the same schema. It opens no file.
    pub fn succeeds_with(&self, schema: Node<'a>) -> bool {
        let successes = self
            .responses
            .into_iter()
            .flat_map(Node::entries)
            .filter(|(key, _)| key.text().starts_with('2'));
        let holders = successes.flat_map(|(_, response)| {
            response
                .entries_of("content")
                .map(|(_, media)| media)
                .chain([response])
        });
        let mut references = holders.filter_map(|holder| reference(holder.get("schema")?));
        reference(schema).is_some_and(|own| references.any(|other| other.text() == own.text()))
    }

    /// Whether it takes a header whose name speaks of idempotency. `None` if that cannot be told.
    pub fn takes_idempotency_key(&self) -> Option<bool> {
        self.has_parameter(|_, name| {
            ["idempoten", "requestid", "clienttoken"]
                .iter()
                .any(|word| crate::text::words::fold(name).contains(word))
        })
    }
}

impl Selectable for Operation<'_> {
    fn method(&self) -> Option<&Method> {
        Some(&self.method)
    }

    fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool> {
        Some(
            test(self.path)
                || self
                    .base_paths()
                    .iter()
                    .any(|base| test(&format!("{base}/{}", self.path))),
        )
    }

    fn is_concrete(&self) -> bool {
        false
    }

    fn has_id(&self, id: &str) -> Option<bool> {
        Some(
            self.node
                .get("operationId")
                .is_some_and(|own| own.text() == id),
        )
    }

    fn has_tag(&self, tag: &str) -> Option<bool> {
        Some(self.node.items_of("tags").any(|own| own.text() == tag))
    }

    fn is_secured(&self) -> Option<bool> {
        let options = self
            .inherited("security")
            .map_or(Vec::new(), |list| list.items().collect());
        Some(!options.is_empty() && options.iter().all(|option| option.entries().len() > 0))
    }

    fn has_body(&self) -> Option<bool> {
        match self.resolver.root().get("swagger") {
            Some(_) => self.has_parameter(|place, _| matches!(place, "body" | "formData")),
            None => Some(self.node.get_non_null("requestBody").is_some()),
        }
    }

    fn takes_header(&self, header: &HeaderName) -> Option<bool> {
        if self.is_authenticated_by(header) {
            return Some(true);
        }
        self.has_parameter(|place, name| place == "header" && header.matches(name))
    }

    fn is_webhook(&self) -> bool {
        self.is_webhook
    }
}
