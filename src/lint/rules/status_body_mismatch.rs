use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::shared::{Corrections, claims, key_list};
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, FieldClaim, ResponseGroup};
use crate::model::catalog::FieldRole;
use crate::model::http::{Status, StatusKey};
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "status-body-mismatch",
    include_str!("../../../rules/status-body-mismatch/rule.md"),
    &[Check::Responses(check)],
)
.with_fix();

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let corrections = Corrections::of(api, FieldRole::Status, |case, _| {
        case.status
            .exact()
            .filter(|_| !case.has_misplaced_slug())
            .map(|status| status.to_string())
    });
    let mut wrong: IndexMap<_, (&FieldClaim<'a>, Vec<&ResponseGroup<'a>>), FxBuildHasher> =
        IndexMap::default();
    for (case, claim) in
        claims(api, FieldRole::Status).filter(|(case, _)| case.status != StatusKey::Default)
    {
        let stated = statuses(claim);
        // A whole response under the wrong key is one fault, and `status-mismatch` has it.
        let is_other_schema = !case.allows_any_slug
            && case.returned_errors.is_empty()
            && !api.catalog.errors_under(case.status).is_empty();
        let mut misplaced = case
            .slugs()
            .filter(|occurrence| occurrence.is_paired || is_other_schema)
            .filter_map(|occurrence| occurrence.error)
            .filter(|error| !error.fits(case.status));
        let is_right = stated.is_empty() || stated.iter().any(|status| case.status.covers(*status));
        if !is_right
            && !misplaced.any(|error| stated.iter().any(|status| error.statuses.contains(status)))
        {
            wrong
                .entry(claim.place())
                .or_insert((claim, Vec::new()))
                .1
                .push(case);
        }
    }
    for (place, (claim, cases)) in wrong {
        let (keys, field) = (
            key_list(&cases),
            cases[0]
                .bodies
                .iter()
                .find_map(|body| body.envelope.path_of(FieldRole::Status)),
        );
        let message = format!(
            "{} is {} in the body of a {keys} response",
            field.map(quote).unwrap_or_default(),
            list(statuses(claim), "or")
        );
        let help = "Make it the response's own status: a client that reads the body must see what the status line says.";
        let fault = report.at(place, (), || {
            Violation::new(message, help)
                .fix(format!("Change it to {keys}"), corrections.edit(claim))
        });
        cases.iter().for_each(|case| fault.in_case(case));
    }
}

/// Placeholders such as 0 are no statuses, and say nothing.
fn statuses(claim: &FieldClaim<'_>) -> Vec<Status> {
    claim
        .values
        .iter()
        .filter_map(|stated| Status::parse(stated.text().trim().trim_end_matches(".0")))
        .collect()
}
