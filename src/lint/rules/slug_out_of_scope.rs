use rustc_hash::FxHashSet;

use super::Rule;
use super::shared::pointing_part;
use super::{Check, Report, Use, Violation};
use crate::model::assess::Assessment;
use crate::text::syntax::Node;
use crate::text::words::{quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "slug-out-of-scope",
    include_str!("../../../rules/slug-out-of-scope/rule.md"),
    &[Check::Responses(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let scoped = || {
        api.responses.iter().flat_map(|case| {
            case.pairings()
                .filter(|(_, error)| !error.only.is_empty())
                .map(move |(occurrence, error)| (case, occurrence, error))
        })
    };
    let rightly_used: FxHashSet<Node<'a>> = scoped()
        .filter(|(case, _, error)| case.allows(error))
        .map(|(case, ..)| case.definition.node)
        .collect();
    for (case, occurrence, error) in
        scoped().filter(|(case, _, error)| !case.allows(error) && error.fits(case.status))
    {
        let describe = || {
            let message = format!(
                "{} is returned only by {}",
                quote(&error.slug),
                quoted_list(error.only.iter().map(|selector| &selector.text), "and")
            );
            let help =
                "Take it off the other operations, or add them to its `only` in the catalog.";
            Violation::new(message, help).slug(&error.slug).cite(
                "its scope",
                api.catalog,
                error.only[0].place,
            )
        };
        if !rightly_used.contains(&case.definition.node) {
            report
                .at(occurrence.stated.place, error.place, describe)
                .in_case(case);
            continue;
        }
        // The shared response is right for others, so the fault is in referring to it.
        for &index in &case.uses {
            let declared = &api.spec.declared[index];
            let place = if declared.written == case.definition.node {
                declared.key_node
            } else {
                pointing_part(declared.written)
            };
            report
                .at(place, error.place, || {
                    describe().see("named here", Some(occurrence.stated.place))
                })
                .users
                .push(Use::Response(index));
        }
    }
}
