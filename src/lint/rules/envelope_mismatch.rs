//! An error schema that lacks a field of the envelope, or gives one another type.
//!
//! Mismatches are grouped by the one place that a person must change: the schema if it is an
//! envelope with mistakes, or the reference to it if it is something else altogether.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::shared::other_envelope::mention_both;
use super::shared::places::{common_place, reference_or_node};
use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, ResponseGroup, ResponseSet, SchemaMismatch, definition_of};
use crate::model::catalog::CatalogPlace;
use crate::model::resolve::reference;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "envelope-mismatch",
    include_str!("../../../rules/envelope-mismatch/rule.md"),
    &[Check::Spec(check)],
);

/// One thing to change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Culprit<'a> {
    /// A schema, or a reference to one.
    schema: Node<'a>,
    remedy: Remedy,
    envelope: CatalogPlace,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Remedy {
    CorrectTheSchema,
    UseAnotherSchema,
}

/// All that one culprit causes.
#[derive(Default)]
struct Effects<'s, 'a> {
    /// Never empty.
    mismatches: Vec<&'s SchemaMismatch<'a>>,
    responses: ResponseSet<'s, 'a>,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let culprits = find_culprits(api);
    if culprits.is_empty() {
        return;
    }
    let usual_schema = name_of_usual_schema(api);
    for (culprit, effects) in culprits {
        let mut violation = match culprit.remedy {
            Remedy::CorrectTheSchema => describe_mistakes(api, culprit, &effects),
            Remedy::UseAnotherSchema => describe_other_schema(api, culprit, &effects, usual_schema),
        };
        if let Some(first) = effects.responses.first()
            && effects.responses.iter().all(has_neither_envelope)
        {
            violation = mention_both(violation, api, first);
        }
        let violation = violation
            .about(effects.mismatches.iter().map(|mismatch| mismatch.subject()))
            .distinct_by((culprit.envelope, culprit.remedy))
            .in_responses(&effects.responses);
        report.add(place_of(culprit, &effects.mismatches), violation);
    }
}

fn has_neither_envelope(response: &ResponseGroup<'_>) -> bool {
    response.other_envelope.is_some() && !response.matches_main_envelope()
}

fn find_culprits<'s, 'a>(
    api: &'s Assessment<'a>,
) -> IndexMap<Culprit<'a>, Effects<'s, 'a>, FxBuildHasher> {
    let common_schemas = schemas_to_turn_into_the_envelope(api);
    let mut culprits: IndexMap<Culprit<'a>, Effects<'s, 'a>, _> = IndexMap::default();
    let mut seen_analyses = FxHashSet::default();
    for response in api.responses() {
        for body in &response.bodies {
            // Bodies with the same schema share its mismatches, which must be listed only once.
            let is_new = seen_analyses.insert(body.analysis.id);
            for mismatch in &body.fit().mismatches {
                let culprit = culprit_of(mismatch, body.envelope.place, &common_schemas);
                let effects = culprits.entry(culprit).or_default();
                effects.responses.insert(response);
                if is_new {
                    effects.mismatches.push(mismatch);
                }
            }
        }
    }
    culprits
}

/// Where no response has the envelope, a schema that several places use in its stead is the one to
/// change, however little of the envelope it has.
fn schemas_to_turn_into_the_envelope<'a>(api: &Assessment<'a>) -> FxHashSet<Node<'a>> {
    let mut schemas = FxHashSet::default();
    if api.responses().any(ResponseGroup::matches_main_envelope) {
        return schemas;
    }
    let mut first_uses: FxHashMap<Node<'a>, Node<'a>> = FxHashMap::default();
    for body in api.responses().flat_map(|response| &response.bodies) {
        for mismatch in &body.fit().mismatches {
            if let Some(wrong_use) = mismatch.wrong_use
                && *first_uses.entry(mismatch.schema).or_insert(wrong_use) != wrong_use
            {
                schemas.insert(mismatch.schema);
            }
        }
    }
    schemas
}

