use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::shared::{place_of_flaws, pointing_part};
use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Case, Flaw, Verdict, definition_of};
use crate::model::catalog::Mark;
use crate::model::resolve::reference;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Spec(check)];

type Group<'s, 'a> = (Vec<&'s Flaw<'a>>, Vec<&'s Case<'a>>);

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let flawed = || {
        api.cases.iter().flat_map(|case| {
            case.bodies.iter().flat_map(move |body| {
                body.reading
                    .fit
                    .flaws
                    .iter()
                    .map(move |flaw| (case, body.envelope, flaw))
            })
        })
    };
    let is_envelope_known = api
        .cases
        .iter()
        .any(|case| case.is_main && case.verdict == Verdict::Envelope);
    let mut references: FxHashMap<Node<'a>, FxHashSet<Node<'a>>> = FxHashMap::default();
    for (_, _, flaw) in flawed() {
        references
            .entry(flaw.home)
            .or_default()
            .extend(flaw.foreign_site);
    }
    let mut groups: IndexMap<(Node<'a>, Mark, bool), Group<'_, 'a>, FxBuildHasher> =
        IndexMap::default();
    let mut grouped = FxHashSet::default();
    for (case, envelope, flaw) in flawed() {
        // Where no response has the envelope, the schema that they share is the one to change.
        let site = flaw
            .foreign_site
            .filter(|_| is_envelope_known || references[&flaw.home].len() < 2);
        let schema = site
            .filter(|site| reference(*site).is_some())
            .unwrap_or_else(|| definition_of(flaw.home));
        let (flaws, cases) = groups
            .entry((schema, envelope.mark, site.is_some()))
            .or_default();
        flaws.extend(grouped.insert(std::ptr::from_ref(flaw)).then_some(flaw));
        cases.extend(
            cases
                .last()
                .is_none_or(|last| !std::ptr::eq(*last, case))
                .then_some(case),
        );
    }
    let usual = (!groups.is_empty()).then(|| usual_schema(api)).flatten();
    for ((schema, envelope, is_foreign), (flaws, cases)) in groups {
        let one_home = flaws.iter().all(|flaw| flaw.home == flaws[0].home) && !is_foreign;
        let place = if is_foreign {
            pointing_part(schema)
        } else {
            place_of_flaws(&flaws, if one_home { flaws[0].home } else { schema })
        };
        let fault = faults.at(place, (envelope, is_foreign), || {
            let fault = describe(api, schema, &flaws, envelope, is_foreign);
            let usual = usual.filter(|_| is_foreign && cases.iter().all(|case| case.is_main));
            let help = usual.map(|name| {
                format!(
                    "Give the response the envelope, as {} does for most others.",
                    quote(name)
                )
            });
            Fault {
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
    flaws: &[&Flaw<'a>],
    envelope: Mark,
    is_foreign: bool,
) -> Fault<'a> {
    let what = Flaw::describe(flaws);
    let target = reference(schema).filter(|_| is_foreign);
    let fault = match target {
        Some(target) => {
            let name = short_name(target);
            Fault::new(
                format!("{} is not the envelope: it {what}", quote(name)),
                "Refer to the schema of the envelope here.",
            )
        }
        None if is_foreign => Fault::new(
            format!("the schema is not the envelope: it {what}"),
            "Use the schema of the envelope here.",
        ),
        None => Fault::new(
            format!("the error schema {what}"),
            "Declare the envelope's fields with the envelope's types, so that one piece of client code can read every error.",
        ),
    };
    let only_field = flaws[0]
        .mark()
        .filter(|mark| flaws.iter().all(|flaw| flaw.mark() == Some(*mark)));
    let fault = fault.about(flaws.iter().map(|flaw| flaw.subject())).cite(
        "the envelope",
        api.catalog,
        only_field.unwrap_or(envelope),
    );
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
        .cases
        .iter()
        .filter(|case| case.is_main && case.verdict == Verdict::Envelope)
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
