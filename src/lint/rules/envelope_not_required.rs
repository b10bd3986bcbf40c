//! A field that the envelope requires, and that an error schema only declares.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::shared::places::key_or_map;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, Body, NotRequired, ResponseSet, definition_of};
use crate::model::catalog::{CatalogPlace, FieldPath};
use crate::model::spec::Patch;
use crate::text::syntax::{Edit, Literal, Node};
use crate::text::words::{agree, quoted_list};

pub static RULE: Rule = Rule::new(
    "envelope-not-required",
    include_str!("../../../rules/envelope-not-required/rule.md"),
    &[Check::Spec(check)],
)
.with_fix()
.merging_alike()
.trusting_required_fields();

/// What one schema definition fails to require, with the schemas that it holds inline.
#[derive(Default)]
struct Omissions<'s, 'a> {
    paths_by_schema: IndexMap<Node<'a>, IndexSet<FieldPath, FxBuildHasher>, FxBuildHasher>,
    responses: ResponseSet<'s, 'a>,
    /// Where the catalog has the first of the fields.
    first_field: CatalogPlace,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for (definition, omissions) in omissions_by_definition(api) {
        let paths: IndexSet<&FieldPath> = omissions.paths_by_schema.values().flatten().collect();
        let message = format!(
            "{} {} declared but not required",
            quoted_list(&paths, "and"),
            agree(paths.len(), "is", "are")
        );
        let help = format!(
            "Add {} to `required`: generated clients treat every other field as optional.",
            agree(paths.len(), "it", "them")
        );
        let mut violation = Violation::new(message, help)
            .about(&paths)
            .cite(
                "required by the envelope",
                api.catalog,
                omissions.first_field,
            )
            .in_responses(&omissions.responses);
        if let Some(edits) = edits_for(&omissions) {
            violation = violation.with_fix("Add to `required`", edits);
        }
        let schemas: Vec<Node<'a>> = omissions.paths_by_schema.keys().copied().collect();
        let place = match schemas[..] {
            [only] => key_or_map(only, "required"),
            _ => definition,
        };
        report.add(place, violation);
    }
}

fn omissions_by_definition<'s, 'a>(
    api: &'s Assessment<'a>,
) -> IndexMap<Node<'a>, Omissions<'s, 'a>, FxBuildHasher> {
    let mut by_definition: IndexMap<Node<'a>, Omissions<'s, 'a>, _> = IndexMap::default();
    for response in api.responses() {
        for omitted in response
            .bodies
            .iter()
            .flat_map(|body| left_optional(api, body))
        {
            let omissions = by_definition
                .entry(definition_of(omitted.schema))
                .or_default();
            if omissions.paths_by_schema.is_empty() {
                omissions.first_field = omitted.field.place;
            }
            let paths = omissions.paths_by_schema.entry(omitted.schema).or_default();
            paths.insert(omitted.field.path.prefix(omitted.depth));
            omissions.responses.insert(response);
        }
    }
    by_definition
}

fn left_optional<'s, 'a>(api: &Assessment<'a>, body: &'s Body<'a>) -> Vec<&'s NotRequired<'a>> {
    let shapes = &api.spec.shapes;
    let mut fields = Vec::new();
    for omitted in &body.fit().not_required {
        let path = &omitted.field.path.steps()[..omitted.depth];
        if !shapes.is_always_sent(shapes.walk(body.shape, path)) {
            fields.push(omitted);
        }
    }
    fields
}

/// `None` unless every schema can be edited.
fn edits_for<'a>(omissions: &Omissions<'_, 'a>) -> Option<Vec<Patch<'a>>> {
    let mut edits = Vec::new();
    for (&schema, paths) in &omissions.paths_by_schema {
        let names: Vec<&str> = paths.iter().map(FieldPath::name).collect();
        edits.push(Patch {
            node: schema,
            edit: require(schema, &names)?,
        });
    }
    Some(edits)
}

/// `None` if an alias or a merge key would carry the edit to another schema.
fn require(schema: Node<'_>, names: &[&str]) -> Option<Edit> {
    if schema.is_merged_elsewhere() {
        return None;
    }
    match schema.get("required") {
        Some(list) if list.is_private_to(schema) => list.append(names),
        Some(_) => None,
        None => {
            let list = Literal::List(names.iter().map(Literal::text).collect());
            schema.insert(&[("required".to_owned(), list)])
        }
    }
}