fn culprit_of<'a>(
    mismatch: &SchemaMismatch<'a>,
    envelope: CatalogPlace,
    common_schemas: &FxHashSet<Node<'a>>,
) -> Culprit<'a> {
    let mut culprit = Culprit {
        schema: definition_of(mismatch.schema),
        remedy: Remedy::CorrectTheSchema,
        envelope,
    };
    if let Some(wrong_use) = mismatch.wrong_use
        && !common_schemas.contains(&mismatch.schema)
    {
        culprit.remedy = Remedy::UseAnotherSchema;
        if reference(wrong_use).is_some() {
            culprit.schema = wrong_use;
        }
    }
    culprit
}

/// The narrowest node that holds all the mismatches.
fn place_of<'a>(culprit: Culprit<'a>, mismatches: &[&SchemaMismatch<'a>]) -> Node<'a> {
    if culprit.remedy == Remedy::UseAnotherSchema {
        return reference_or_node(culprit.schema);
    }
    if let Some(place) = common_place(mismatches) {
        return place;
    }
    let inner_schema = mismatches[0].schema;
    if mismatches
        .iter()
        .all(|mismatch| mismatch.schema == inner_schema)
    {
        return inner_schema;
    }
    culprit.schema
}

fn describe_mistakes<'a>(
    api: &Assessment<'a>,
    culprit: Culprit<'a>,
    effects: &Effects<'_, 'a>,
) -> Violation<'a> {
    let what = SchemaMismatch::describe_all(&effects.mismatches);
    let help = "Declare the envelope's fields with the envelope's types, so that one piece of \
                client code can read every error.";
    let cited = common_field(&effects.mismatches).unwrap_or(culprit.envelope);
    Violation::new(format!("the error schema {what}"), help).cite(
        "the envelope",
        api.catalog,
        cited,
    )
}

fn describe_other_schema<'a>(
    api: &Assessment<'a>,
    culprit: Culprit<'a>,
    effects: &Effects<'_, 'a>,
    usual_schema: Option<&str>,
) -> Violation<'a> {
    let what = SchemaMismatch::describe_all(&effects.mismatches);
    let target = reference(culprit.schema);
    let mut violation = match target {
        Some(target) => Violation::new(
            format!(
                "{} is not the envelope: it {what}",
                quote(schema_name(target))
            ),
            "Refer to the schema of the envelope here.",
        ),
        None => Violation::new(
            format!("the schema is not the envelope: it {what}"),
            "Use the schema of the envelope here.",
        ),
    };
    if let Some(name) = usual_schema
        && effects
            .responses
            .iter()
            .all(|response| response.has_main_envelope)
    {
        violation.help = format!(
            "Give the response the envelope, as {} does for most others.",
            quote(name)
        );
    }
    let cited = common_field(&effects.mismatches).unwrap_or(culprit.envelope);
    violation = violation.cite("the envelope", api.catalog, cited);
    if target.is_some()
        && let Ok(schema) = api.spec.resolver.follow(culprit.schema)
    {
        violation = violation.see("the schema that it refers to", schema);
    }
    violation
}

/// The catalog's line for a field, if all the mismatches are about that one.
fn common_field(mismatches: &[&SchemaMismatch<'_>]) -> Option<CatalogPlace> {
    let place = mismatches[0].field_place();
    if mismatches
        .iter()
        .all(|mismatch| mismatch.field_place() == place)
    {
        place
    } else {
        None
    }
}

/// The schema that more than half of the responses with the envelope refer to.
fn name_of_usual_schema<'a>(api: &Assessment<'a>) -> Option<&'a str> {
    let mut uses_by_name: FxHashMap<&str, usize> = FxHashMap::default();
    let mut total = 0;
    for response in api
        .responses()
        .filter(|response| response.matches_main_envelope())
    {
        total += response.uses.len();
        if let Some(target) = reference(response.bodies[0].schema) {
            *uses_by_name.entry(schema_name(target)).or_default() += response.uses.len();
        }
    }
    let (name, _) = uses_by_name
        .into_iter()
        .find(|(_, uses)| uses * 2 > total)?;
    Some(name)
}

/// `Error` for `#/components/schemas/Error`.
fn schema_name(reference: Node<'_>) -> &str {
    let text = reference.text().trim_end_matches(['#', '/']);
    text.rsplit('/').next().unwrap_or(text)
}
