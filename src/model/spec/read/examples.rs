//! Reads the example bodies of a response.

use super::misplaced;
use crate::model::http::MediaType;
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::expect::expect_map;
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::{Problem, Unread};
use crate::model::spec::stated_value::StatedValue;
use crate::text::syntax::Node;

/// The keys of an Example Object that hold the body, the most exact first.
const VALUE_KEYS: [&str; 3] = ["dataValue", "value", "serializedValue"];

/// The bodies under a media type's `example` and `examples`.
pub fn of_media_type<'a>(
    resolver: &Resolver<'a>,
    holder: Node<'a>,
    problems: &mut Vec<Problem<'a>>,
) -> Vec<StatedValue<'a>> {
    let mut bodies = Vec::new();
    if let Some(body) = holder.get_non_null("example") {
        bodies.push(StatedValue::example(resolver, body));
    }
    let Some(examples) = map_in(resolver, holder, problems) else {
        return bodies;
    };
    for (_, example) in examples.entries() {
        problems.extend(misplaced::body_beside_reference(example));
        match body_of(resolver, example) {
            Ok(Some(body)) => bodies.push(StatedValue::example(resolver, body)),
            Ok(None) => {}
            Err(problem) => problems.push(problem),
        }
    }
    bodies
}

/// The bodies for one media type in Swagger's `examples`, whose keys are media types.
pub fn of_swagger_type<'a>(
    resolver: &Resolver<'a>,
    examples: Node<'a>,
    wanted: &MediaType,
) -> Vec<StatedValue<'a>> {
    let mut bodies = Vec::new();
    for (name, body) in examples.entries() {
        let media_type = MediaType::new(name.text());
        // A range such as `*/*` takes only the examples that may be JSON.
        if media_type.overlaps(wanted) && (media_type == *wanted || media_type.admits_json()) {
            bodies.push(StatedValue::example(resolver, body));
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
    // Some generators write an empty map as `[]`.
    if written.is_list() && written.items().len() == 0 {
        return None;
    }
    let map = match expect_map(resolver, written, Expected::Examples) {
        Ok(map) => map,
        Err(problem) => {
            problems.push(problem);
            return None;
        }
    };
    if !resolver.budget.spend(map.entries().len(), Cost::Value) {
        return None;
    }
    Some(map)
}

/// The body in an Example Object. `None` for one that is only a summary.
fn body_of<'a>(
    resolver: &Resolver<'a>,
    written: Node<'a>,
) -> Result<Option<Node<'a>>, Problem<'a>> {
    let example = expect_map(resolver, written, Expected::Example)?;
    if let Some(body) = VALUE_KEYS.iter().find_map(|key| example.get_non_null(key)) {
        return Ok(Some(body));
    }
    if let Some(url) = example.get_non_null("externalValue") {
        return Err(Problem::Unread(url, Unread::ExternalExample));
    }
    if example.entries().all(|(key, _)| is_example_key(key.text())) {
        return Ok(None);
    }
    Err(Problem::Malformed {
        at: example,
        expected: Expected::Example,
        found: "a bare body",
    })
}

fn is_example_key(key: &str) -> bool {
    VALUE_KEYS.contains(&key)
        || matches!(key, "summary" | "description" | "externalValue")
        || key.starts_with("x-")
}
