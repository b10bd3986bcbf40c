//! Reads the example bodies of a response.

use super::misplaced;
use crate::model::http::MediaType;
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::example_body::{body_in_object, is_example_object, referred_body};
use crate::model::spec::expect::expect_map;
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::{Problem, Unread};
use crate::model::spec::stated_value::StatedValue;
use crate::text::syntax::{Document, Node};

/// How many items of an example of a sequence are read.
const MOST_ITEMS: usize = 1000;

/// The bodies under a media type's `example` and `examples`.
pub fn of_media_type<'a>(
    resolver: &Resolver<'a>,
    holder: Node<'a>,
    problems: &mut Vec<Problem<'a>>,
) -> Vec<StatedValue<'a>> {
    let mut bodies = Vec::new();
    if let Some(body) = holder.get_non_null("example") {
        bodies.extend(read_body(resolver, body, problems));
    }
    let Some(examples) = map_in(resolver, holder, problems) else {
        return bodies;
    };
    for (_, example) in examples.entries() {
        problems.extend(misplaced::body_beside_reference(example));
        match body_of(resolver, example) {
            Ok(Some(body)) => bodies.extend(read_body(resolver, body, problems)),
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
    problems: &mut Vec<Problem<'a>>,
) -> Vec<StatedValue<'a>> {
    let mut bodies = Vec::new();
    for (name, body) in examples.entries() {
        let media_type = MediaType::new(name.text());
        // A range such as `*/*` takes only the examples that may be JSON.
        if media_type.overlaps(wanted) && (media_type == *wanted || media_type.admits_json()) {
            bodies.extend(read_body(resolver, body, problems));
        }
    }
    bodies
}

fn read_body<'a>(
    resolver: &Resolver<'a>,
    written: Node<'a>,
    problems: &mut Vec<Problem<'a>>,
) -> Option<StatedValue<'a>> {
    match referred_body(resolver, written) {
        Ok(body) => Some(StatedValue::of_body(resolver, body)),
        Err(problem) => {
            problems.push(problem);
            None
        }
    }
}

/// Beside an `itemSchema`, an example shows a whole sequence: as a list, or as it is sent.
pub fn items_of_sequences<'a>(
    resolver: &Resolver<'a>,
    sequences: Vec<StatedValue<'a>>,
    problems: &mut Vec<Problem<'a>>,
) -> Vec<StatedValue<'a>> {
    let mut items = Vec::new();
    for sequence in sequences {
        if let Some(text) = sequence.value.string() {
            match json_lines(resolver, text) {
                Some(lines) => items.extend(
                    lines
                        .into_iter()
                        .map(|value| StatedValue { value, ..sequence }),
                ),
                None => problems.push(Problem::Unread(sequence.place, Unread::SerializedItems)),
            }
            continue;
        }
        let listed: Vec<Node<'a>> = sequence.value.one_or_many().take(MOST_ITEMS).collect();
        if resolver.budget.spend(listed.len(), Cost::Value) {
            items.extend(listed.into_iter().map(|item| sequence.part(item)));
        }
    }
    items
}

/// The values of JSON Lines, or of a JSON text sequence. `None` for any other text.
fn json_lines<'a>(resolver: &Resolver<'a>, text: &str) -> Option<Vec<Node<'a>>> {
    const RECORD_SEPARATOR: char = '\u{1e}';
    if !resolver.budget.spend(text.len(), Cost::Value) {
        return None;
    }
    let separator = if text.contains(RECORD_SEPARATOR) {
        RECORD_SEPARATOR
    } else {
        '\n'
    };
    let lines = text.split(separator).filter(|line| !line.trim().is_empty());
    let mut values = Vec::new();
    for line in lines.take(MOST_ITEMS) {
        // A document of its own takes about as much memory as an operation.
        if !resolver.budget.spend(1, Cost::Operation) {
            return None;
        }
        values.push(resolver.adopt(Document::from_json(line)?));
    }
    Some(values)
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
    let body = body_in_object(resolver, example)?;
    if body.is_some() || is_example_object(example) {
        return Ok(body);
    }
    Err(Problem::Malformed {
        at: example,
        expected: Expected::Example,
        found: "a bare body",
    })
}
