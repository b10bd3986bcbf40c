use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::shared::place_of_flaws;
use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Body, Case, Flaw, FlawKind, definition_of, field_flaws};
use crate::model::catalog::{ErrorDef, Field, Part, Slug, Step};
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Spec(check)];

#[derive(Default)]
struct Group<'s, 'a> {
    flaws: IndexMap<(&'a [Step], Node<'a>), Flaw<'a>, FxBuildHasher>,
    owners: IndexSet<Result<&'a Slug, StatusKey>, FxBuildHasher>,
    cases: Vec<&'s Case<'a>>,
}

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let mut groups: IndexMap<Node<'a>, Group<'_, 'a>, FxBuildHasher> = IndexMap::default();
    for case in &api.cases {
        for (field, error) in api.due_fields(case) {
            for flaw in case
                .bodies
                .iter()
                .flat_map(|body| flaws_of(api, body, field, error))
            {
                let group = groups.entry(schema_to_change(api, &flaw)).or_default();
                group.flaws.entry((&field.path.0, flaw.at)).or_insert(flaw);
                let only_error = case
                    .carried
                    .first()
                    .filter(|_| case.carried.len() == 1 && !case.is_open)
                    .copied();
                group.owners.insert(
                    error
                        .or(only_error)
                        .map(|error| &error.slug)
                        .ok_or(case.key),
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
        let flaws: Vec<&Flaw<'a>> = group.flaws.values().collect();
        let fault = faults.at(place_of_flaws(&flaws, schema), (), || {
            let owners = list(
                group
                    .owners
                    .iter()
                    .map(|owner| owner.map_or_else(|key| key.to_string(), quote)),
                "and",
            );
            let help = "Declare each extra field with the catalog's type. It need not be required.";
            let mut fault = Fault::new(
                format!("the schema for {owners} {}", Flaw::describe(&flaws)),
                help,
            )
            .about(flaws.iter().map(|flaw| flaw.subject()));
            fault.slug = group
                .owners
                .first()
                .filter(|_| group.owners.len() == 1)
                .and_then(|owner| Some(owner.ok()?.to_string()));
            fault.cite(
                "promised here",
                api.catalog,
                flaws[0].mark().unwrap_or_default(),
            )
        });
        group.cases.into_iter().for_each(|case| fault.in_case(case));
    }
}

fn flaws_of<'a>(
    api: &Assessment<'a>,
    body: &Body<'a>,
    field: &'a Field,
    error: Option<&ErrorDef>,
) -> Vec<Flaw<'a>> {
    let is_known = body.reading.fit.flaws.iter().any(|flaw| {
        flaw.field
            .is_some_and(|known| field.path.0.starts_with(&known.path.0))
    });
    if body.reading.fit.is_foreign || is_known {
        return Vec::new();
    }
    let (shape, taken) = api.enter_for(body, error, &field.path);
    // The field belongs with the slug, in the error's own branch.
    let beside = Vec::from_iter(body.envelope.part(Part::Slug).map(|path| &path.0[..]));
    let mut flaws = field_flaws(
        &api.spec.shapes,
        (shape, taken),
        body.schema,
        field,
        &beside,
    );
    // Where nothing tells the branches apart, the error's own is taken to be one that has the field.
    let (shapes, rest) = (&api.spec.shapes, &field.path.0[taken..]);
    let is_conditional =
        || shapes.may_declare(shape, rest) || shapes.may_declare(body.shape, &field.path.0);
    if !flaws.is_empty()
        && ((error.is_some() && shapes.facts_at(shape, rest).is_declared_somewhere)
            || is_conditional())
    {
        flaws.retain(|flaw| !matches!(flaw.kind, FlawKind::Missing(_)));
    }
    // The envelope's own word on an optional field holds too.
    if let Some(general) = body.envelope.field(&field.path) {
        flaws.retain(
            |flaw| !matches!(flaw.kind, FlawKind::Type { found, .. } if general.types == found),
        );
    }
    flaws
}

/// An extra field belongs in the schema that narrows the envelope, if there is one, and not in the envelope.
fn schema_to_change<'a>(api: &Assessment<'a>, flaw: &Flaw<'a>) -> Node<'a> {
    let FlawKind::Missing(gap) = flaw.kind else {
        return definition_of(flaw.home);
    };
    let narrowing = api
        .spec
        .resolver
        .chain(gap.site)
        .find(|schema| schema.get("allOf").or(schema.get("properties")).is_some());
    narrowing
        .filter(|schema| schema.get("allOf").or(schema.get("$ref")).is_some())
        .unwrap_or_else(|| definition_of(flaw.home))
}
