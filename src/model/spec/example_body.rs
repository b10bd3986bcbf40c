//! Finds the body of an example that is written elsewhere, behind a `$ref` or an `externalValue`.

use super::problem::{Problem, Unread};
use crate::model::resolve::{Cause, Resolver, reference};
use crate::text::syntax::{Document, Node};

/// The keys of an Example Object that hold the body, the most exact first.
const VALUE_KEYS: [&str; 3] = ["dataValue", "value", "serializedValue"];

/// What `example: { $ref: … }` leads to: a bare body, or the one in an Example Object. Anything
/// else that is `written` is the body itself.
///
/// OpenAPI takes such a `$ref` literally, but bundlers follow it.
pub fn referred_body<'a>(
    resolver: &Resolver<'a>,
    written: Node<'a>,
) -> Result<Node<'a>, Problem<'a>> {
    if !is_only_reference(written) {
        return Ok(written);
    }
    let target = resolver.follow(written).map_err(Problem::Broken)?;
    if describes_a_body(target) {
        return Ok(written);
    }
    if !is_example_object(target) {
        return Ok(target);
    }
    Ok(body_in_object(resolver, target)?.unwrap_or(target))
}

/// The body in an Example Object. `None` if it has none.
pub fn body_in_object<'a>(
    resolver: &Resolver<'a>,
    example: Node<'a>,
) -> Result<Option<Node<'a>>, Problem<'a>> {
    if let Some(body) = VALUE_KEYS.iter().find_map(|key| example.get_non_null(key)) {
        return Ok(Some(body));
    }
    match example.get_non_null("externalValue") {
        Some(address) => external_body(resolver, address).map(Some),
        None => Ok(None),
    }
}

/// Whether it has no other keys than those of an Example Object.
pub fn is_example_object(node: Node<'_>) -> bool {
    node.entries().all(|(key, _)| is_example_key(key.text()))
}

fn is_example_key(key: &str) -> bool {
    VALUE_KEYS.contains(&key)
        || matches!(key, "summary" | "description" | "externalValue")
        || key.starts_with("x-")
}

/// A body may have a field called `$ref` among others.
fn is_only_reference(node: Node<'_>) -> bool {
    reference(node).and_then(Node::string).is_some()
        && node
            .entries()
            .all(|(key, _)| matches!(key.text(), "$ref" | "summary" | "description"))
}

/// Whether it is a schema or a response, to which specs often refer in the place of an example.
fn describes_a_body(node: Node<'_>) -> bool {
    let has_schema_type = node
        .get("type")
        .is_some_and(|name| matches!(name.text(), "object" | "array"));
    let is_composed = ["allOf", "oneOf", "anyOf"]
        .iter()
        .any(|key| node.get(key).is_some());
    let section = node.parent().and_then(Node::key).map_or("", Node::text);
    let is_component = matches!(section, "schemas" | "definitions" | "responses");
    let has_parts = ["properties", "content", "schema"]
        .iter()
        .any(|key| node.get(key).is_some_and(Node::is_map));
    has_schema_type || is_composed || (is_component && has_parts)
}

fn external_body<'a>(resolver: &Resolver<'a>, address: Node<'a>) -> Result<Node<'a>, Problem<'a>> {
    let unread = Problem::Unread(address, Unread::ExternalExample);
    match resolver.external(address) {
        Ok(body) if holds_data(body.document) => Ok(body),
        Ok(_) => Err(unread),
        // An example may be in any format, and anywhere on the web.
        Err(broken) => match broken.cause {
            Cause::Url | Cause::Invalid(_) | Cause::NotText => Err(unread),
            _ => Err(Problem::Broken(broken)),
        },
    }
}

/// Almost any text is valid YAML, so for that the file's name must say so too.
fn holds_data(document: &Document) -> bool {
    let extension = document.source.path.extension().unwrap_or_default();
    let is_named_yaml = ["yaml", "yml"]
        .iter()
        .any(|name| extension.eq_ignore_ascii_case(name));
    let root = document.root();
    document.is_json || (is_named_yaml && (root.is_map() || root.is_list()))
}
