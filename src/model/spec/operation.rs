//! One operation of a spec.

use std::sync::Arc;

use super::ids::DeclaredId;
use super::problem::Problem;
use super::request::{Parameter, Request};
use crate::model::catalog::{Selectable, without_parameter_names};
use crate::model::http::{HeaderName, Method};
use crate::model::resolve::reference;
use crate::text::syntax::Node;
use crate::text::words::fold;

/// Parts of the names that APIs give to an idempotency key, in folded form.
const IDEMPOTENCY_WORDS: [&str; 3] = ["idempoten", "requestid", "clienttoken"];

pub struct Operation<'a> {
    /// `GET /pets/{id}`.
    pub name: Arc<str>,
    pub method: Method,
    pub path: &'a str,
    /// Whether it is a webhook or a callback.
    pub is_webhook: bool,
    /// The operation itself, past any reference.
    pub node: Node<'a>,
    /// The nodes that lead to it from the root, references included.
    pub trail: Vec<Node<'a>>,
    /// Its map of responses, past any reference.
    pub responses: Option<Node<'a>>,
    /// Its error responses.
    pub errors: Vec<DeclaredId>,
    /// Whether it has a `default` response and none for success, so that `default` stands for both.
    pub has_lone_default: bool,
    /// What hides some of its responses.
    pub problems: Vec<Problem<'a>>,
    pub(super) request: Request<'a>,
}

impl<'a> Operation<'a> {
    /// Its name without the names of its path parameters: `GET /pets/{}`.
    pub fn route(&self) -> String {
        without_parameter_names(&self.name)
    }

    pub fn is_served_by(&self, host: &str) -> bool {
        self.request.is_served_by(host)
    }

    /// Its path under each of its servers.
    pub fn full_paths(&self) -> Vec<String> {
        let mut paths = Vec::new();
        for base in self.request.base_paths() {
            paths.push(format!("{}{}", base.trim_end_matches('/'), self.path));
        }
        if self.request.is_served_at_root() {
            paths.push(self.path.to_owned());
        }
        paths
    }

    /// Where a finding about the whole operation is reported.
    pub fn place(&self) -> Node<'a> {
        // An operation that is a whole file has no key to point at.
        if self.node.parent().is_none()
            && let Some(id) = self.node.get("operationId")
        {
            return id;
        }
        self.node
    }

    /// Where a finding about a missing response is reported.
    pub fn responses_place(&self) -> Node<'a> {
        match self.node.entry("responses") {
            Some((key, _)) => key,
            None => self.place(),
        }
    }

    /// What could not be read of its parameters, security and servers, if anything asked for them.
    pub fn request_problems(&self) -> impl Iterator<Item = &Problem<'a>> {
        self.request.problems()
    }

    /// Whether a success response that is written in place has the same `$ref` as `schema`.
    /// It opens no file.
    pub fn succeeds_with(&self, schema: Node<'a>) -> bool {
        let Some(responses) = self.responses else {
            return false;
        };
        let Some(wanted) = reference(schema) else {
            return false;
        };
        responses
            .entries()
            .filter(|(status, _)| status.text().starts_with('2'))
            .flat_map(|(_, response)| schema_references(response))
            .any(|found| found.text() == wanted.text())
    }

    /// Whether a parameter's name suggests an idempotency key. `None` if that cannot be told.
    pub fn takes_idempotency_key(&self) -> Option<bool> {
        self.request.has_parameter(is_idempotency_key)
    }
}

fn is_idempotency_key(parameter: &Parameter<'_>) -> bool {
    let name = fold(parameter.name);
    IDEMPOTENCY_WORDS.iter().any(|word| name.contains(word))
}

/// The `$ref` of each schema of a response, in any version of OpenAPI.
fn schema_references(response: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let media_types = response.entries_of("content").map(|(_, media)| media);
    media_types
        .chain([response])
        .filter_map(|holder| reference(holder.get("itemSchema").or_else(|| holder.get("schema"))?))
}

impl Selectable for Operation<'_> {
    fn method(&self) -> Option<&Method> {
        Some(&self.method)
    }

    fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool> {
        if test(self.path) {
            return Some(true);
        }
        let base_paths = self.request.base_paths();
        Some(
            base_paths
                .iter()
                .any(|base| test(&format!("{base}/{}", self.path))),
        )
    }

    fn is_concrete(&self) -> bool {
        false
    }

    fn has_id(&self, id: &str) -> Option<bool> {
        let own = self.node.get("operationId");
        Some(own.is_some_and(|own| own.text() == id))
    }

    fn has_tag(&self, tag: &str) -> Option<bool> {
        Some(self.node.items_of("tags").any(|own| own.text() == tag))
    }

    fn is_secured(&self) -> Option<bool> {
        Some(self.request.is_secured())
    }

    fn has_body(&self) -> Option<bool> {
        self.request.has_body()
    }

    fn takes_header(&self, header: &HeaderName) -> Option<bool> {
        self.request.takes_header(header)
    }

    fn is_webhook(&self) -> bool {
        self.is_webhook
    }
}
