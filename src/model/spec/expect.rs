//! Follows a reference, and checks that it leads to the right kind of thing.

use super::expected::Expected;
use super::problem::Problem;
use crate::model::resolve::{Resolver, reference};
use crate::text::syntax::Node;

const SCHEMA_KEYWORDS: [&str; 8] = [
    "type",
    "properties",
    "allOf",
    "oneOf",
    "anyOf",
    "items",
    "enum",
    "const",
];

/// The map that `written` is or refers to. Null counts as an empty map.
pub fn expect_map<'a>(
    resolver: &Resolver<'a>,
    written: Node<'a>,
    expected: Expected,
) -> Result<Node<'a>, Problem<'a>> {
    let target = resolver.follow(written).map_err(Problem::Broken)?;
    let Some(found) = found_instead(target, expected) else {
        return Ok(target);
    };
    let last_reference = resolver.chain(written).filter_map(reference).last();
    Err(Problem::Malformed {
        at: last_reference.unwrap_or(written),
        expected,
        found,
    })
}

/// What a node plainly is, if it is not what was expected. A map's keys decide, since specs do keep
/// good parts in the wrong section.
fn found_instead(node: Node<'_>, expected: Expected) -> Option<&'static str> {
    if !node.is_map() && !node.is_null() {
        return Some(node.describe());
    }
    match expected {
        Expected::Schema => found_instead_of_schema(node),
        Expected::Response => found_instead_of_response(node),
        _ => None,
    }
}

fn found_instead_of_schema(node: Node<'_>) -> Option<&'static str> {
    if has_schema_keyword(node) {
        return None;
    }
    if has_body(node) {
        return Some(kind_by_section(node).unwrap_or("a response"));
    }
    // A schema may have nothing but a description, so here its place must decide.
    let may_be_other_part = node.get("value").is_some() || node.get("description").is_some();
    if may_be_other_part && is_component(node) {
        return kind_by_section(node);
    }
    None
}

fn found_instead_of_response(node: Node<'_>) -> Option<&'static str> {
    if node.get("in").is_some() {
        Some("a parameter")
    } else if has_body(node) {
        None
    } else if has_schema_keyword(node) {
        Some("a schema")
    } else if node.get("value").is_some() {
        Some("an example")
    } else {
        None
    }
}

fn has_schema_keyword(node: Node<'_>) -> bool {
    SCHEMA_KEYWORDS
        .iter()
        .any(|keyword| node.get(keyword).is_some())
}

fn has_body(node: Node<'_>) -> bool {
    ["content", "schema"]
        .iter()
        .any(|key| node.get(key).is_some_and(Node::is_map))
}

/// Whether the node is at `components/<section>/<name>`.
fn is_component(node: Node<'_>) -> bool {
    let grandparent = node.ancestors().nth(2);
    grandparent
        .and_then(Node::key)
        .is_some_and(|key| key.text() == "components")
}

/// What the node's section of `components`, or of a 2.0 root, holds. `None` for schemas.
fn kind_by_section(node: Node<'_>) -> Option<&'static str> {
    match node.parent()?.key()?.text() {
        "responses" => Some("a response"),
        "parameters" => Some("a parameter"),
        "examples" => Some("an example"),
        "requestBodies" => Some("a request body"),
        "headers" => Some("a header"),
        "securitySchemes" => Some("a security scheme"),
        "pathItems" => Some("a path item"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::spec::testing::parse;

    fn found(text: &str, expected: Expected) -> Option<&'static str> {
        found_instead(parse(text).root(), expected)
    }

    #[test]
    fn a_response_and_a_schema_are_told_apart_by_their_keys() {
        assert_eq!(found("type: object", Expected::Response), Some("a schema"));
        assert_eq!(found("content: {}", Expected::Schema), Some("a response"));
        assert_eq!(found("[]", Expected::Schema), Some("a list"));
    }

    #[test]
    fn a_lone_description_may_be_either() {
        assert_eq!(found("description: Gone", Expected::Response), None);
        assert_eq!(found("description: Gone", Expected::Schema), None);
    }
}
