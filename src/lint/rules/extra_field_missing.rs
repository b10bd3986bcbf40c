//! A schema that lacks a field which the catalog promises for an error or for a status, or that
//! gives such a field another type.

use std::fmt;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::shared::places::common_place;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::{
    Assessment, Body, FieldCheck, MismatchKind, Requirement, ResponseGroup, ResponseSet,
    SchemaMismatch, definition_of,
};
use crate::model::catalog::{Field, FieldPath, FieldRole, Slug};
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "extra-field-missing",
    include_str!("../../../rules/extra-field-missing/rule.md"),
    &[Check::Spec(check)],
);

/// All that one schema must change.
#[derive(Default)]
struct Shortfall<'s, 'a> {
    mismatches: IndexMap<FieldAt<'a>, SchemaMismatch<'a>, FxBuildHasher>,
    promisers: IndexSet<Promiser<'a>, FxBuildHasher>,
    responses: ResponseSet<'s, 'a>,
}

/// Many responses can find the same mismatch. This tells that it is the same.
#[derive(PartialEq, Eq, Hash)]
struct FieldAt<'a> {
    path: &'a FieldPath,
    place: Node<'a>,
}

/// What the catalog promises a field for.
#[derive(PartialEq, Eq, Hash)]
enum Promiser<'a> {
    Error(&'a Slug),
    Status(StatusKey),
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for (schema, shortfall) in shortfalls_by_schema(api) {
        let mismatches: Vec<&SchemaMismatch<'a>> = shortfall.mismatches.values().collect();
        let message = format!(
            "the schema for {} {}",
            list(&shortfall.promisers, "and"),
            SchemaMismatch::describe_all(&mismatches)
        );
        let help = "Declare each extra field with the catalog's type. It need not be required.";
        let mut violation = Violation::new(message, help)
            .about(mismatches.iter().map(|mismatch| mismatch.subject()))
            .in_responses(&shortfall.responses);
        if let Some(field) = mismatches[0].field_place() {
            violation = violation.cite("promised here", api.catalog, field);
        }
        if shortfall.promisers.len() == 1
            && let Promiser::Error(slug) = shortfall.promisers[0]
        {
            violation.slug = Some(slug.to_string());
        }
        report.add(common_place(&mismatches).unwrap_or(schema), violation);
    }
}

fn shortfalls_by_schema<'s, 'a>(
    api: &'s Assessment<'a>,
) -> IndexMap<Node<'a>, Shortfall<'s, 'a>, FxBuildHasher> {
    let mut shortfalls: IndexMap<Node<'a>, Shortfall<'s, 'a>, _> = IndexMap::default();
    for response in api.responses() {
        for extra in api.extra_fields(response) {
            for mismatch in response
                .bodies
                .iter()
                .flat_map(|body| mismatches_in(api, body, &extra))
            {
                let shortfall = shortfalls
                    .entry(schema_to_change(api, &mismatch))
                    .or_default();
                let key = FieldAt {
                    path: &extra.item.path,
                    place: mismatch.place,
                };
                shortfall.mismatches.entry(key).or_insert(mismatch);
                shortfall.promisers.insert(promiser(response, &extra));
                shortfall.responses.insert(response);
            }
        }
    }
    shortfalls
}

fn promiser<'a>(response: &ResponseGroup<'a>, extra: &Requirement<'a, Field>) -> Promiser<'a> {
    if let Some(error) = extra.error {
        return Promiser::Error(&error.slug);
    }
    match response.returned_errors[..] {
        [only] if !response.allows_any_slug => Promiser::Error(&only.slug),
        _ => Promiser::Status(response.status),
    }
}

fn mismatches_in<'a>(
    api: &Assessment<'a>,
    body: &Body<'a>,
    extra: &Requirement<'a, Field>,
) -> Vec<SchemaMismatch<'a>> {
    let field = extra.item;
    if has_envelope_mismatch(body, field) {
        return Vec::new();
    }
    // The field belongs beside the slug, in the error's own branch.
    let slug_path = body.envelope.path_of(FieldRole::Slug).map(FieldPath::steps);
    let check = FieldCheck {
        shapes: &api.spec.shapes,
        field,
        start: body.branch_for(&api.spec.shapes, extra.error, &field.path),
        used_at: body.schema,
        neighbours: slug_path.as_slice(),
    };
    let mut mismatches = check.mismatches();
    if !mismatches.is_empty() && may_be_declared(&check, body, extra) {
        mismatches.retain(|mismatch| !mismatch.is_missing());
    }
    // If the envelope has the field too, the type that it gives there is also right.
    if let Some(general) = body.envelope.field(&field.path) {
        mismatches.retain(|mismatch| !matches!(mismatch.kind, MismatchKind::Type { found, .. } if found == general.types));
    }
    mismatches
}

/// Whether `envelope-mismatch` reports the body as a whole, the field, or a container of it.
fn has_envelope_mismatch(body: &Body<'_>, field: &Field) -> bool {
    let mut mismatched_fields = body
        .fit()
        .mismatches
        .iter()
        .filter_map(|mismatch| mismatch.field);
    body.fit().is_other_schema
        || mismatched_fields.any(|wrong| field.path.steps().starts_with(wrong.path.steps()))
}

/// Whether the schema has the field under a condition that errlint cannot decide.
fn may_be_declared<'a>(
    check: &FieldCheck<'_, 'a>,
    body: &Body<'a>,
    extra: &Requirement<'a, Field>,
) -> bool {
    let shapes = check.shapes;
    let branch = check.start.shape;
    // Where nothing tells the alternatives apart, the error's own is taken to be one that has it.
    if extra.error.is_some()
        && shapes
            .facts_at(branch, check.rest_of_path())
            .is_declared_somewhere
    {
        return true;
    }
    shapes.may_declare(branch, check.rest_of_path())
        || shapes.may_declare(body.shape, extra.item.path.steps())
}

/// An extra field belongs in the schema that narrows the envelope, if there is one, and not in the
/// envelope itself.
fn schema_to_change<'a>(api: &Assessment<'a>, mismatch: &SchemaMismatch<'a>) -> Node<'a> {
    if let MismatchKind::Missing(missing) = mismatch.kind
        && let Some(schema) = api
            .spec
            .resolver
            .chain(missing.used_at)
            .find(|link| adds_fields(*link))
        && builds_on_another(schema)
    {
        return schema;
    }
    definition_of(mismatch.schema)
}

fn adds_fields(schema: Node<'_>) -> bool {
    schema.get("allOf").is_some() || schema.get("properties").is_some()
}

fn builds_on_another(schema: Node<'_>) -> bool {
    schema.get("allOf").is_some() || schema.get("$ref").is_some()
}

impl fmt::Display for Promiser<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Error(slug) => f.write_str(&quote(slug)),
            Self::Status(status) => status.fmt(f),
        }
    }
}
