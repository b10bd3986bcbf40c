use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Rule;
use super::shared::{place_of_flaws, pointing_part};
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, BodyVerdict, ResponseGroup, SchemaMismatch, definition_of};
use crate::model::catalog::CatalogPlace;
use crate::model::resolve::reference;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "envelope-mismatch",
    include_str!("../../../rules/envelope-mismatch/rule.md"),
    &[Check::Spec(check)],
);

type Group<'s, 'a> = (Vec<&'s SchemaMismatch<'a>>, Vec<&'s ResponseGroup<'a>>);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mismatched = || {
        api.responses.iter().flat_map(|case| {
            case.bodies.iter().flat_map(move |body| {
                body.analysis
                    .fit
                    .mismatches
                    .iter()
                    .map(move |mismatch| (case, body.envelope, mismatch))
            })
        })
    };
    let is_envelope_known = api
        .responses
        .iter()
        .any(|case| case.has_main_envelope && case.verdict == BodyVerdict::Envelope);
    let mut references: FxHashMap<Node<'a>, FxHashSet<Node<'a>>> = FxHashMap::default();
    for (_, _, mismatch) in mismatched() {
        references
            .entry(mismatch.home)
            .or_default()
            .extend(mismatch.foreign_site);
    }
    let mut groups: IndexMap<(Node<'a>, CatalogPlace, bool), Group<'_, 'a>, FxBuildHasher> =
        IndexMap::default();
    let mut grouped = FxHashSet::default();
    for (case, envelope, mismatch) in mismatched() {
        // Where no response has the envelope, the schema that they share is the one to change.
        let site = mismatch
            .foreign_site
            .filter(|_| is_envelope_known || references[&mismatch.home].len() < 2);
        let schema = site
            .filter(|site| reference(*site).is_some())
            .unwrap_or_else(|| definition_of(mismatch.home));
        let (mismatches, cases) = groups
            .entry((schema, envelope.place, site.is_some()))
            .or_default();
        mismatches.extend(
            grouped
                .insert(std::ptr::from_ref(mismatch))
                .then_some(mismatch),
        );
        cases.extend(
            cases
                .last()
                .is_none_or(|last| !std::ptr::eq(*last, case))
                .then_some(case),
        );
    }
    let usual = (!groups.is_empty()).then(|| usual_schema(api)).flatten();
    for ((schema, envelope, is_other_schema), (mismatches, cases)) in groups {
        let one_home = mismatches
            .iter()
            .all(|mismatch| mismatch.home == mismatches[0].home)
            && !is_other_schema;
        let place = if is_other_schema {
            pointing_part(schema)
        } else {
            place_of_flaws(
                &mismatches,
                if one_home { mismatches[0].home } else { schema },
            )
        };
        let fault = report.at(place, (envelope, is_other_schema), || {
            let fault = describe(api, schema, &mismatches, envelope, is_other_schema);
            let usual = usual
                .filter(|_| is_other_schema && cases.iter().all(|case| case.has_main_envelope));
            let help = usual.map(|name| {
                format!(
                    "Give the response the envelope, as {} does for most others.",
                    quote(name)
                )
            });
            Violation {
                help: help.unwrap_or(fault.help),
                ..fault
            }
        });
        cases.into_iter().for_each(|case| fault.in_case(case));
    }
}

fn describe<'a>(
    api: &Assessment<'a>,
    schema: Node<'a>,
    mismatches: &[&SchemaMismatch<'a>],
    envelope: CatalogPlace,
    is_other_schema: bool,
) -> Violation<'a> {
    let what = SchemaMismatch::describe(mismatches);
    let target = reference(schema).filter(|_| is_other_schema);
    let fault = match target {
        Some(target) => {
            let name = short_name(target);
            Violation::new(
                format!("{} is not the envelope: it {what}", quote(name)),
                "Refer to the schema of the envelope here.",
            )
        }
        None if is_other_schema => Violation::new(
            format!("the schema is not the envelope: it {what}"),
            "Use the schema of the envelope here.",
        ),
        None => Violation::new(
            format!("the error schema {what}"),
            "Declare the envelope's fields with the envelope's types, so that one piece of client code can read every error.",
        ),
    };
    let only_field = mismatches[0].mark().filter(|mark| {
        mismatches
            .iter()
            .all(|mismatch| mismatch.mark() == Some(*mark))
    });
    let fault = fault
        .about(mismatches.iter().map(|mismatch| mismatch.subject()))
        .cite("the envelope", api.catalog, only_field.unwrap_or(envelope));
    fault.see(
        "the schema that it refers to",
        target.and_then(|_| api.spec.resolver.follow(schema).ok()),
    )
}

fn short_name<'a>(reference: Node<'a>) -> &'a str {
    reference
        .text()
        .trim_end_matches(['#', '/'])
        .rsplit('/')
        .next()
        .unwrap_or_default()
}

/// The name of the schema that most responses with the envelope refer to.
fn usual_schema<'a>(api: &Assessment<'a>) -> Option<&'a str> {
    let (mut counts, mut total) = (IndexMap::<&str, usize>::new(), 0);
    for case in api
        .responses
        .iter()
        .filter(|case| case.has_main_envelope && case.verdict == BodyVerdict::Envelope)
    {
        total += case.uses.len();
        reference(case.bodies[0].schema)
            .into_iter()
            .for_each(|text| *counts.entry(short_name(text)).or_default() += case.uses.len());
    }
    counts
        .into_iter()
        .find(|(_, count)| count * 2 > total)
        .map(|(name, _)| name)
}
