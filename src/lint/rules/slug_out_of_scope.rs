//! An error on an operation that the error's `only` leaves out.

use rustc_hash::FxHashSet;

use super::shared::places::reference_or_node;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, Pairing, ResponseGroup};
use crate::model::catalog::ErrorDefinition;
use crate::text::syntax::Node;
use crate::text::words::{quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "slug-out-of-scope",
    include_str!("../../../rules/slug-out-of-scope/rule.md"),
    &[Check::Responses(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let rightly_used = rightly_used_responses(api);
    for response in api.responses() {
        for pairing in response.pairings() {
            // Under the wrong status, that is the finding.
            if response.allows(pairing.error) || !pairing.error.fits(response.status) {
                continue;
            }
            if rightly_used.contains(&response.definition.node) {
                report_each_use(api, response, pairing, report);
            } else {
                report.add(
                    pairing.place,
                    describe(api, pairing.error).in_response(response),
                );
            }
        }
    }
}

/// The responses through which some operation returns an error whose `only` takes it in.
fn rightly_used_responses<'a>(api: &Assessment<'a>) -> FxHashSet<Node<'a>> {
    let mut rightly_used = FxHashSet::default();
    for response in api.responses() {
        for pairing in response.pairings() {
            if !pairing.error.only.is_empty() && response.allows(pairing.error) {
                rightly_used.insert(response.definition.node);
            }
        }
    }
    rightly_used
}

/// The shared response is right for other operations, so the mistake is to refer to it.
fn report_each_use<'a>(
    api: &Assessment<'a>,
    response: &ResponseGroup<'a>,
    pairing: Pairing<'a>,
    report: &mut Report<'a>,
) {
    for &id in &response.uses {
        let declared = &api.spec.declared[id];
        // Through an alias, the response is the very node that the other operations have.
        let place = if declared.written == response.definition.node {
            declared.key_node
        } else {
            reference_or_node(declared.written)
        };
        let violation = describe(api, pairing.error)
            .see("named here", pairing.place)
            .in_declared([id]);
        report.add(place, violation);
    }
}

fn describe<'a>(api: &Assessment<'a>, error: &ErrorDefinition) -> Violation<'a> {
    let selectors = quoted_list(error.only.iter().map(|selector| &selector.text), "and");
    let message = format!("{} is returned only by {selectors}", quote(&error.slug));
    let help = "Take it off the other operations, or add them to its `only` in the catalog.";
    Violation::new(message, help)
        .about_slug(&error.slug)
        .cite("its scope", api.catalog, error.only[0].place)
        .distinct_by(&error.slug)
}
