use rustc_hash::FxHashSet;

use super::shared::pointing_part;
use super::{Check, Fault, Faults, User};
use crate::model::assess::Assessment;
use crate::text::syntax::Node;
use crate::text::words::{quote, quoted_list};

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let scoped = || {
        api.cases.iter().flat_map(|case| {
            case.pairings()
                .filter(|(_, error)| !error.only.is_empty())
                .map(move |(naming, error)| (case, naming, error))
        })
    };
    let rightly_used: FxHashSet<Node<'a>> = scoped()
        .filter(|(case, _, error)| case.allows(error))
        .map(|(case, ..)| case.response.node)
        .collect();
    for (case, naming, error) in
        scoped().filter(|(case, _, error)| !case.allows(error) && error.fits(case.key))
    {
        let describe = || {
            let message = format!(
                "{} is returned only by {}",
                quote(&error.slug),
                quoted_list(error.only.iter().map(|selector| &selector.text), "and")
            );
            let help =
                "Take it off the other operations, or add them to its `only` in the catalog.";
            Fault::new(message, help).slug(&error.slug).cite(
                "its scope",
                api.catalog,
                error.only[0].mark,
            )
        };
        if !rightly_used.contains(&case.response.node) {
            faults
                .at(naming.said.at, error.mark, describe)
                .in_case(case);
            continue;
        }
        // The shared response is right for others, so the fault is in referring to it.
        for &index in &case.uses {
            let declared = &api.spec.declared[index];
            let place = if declared.written == case.response.node {
                declared.key_node
            } else {
                pointing_part(declared.written)
            };
            faults
                .at(place, error.mark, || {
                    describe().see("named here", Some(naming.said.at))
                })
                .users
                .push(User::Response(index));
        }
    }
}
