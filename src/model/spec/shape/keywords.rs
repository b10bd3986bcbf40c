//! Reads one schema's own keywords, and finds what is wrong with how they are written.

use crate::model::catalog::{Step, Types};
use crate::model::resolve::{Resolver, reference};
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::{Problem, Unread};
use crate::text::syntax::Node;

/// The keywords that hold a list of schemas.
pub const COMPOSITIONS: [&str; 3] = ["allOf", "oneOf", "anyOf"];

/// Keys of a reference object that change nothing errlint asks about.
const ANNOTATIONS: [&str; 5] = ["$ref", "description", "summary", "title", "deprecated"];

/// Whether a reference object has keywords of its own that matter.
pub fn has_siblings(link: Node<'_>) -> bool {
    link.entries()
        .any(|(key, _)| !ANNOTATIONS.contains(&key.text()))
}

/// A keyword's value. Bundlers accept a reference in the place of a whole `properties` or `enum`.
fn follow_keyword<'a>(
    resolver: &Resolver<'a>,
    schema: Node<'a>,
    name: &str,
) -> Result<Option<Node<'a>>, Problem<'a>> {
    let Some(written) = schema.get_non_null(name) else {
        return Ok(None);
    };
    if reference(written).and_then(Node::string).is_none() {
        return Ok(Some(written));
    }
    let target = resolver.follow(written).map_err(Problem::Broken)?;
    Ok(Some(target))
}

/// `None` also for a broken reference, which `problems_hiding_fields` reports.
pub fn properties<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> Option<Node<'a>> {
    follow_keyword(resolver, schema, "properties").unwrap_or(None)
}

/// `None` also for a broken reference, which `problems_hiding_values` reports.
pub fn enumeration<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> Option<Node<'a>> {
    follow_keyword(resolver, schema, "enum").unwrap_or(None)
}

/// The schema that `schema` itself gives to a property or to its items.
pub fn field_schema<'a>(
    resolver: &Resolver<'a>,
    schema: Node<'a>,
    step: &Step,
) -> Option<Node<'a>> {
    match step {
        Step::Key(name) => properties(resolver, schema)?.get(name),
        Step::Items => first_item_schema(schema),
    }
}

fn first_item_schema(schema: Node<'_>) -> Option<Node<'_>> {
    let items = match schema.get("items") {
        Some(items) if items.is_map() || items.is_list() => items,
        _ => schema.get("prefixItems")?,
    };
    items.one_or_many().next()
}

/// Whether an object may have only the fields that are declared by name.
pub fn forbids_other_fields(schema: Node<'_>) -> bool {
    let is_false = |keyword| schema.get(keyword).and_then(Node::boolean) == Some(false);
    (is_false("additionalProperties") || is_false("unevaluatedProperties"))
        && schema.get("patternProperties").is_none()
}

/// The problems behind which any field may hide.
pub fn problems_hiding_fields<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> Vec<Problem<'a>> {
    let mut problems = Vec::new();
    for keyword in COMPOSITIONS {
        if let Some(value) = schema.get_non_null(keyword)
            && !value.is_list()
        {
            problems.push(Problem::malformed(value, Expected::SchemaList));
        }
    }
    match follow_keyword(resolver, schema, "properties") {
        Ok(Some(value)) if !value.is_map() => {
            problems.push(Problem::malformed(value, Expected::SchemaMap));
        }
        Ok(_) => {}
        Err(problem) => problems.push(problem),
    }
    problems
}

/// The problems that hide a type or some values, and leave the fields readable.
pub fn problems_hiding_values<'a>(resolver: &Resolver<'a>, schema: Node<'a>) -> Vec<Problem<'a>> {
    let mut problems = Vec::new();
    match follow_keyword(resolver, schema, "enum") {
        Ok(Some(value)) if !value.is_list() => {
            problems.push(Problem::malformed(value, Expected::Values));
        }
        Ok(_) => {}
        Err(problem) => problems.push(problem),
    }
    if let Some(types) = schema.get_non_null("type") {
        for name in types.one_or_many().filter(|name| is_unknown_type(*name)) {
            problems.push(Problem::unknown_word(name, Expected::Type));
        }
    }
    if let Some(examples) = schema.get_non_null("examples")
        && !examples.is_list()
    {
        problems.push(Problem::Unread(examples, Unread::NamedSchemaExamples));
    }
    if let Some(target) = schema.get("$dynamicRef") {
        problems.push(Problem::Unread(target, Unread::DynamicReference));
    }
    if let Some(problem) = discriminator_problem(schema) {
        problems.push(problem);
    }
    problems
}

fn is_unknown_type(name: Node<'_>) -> bool {
    // Swagger 2.0 has the type `file`.
    name.scalar()
        .is_some_and(|name| Types::named(name).is_none() && name != "file")
}

fn discriminator_problem(schema: Node<'_>) -> Option<Problem<'_>> {
    let discriminator = schema.get("discriminator")?;
    let mapping = discriminator.get_non_null("mapping")?;
    if !mapping.is_map() {
        return Some(Problem::malformed(mapping, Expected::Mapping));
    }
    if discriminator.get_non_null("propertyName").is_none() {
        return Some(Problem::Malformed {
            at: discriminator,
            expected: Expected::Discriminator,
            found: "only a mapping",
        });
    }
    None
}
