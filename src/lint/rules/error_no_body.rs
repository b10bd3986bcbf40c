use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Body, Case, Verdict};
use crate::model::catalog::{Mark, Part};
use crate::model::resolve::reference;
use crate::text::syntax::{Edit, Node};

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let (bare, others): (Vec<_>, Vec<_>) = api
        .cases
        .iter()
        .partition(|case| case.verdict == Verdict::NoBody);
    if bare.is_empty() {
        return;
    }
    let model = envelope_schema(api);
    // HEAD, for one, may share a response that is rightly bare.
    let mut unfixable: FxHashSet<Node<'a>> = others.iter().map(|case| case.response.node).collect();
    unfixable.extend(
        bare.iter()
            .filter(|case| !model.is_some_and(|(_, user, _)| suits(api, user, case)))
            .map(|case| case.response.node),
    );
    for case in bare {
        let describe = || {
            let fault = match api.is_recorded {
                true => Fault::new(
                    format!("a {} response has no body", case.key),
                    "Send the envelope with every error.",
                ),
                false => Fault::new(
                    "the error response has no schema",
                    "Give it a body with the envelope, so that a client can tell what went wrong.",
                ),
            };
            let edit = model
                .filter(|_| !unfixable.contains(&case.response.node))
                .and_then(|(schema, _, body)| add_body(api, case, schema, body));
            let envelope = case
                .envelopes
                .first()
                .map_or(Mark::NONE, |envelope| envelope.mark);
            fault
                .cite("the envelope", api.catalog, envelope)
                .fix("Refer to the spec's envelope schema", edit)
        };
        faults.at(case.response.node, (), describe).in_case(case);
    }
}

/// The flawless schema that most responses refer to and that says nothing of any one error, with one of its users.
fn envelope_schema<'s, 'a>(
    api: &'s Assessment<'a>,
) -> Option<(Node<'a>, &'s Case<'a>, &'s Body<'a>)> {
    let mut counts: IndexMap<Node<'a>, (usize, &Case<'a>, &Body<'a>), FxBuildHasher> =
        IndexMap::default();
    for case in api
        .cases
        .iter()
        .filter(|case| case.is_main && case.verdict == Verdict::Envelope)
    {
        let (body, shapes) = (&case.bodies[0], &api.spec.shapes);
        let fit = &body.reading.fit;
        let is_pinned = |part: &Part| {
            body.envelope
                .part(*part)
                .is_some_and(|path| shapes.facts_at(body.shape, &path.0).is_closed)
        };
        let is_general = !Part::ALL[1..].iter().any(is_pinned)
            && (case.is_open || case.namings().all(|naming| !naming.pairs));
        let target = reference(body.schema).and_then(|text| api.spec.resolver.target(text).ok());
        if let Some(target) = target.filter(|_| {
            is_general && fit.flaws.is_empty() && fit.lax.is_empty() && fit.problems.is_empty()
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
fn suits<'a>(api: &Assessment<'a>, user: &Case<'a>, case: &Case<'a>) -> bool {
    let (policies, errors) = (&api.catalog.policies, api.catalog.errors_under(case.key));
    let owes_nothing = policies.fields(case.key).is_empty()
        && errors
            .iter()
            .all(|error| error.fields(policies, case.key).is_empty());
    let names_fit = user.namings().all(|naming| naming.error.is_some())
        && user
            .namings()
            .filter_map(|naming| naming.error)
            .any(|error| error.fits(case.key));
    case.is_main
        && owes_nothing
        && (!api.catalog.has_errors() || (!errors.is_empty() && (user.is_open || names_fit)))
}

fn add_body<'a>(
    api: &Assessment<'a>,
    case: &Case<'a>,
    schema: Node<'a>,
    like: &Body<'a>,
) -> Option<Vec<(Node<'a>, Edit)>> {
    let media = case
        .response
        .media
        .iter()
        .find(|media| like.envelope.accepts(&media.media_type));
    Some(vec![api.spec.add_body(
        case.response,
        media,
        &like.media.media_type,
        schema,
    )?])
}
