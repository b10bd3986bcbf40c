//! The examples of a media type.

use super::expected::Expected;
use super::misplaced;
use super::problem::{Problem, Unread, expect_map};
use crate::model::resolve::{Cost, Resolver};
use crate::text::syntax::Node;

/// The keys of an Example Object that hold the body, the most exact first.
const VALUE_KEYS: [&str; 3] = ["dataValue", "value", "serializedValue"];

/// The bodies under `example` and `examples`. What cannot be read of them goes to `problems`.
pub fn of_media_type<'a>(
    resolver: &Resolver<'a>,
    holder: Node<'a>,
    problems: &mut Vec<Problem<'a>>,
) -> Vec<Node<'a>> {
    let mut bodies: Vec<Node<'a>> = holder.get_non_null("example").into_iter().collect();
    for (_, example) in map_in(resolver, holder, problems)
        .into_iter()
        .flat_map(Node::entries)
    {
        problems.extend(misplaced::body_beside_reference(example));
        match body_of(resolver, example) {
            Ok(body) => bodies.extend(body),
            Err(problem) => problems.push(problem),
        }
    }
    bodies
}

/// The map under `examples`, past any reference.
pub fn map_in<'a>(
    resolver: &Resolver<'a>,
    holder: Node<'a>,
    problems: &mut Vec<Problem<'a>>,
) -> Option<Node<'a>> {
    let written = holder.get_non_null("examples")?;
    if written.is_list() && written.items().len() == 0 {
        return None;
    }
    match expect_map(resolver, written, Expected::Examples) {
        Ok(map) => resolver
            .budget
            .spend(map.entries().len(), Cost::Value)
            .then_some(map),
        Err(problem) => {
            problems.push(problem);
            None
        }
    }
}

/// `None` for an example that is only a summary.
fn body_of<'a>(
    resolver: &Resolver<'a>,
    written: Node<'a>,
) -> Result<Option<Node<'a>>, Problem<'a>> {
    let example = expect_map(resolver, written, Expected::Example)?;
    if let Some(body) = VALUE_KEYS.iter().find_map(|key| example.get_non_null(key)) {
        return Ok(Some(body));
    }
    if let Some(address) = example.get_non_null("externalValue") {
        return Err(Problem::Unread(address, Unread::ExternalExample));
    }
    let belongs = |key: &str| {
        VALUE_KEYS.contains(&key)
            || matches!(key, "summary" | "description" | "externalValue")
            || key.starts_with("x-")
    };
    if example.entries().all(|(key, _)| belongs(key.text())) {
        return Ok(None);
    }
    Err(Problem::Malformed {
        at: example,
        expected: Expected::Example,
        found: "a bare body",
    })
}
