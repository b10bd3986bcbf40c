use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, Body, BodyVerdict, ResponseGroup};
use crate::model::catalog::{CatalogPlace, FieldRole};
use crate::model::resolve::reference;
use crate::text::syntax::{Edit, Node};

pub static RULE: Rule = Rule::new(
    "error-no-body",
    include_str!("../../../rules/error-no-body/rule.md"),
    &[Check::Responses(check)],
)
.with_fix();

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let (bare, others): (Vec<_>, Vec<_>) = api
        .responses
        .iter()
        .partition(|case| case.verdict == BodyVerdict::NoBody);
    if bare.is_empty() {
        return;
    }
    let model = envelope_schema(api);
    // HEAD, for one, may share a response that is rightly bare.
    let mut unfixable: FxHashSet<Node<'a>> =
        others.iter().map(|case| case.definition.node).collect();
    unfixable.extend(
        bare.iter()
            .filter(|case| !model.is_some_and(|(_, user, _)| suits(api, user, case)))
            .map(|case| case.definition.node),
    );
    for case in bare {
        let describe = || {
            let fault = match api.is_recorded {
                true => Violation::new(
                    format!("a {} response has no body", case.status),
                    "Send the envelope with every error.",
                ),
                false => Violation::new(
                    "the error response has no schema",
                    "Give it a body with the envelope, so that a client can tell what went wrong.",
                ),
            };
            let edit = model
                .filter(|_| !unfixable.contains(&case.definition.node))
                .and_then(|(schema, _, body)| add_body(api, case, schema, body));
            let envelope = case
                .envelopes
                .first()
                .map_or(CatalogPlace::NONE, |envelope| envelope.place);
            fault
                .cite("the envelope", api.catalog, envelope)
                .fix("Refer to the spec's envelope schema", edit)
        };
        report.at(case.definition.node, (), describe).in_case(case);
    }
}

/// The flawless schema that most responses refer to and that says nothing of any one error, with one of its users.
fn envelope_schema<'s, 'a>(
    api: &'s Assessment<'a>,
) -> Option<(Node<'a>, &'s ResponseGroup<'a>, &'s Body<'a>)> {
    let mut counts: IndexMap<Node<'a>, (usize, &ResponseGroup<'a>, &Body<'a>), FxBuildHasher> =
        IndexMap::default();
    for case in api
        .responses
        .iter()
        .filter(|case| case.has_main_envelope && case.verdict == BodyVerdict::Envelope)
    {
        let (body, shapes) = (&case.bodies[0], &api.spec.shapes);
        let fit = &body.analysis.fit;
        let is_pinned = |part: &FieldRole| {
            body.envelope
                .path_of(*part)
                .is_some_and(|path| shapes.facts_at(body.shape, path.steps()).is_closed)
        };
        let is_general = !FieldRole::ALL[1..].iter().any(is_pinned)
            && (case.allows_any_slug || case.slugs().all(|occurrence| !occurrence.is_paired));
        let target = reference(body.schema).and_then(|text| api.spec.resolver.target(text).ok());
        if let Some(target) = target.filter(|_| {
            is_general
                && fit.mismatches.is_empty()
                && fit.not_required.is_empty()
                && fit.problems.is_empty()
        }) {
            counts.entry(target).or_insert((0, case, body)).0 += case.uses.len();
        }
    }
    counts
        .into_iter()
        .rev()
        .max_by_key(|(_, (count, ..))| *count)
        .map(|(schema, (_, case, body))| (schema, case, body))
}

/// Whether the schema that `user` has would leave nothing to report under this case's key.
fn suits<'a>(api: &Assessment<'a>, user: &ResponseGroup<'a>, case: &ResponseGroup<'a>) -> bool {
    let (policies, errors) = (&api.catalog.policies, api.catalog.errors_under(case.status));
    let owes_nothing = policies.fields(case.status).is_empty()
        && errors
            .iter()
            .all(|error| error.fields(policies, case.status).is_empty());
    let names_fit = user.slugs().all(|occurrence| occurrence.error.is_some())
        && user
            .slugs()
            .filter_map(|occurrence| occurrence.error)
            .any(|error| error.fits(case.status));
    case.has_main_envelope
        && owes_nothing
        && (!api.catalog.has_errors()
            || (!errors.is_empty() && (user.allows_any_slug || names_fit)))
}

fn add_body<'a>(
    api: &Assessment<'a>,
    case: &ResponseGroup<'a>,
    schema: Node<'a>,
    like: &Body<'a>,
) -> Option<Vec<(Node<'a>, Edit)>> {
    let media = case
        .definition
        .media
        .iter()
        .find(|media| like.envelope.accepts(&media.media_type));
    Some(vec![api.spec.add_body(
        case.definition,
        media,
        &like.media.media_type,
        schema,
    )?])
}
