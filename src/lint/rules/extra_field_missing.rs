use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::shared::place_of_flaws;
use super::{Check, Report, Violation};
use crate::model::assess::{
    Assessment, Body, MismatchKind, ResponseGroup, SchemaMismatch, definition_of, field_mismatches,
};
use crate::model::catalog::{ErrorDefinition, Field, FieldRole, Slug, Step};
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "extra-field-missing",
    include_str!("../../../rules/extra-field-missing/rule.md"),
    &[Check::Spec(check)],
);

#[derive(Default)]
struct Group<'s, 'a> {
    mismatches: IndexMap<(&'a [Step], Node<'a>), SchemaMismatch<'a>, FxBuildHasher>,
    owners: IndexSet<Result<&'a Slug, StatusKey>, FxBuildHasher>,
    cases: Vec<&'s ResponseGroup<'a>>,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut groups: IndexMap<Node<'a>, Group<'_, 'a>, FxBuildHasher> = IndexMap::default();
    for case in &api.responses {
        for (field, error) in api.extra_fields(case) {
            for mismatch in case
                .bodies
                .iter()
                .flat_map(|body| flaws_of(api, body, field, error))
            {
                let group = groups.entry(schema_to_change(api, &mismatch)).or_default();
                group
                    .mismatches
                    .entry((field.path.steps(), mismatch.at))
                    .or_insert(mismatch);
                let only_error = case
                    .returned_errors
                    .first()
                    .filter(|_| case.returned_errors.len() == 1 && !case.allows_any_slug)
                    .copied();
                group.owners.insert(
                    error
                        .or(only_error)
                        .map(|error| &error.slug)
                        .ok_or(case.status),
                );
                group.cases.extend(
                    group
                        .cases
                        .last()
                        .is_none_or(|last| !std::ptr::eq(*last, case))
                        .then_some(case),
                );
            }
        }
    }
    for (schema, group) in groups {
        let mismatches: Vec<&SchemaMismatch<'a>> = group.mismatches.values().collect();
        let fault = report.at(place_of_flaws(&mismatches, schema), (), || {
            let owners = list(
                group
                    .owners
                    .iter()
                    .map(|owner| owner.map_or_else(|key| key.to_string(), quote)),
                "and",
            );
            let help = "Declare each extra field with the catalog's type. It need not be required.";
            let mut fault = Violation::new(
                format!(
                    "the schema for {owners} {}",
                    SchemaMismatch::describe(&mismatches)
                ),
                help,
            )
            .about(mismatches.iter().map(|mismatch| mismatch.subject()));
            fault.slug = group
                .owners
                .first()
                .filter(|_| group.owners.len() == 1)
                .and_then(|owner| Some(owner.ok()?.to_string()));
            fault.cite(
                "promised here",
                api.catalog,
                mismatches[0].mark().unwrap_or_default(),
            )
        });
        group.cases.into_iter().for_each(|case| fault.in_case(case));
    }
}

fn flaws_of<'a>(
    api: &Assessment<'a>,
    body: &Body<'a>,
    field: &'a Field,
    error: Option<&ErrorDefinition>,
) -> Vec<SchemaMismatch<'a>> {
    let is_known = body.analysis.fit.mismatches.iter().any(|mismatch| {
        mismatch
            .field
            .is_some_and(|known| field.path.steps().starts_with(known.path.steps()))
    });
    if body.analysis.fit.is_other_schema || is_known {
        return Vec::new();
    }
    let (shape, taken) = api.enter_for(body, error, &field.path);
    // The field belongs with the slug, in the error's own branch.
    let beside = Vec::from_iter(
        body.envelope
            .path_of(FieldRole::Slug)
            .map(|path| path.steps()),
    );
    let mut mismatches = field_mismatches(
        &api.spec.shapes,
        (shape, taken),
        body.schema,
        field,
        &beside,
    );
    // Where nothing tells the branches apart, the error's own is taken to be one that has the field.
    let (shapes, rest) = (&api.spec.shapes, &field.path.steps()[taken..]);
    let is_conditional =
        || shapes.may_declare(shape, rest) || shapes.may_declare(body.shape, field.path.steps());
    if !mismatches.is_empty()
        && ((error.is_some() && shapes.facts_at(shape, rest).is_declared_somewhere)
            || is_conditional())
    {
        mismatches.retain(|mismatch| !matches!(mismatch.kind, MismatchKind::Missing(_)));
    }
    // The envelope's own word on an optional field holds too.
    if let Some(general) = body.envelope.field(&field.path) {
        mismatches.retain(
            |mismatch| !matches!(mismatch.kind, MismatchKind::Type { found, .. } if general.types == found),
        );
    }
    mismatches
}

/// An extra field belongs in the schema that narrows the envelope, if there is one, and not in the envelope.
fn schema_to_change<'a>(api: &Assessment<'a>, mismatch: &SchemaMismatch<'a>) -> Node<'a> {
    let MismatchKind::Missing(gap) = mismatch.kind else {
        return definition_of(mismatch.home);
    };
    let narrowing = api
        .spec
        .resolver
        .chain(gap.used_at)
        .find(|schema| schema.get("allOf").or(schema.get("properties")).is_some());
    narrowing
        .filter(|schema| schema.get("allOf").or(schema.get("$ref")).is_some())
        .unwrap_or_else(|| definition_of(mismatch.home))
}
