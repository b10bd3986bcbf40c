//! Finds parts that are written where OpenAPI has no place for them, mostly by a mistake in
//! indentation. errlint does not read them, and says so.

use crate::model::http::{Method, StatusKey};
use crate::model::resolve::reference;
use crate::model::spec::dialect::Dialect;
use crate::model::spec::problem::{Problem, Unread};
use crate::text::syntax::Node;

pub fn is_operation(value: Node<'_>) -> bool {
    value.get("responses").is_some_and(Node::is_map)
}

fn is_error_response(key: Node<'_>, value: Node<'_>) -> bool {
    value.is_map() && StatusKey::parse(key.text()).is_some_and(|status| !status.is_success())
}

/// The paths that are written directly in the root or in a path item.
pub fn paths_in(map: Node<'_>) -> impl Iterator<Item = Problem<'_>> {
    map.entries()
        .filter(|(key, value)| key.text().starts_with('/') && value.is_map())
        .map(|(key, _)| Problem::Unread(key, Unread::WrongLevel))
}

/// The first error response or operation that is written directly in an operation or a response.
pub fn first_error_in(map: Node<'_>) -> Option<Problem<'_>> {
    for (key, value) in map.entries() {
        if is_error_response(key, value) || (Method::is_standard(key.text()) && is_operation(value))
        {
            return Some(Problem::Unread(key, Unread::WrongLevel));
        }
    }
    None
}

/// A body beside the `$ref` of a response or an example. Every version of OpenAPI ignores it.
pub fn body_beside_reference(holder: Node<'_>) -> Option<Problem<'_>> {
    reference(holder)?;
    let body = ["content", "schema", "examples", "value"]
        .iter()
        .find_map(|key| holder.get_non_null(key))?;
    Some(Problem::Unread(body, Unread::BesideReference))
}

/// Swagger 2.0 has `schema` on a response, and `examples` by media type. Later versions have both
/// under a media type in `content`.
pub fn in_response(response: Node<'_>, dialect: Dialect) -> Vec<Problem<'_>> {
    let mut problems = Vec::new();
    let other_versions_key = match dialect {
        Dialect::Swagger => "content",
        Dialect::OpenApi30 | Dialect::OpenApi31 => "schema",
    };
    if let Some(body) = response.get_non_null(other_versions_key) {
        problems.push(Problem::Unread(body, Unread::OtherVersion));
    }
    for example in examples_without_media_type(response, dialect) {
        problems.push(Problem::Unread(example, Unread::MisplacedExample));
    }
    problems
}

fn examples_without_media_type(response: Node<'_>, dialect: Dialect) -> Vec<Node<'_>> {
    let mut examples = Vec::new();
    examples.extend(response.get_non_null("example"));
    if dialect == Dialect::Swagger {
        let mut names = response.entries_of("examples").map(|(name, _)| name);
        examples.extend(names.find(|name| !name.text().contains('/') && name.text() != "$ref"));
        return examples;
    }
    examples.extend(response.get_non_null("examples"));
    if let Some(content) = response.get("content") {
        examples.extend(content.get_non_null("examples"));
        examples.extend(content.get_non_null("example"));
    }
    examples
}

/// `x-error-slugs` on a media type or on its schema. It belongs on the response.
pub fn in_media_type(holder: Node<'_>) -> Option<Problem<'_>> {
    let slugs = match holder.get("x-error-slugs") {
        Some(slugs) => slugs,
        None => holder.get("schema")?.get("x-error-slugs")?,
    };
    Some(Problem::Unread(slugs, Unread::WrongLevel))
}
