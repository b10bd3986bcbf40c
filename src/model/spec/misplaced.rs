//! Parts of an error that stand where OpenAPI has no place for them, mostly through a slip in indentation.

use super::Dialect;
use super::problem::{Problem, Unread};
use crate::model::http::{Method, StatusKey};
use crate::model::resolve::reference;
use crate::text::syntax::Node;

fn is_error_response(key: Node<'_>, value: Node<'_>) -> bool {
    value.is_map() && StatusKey::parse(key.text()).is_some_and(|status| !status.is_success())
}

pub fn is_operation(value: Node<'_>) -> bool {
    value.get("responses").is_some_and(Node::is_map)
}

/// The paths in the root or in a path item.
pub fn paths_in(map: Node<'_>) -> impl Iterator<Item = Problem<'_>> {
    let paths = map
        .entries()
        .filter(|(key, value)| key.text().starts_with('/') && value.is_map());
    paths.map(|(key, _)| Problem::Unread(key, Unread::WrongLevel))
}

/// The error responses and the operations in an operation or in a response.
pub fn errors_in(map: Node<'_>) -> impl Iterator<Item = Problem<'_>> {
    let errors = map.entries().filter(|(key, value)| {
        is_error_response(*key, *value) || (Method::is_standard(key.text()) && is_operation(*value))
    });
    errors.map(|(key, _)| Problem::Unread(key, Unread::WrongLevel))
}

/// Every version ignores it.
pub fn body_beside_reference(holder: Node<'_>) -> Option<Problem<'_>> {
    reference(holder)?;
    let body = ["content", "schema", "examples", "value"]
        .iter()
        .find_map(|key| holder.get_non_null(key))?;
    Some(Problem::Unread(body, Unread::BesideReference))
}

/// Swagger 2.0 has `schema` on a response, and `examples` by media type. Later versions have both under `content`.
pub fn in_response(response: Node<'_>, dialect: Dialect) -> Vec<Problem<'_>> {
    let mut examples = Vec::from_iter(response.get_non_null("example"));
    let mut problems = Vec::new();
    if dialect == Dialect::Swagger {
        let mut names = response.entries_of("examples").map(|(name, _)| name);
        examples.extend(names.find(|name| !name.text().contains('/') && name.text() != "$ref"));
        problems.extend(
            response
                .get_non_null("content")
                .map(|body| Problem::Unread(body, Unread::OtherVersion)),
        );
    } else {
        for holder in [Some(response), response.get("content")]
            .into_iter()
            .flatten()
        {
            examples.extend(holder.get_non_null("examples"));
        }
        examples.extend(
            response
                .get("content")
                .and_then(|content| content.get_non_null("example")),
        );
        problems.extend(
            response
                .get_non_null("schema")
                .map(|body| Problem::Unread(body, Unread::OtherVersion)),
        );
    }
    problems.extend(
        examples
            .into_iter()
            .map(|example| Problem::Unread(example, Unread::MisplacedExample)),
    );
    problems
}

/// `x-error-slugs` belongs on the response.
pub fn in_media_type(holder: Node<'_>) -> Option<Problem<'_>> {
    let slugs = holder
        .get("x-error-slugs")
        .or_else(|| holder.get("schema")?.get("x-error-slugs"))?;
    Some(Problem::Unread(slugs, Unread::WrongLevel))
}
