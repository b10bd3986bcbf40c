//! A body whose status field contradicts the response's own status.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::shared::corrections::Corrections;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, FieldClaim, ResponseGroup, ResponseSet};
use crate::model::catalog::{FieldPath, FieldRole};
use crate::model::http::{Status, StatusKey};
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "status-body-mismatch",
    include_str!("../../../rules/status-body-mismatch/rule.md"),
    &[Check::Responses(check)],
)
.with_fix();

/// One wrong value, and all the responses that it is wrong for.
struct WrongClaim<'s, 'a> {
    claim: &'s FieldClaim<'a>,
    field: &'a FieldPath,
    responses: ResponseSet<'s, 'a>,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let corrections = right_statuses(api);
    for (place, wrong) in wrong_claims(api) {
        let claimed = list(claimed_statuses(wrong.claim), "or");
        let actual = list(wrong.responses.statuses(), "and");
        let message = format!(
            "{} is {claimed} in the body of a {actual} response",
            quote(wrong.field)
        );
        let help = "Make it the response's own status: a client that reads the body must see what \
                    the status line says.";
        let mut violation = Violation::new(message, help).in_responses(&wrong.responses);
        if let Some(edits) = corrections.edits(wrong.claim) {
            violation = violation.with_fix(format!("Change it to {actual}"), edits);
        }
        report.add(place, violation);
    }
}

fn right_statuses<'a>(api: &Assessment<'a>) -> Corrections<'a> {
    let mut corrections = Corrections::default();
    for response in api.responses() {
        for claim in response.claims_about(FieldRole::Status) {
            // With a misplaced slug, it may be the response's own status that is wrong.
            let status = if response.has_misplaced_slug() {
                None
            } else {
                response.status.exact()
            };
            corrections.note(response, claim, status.map(|status| status.to_string()));
        }
    }
    corrections
}

fn wrong_claims<'s, 'a>(
    api: &'s Assessment<'a>,
) -> IndexMap<Node<'a>, WrongClaim<'s, 'a>, FxBuildHasher> {
    let mut by_place = IndexMap::default();
    for response in api.responses() {
        let Some(field) = response.path_of(FieldRole::Status) else {
            continue;
        };
        for claim in response.claims_about(FieldRole::Status) {
            if is_wrong(api, response, &claimed_statuses(claim)) {
                let first = WrongClaim {
                    claim,
                    field,
                    responses: ResponseSet::default(),
                };
                by_place
                    .entry(claim.place())
                    .or_insert(first)
                    .responses
                    .insert(response);
            }
        }
    }
    by_place
}

/// Placeholders such as 0 are no statuses, and say nothing.
fn claimed_statuses(claim: &FieldClaim<'_>) -> Vec<Status> {
    claim
        .values
        .iter()
        .filter_map(|value| Status::parse(value.text().trim().trim_end_matches(".0")))
        .collect()
}

fn is_wrong(api: &Assessment<'_>, response: &ResponseGroup<'_>, claimed: &[Status]) -> bool {
    if response.status == StatusKey::Default || claimed.is_empty() {
        return false;
    }
    let is_right = claimed.iter().any(|status| response.status.covers(*status));
    !is_right && !is_response_misplaced(api, response, claimed)
}

/// Whether the body's slug and status agree, and only the status that the response is under does
/// not. That is one mistake, and `status-mismatch` reports it.
fn is_response_misplaced(
    api: &Assessment<'_>,
    response: &ResponseGroup<'_>,
    claimed: &[Status],
) -> bool {
    let has_wrong_vocabulary =
        response.returns_no_error() && !api.catalog.errors_under(response.status).is_empty();
    for slug in response.slugs() {
        if let Some(error) = slug.error
            && (slug.is_paired || has_wrong_vocabulary)
            && !error.fits(response.status)
            && claimed.iter().any(|status| error.statuses.contains(status))
        {
            return true;
        }
    }
    false
}
