//! A response that must have a slug, under a status for which the catalog has no error.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, ResponseGroup};

pub static RULE: Rule = Rule::new(
    "status-unlisted",
    include_str!("../../../rules/status-unlisted/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let catalog = api.catalog;
    if !catalog.has_errors() || !catalog.knows_every_status() {
        return;
    }
    for response in api.responses() {
        let status = response.status;
        // A slug that it pairs is unknown or misplaced, which is the more exact finding.
        if !must_have_slug(response)
            || response.pairs_a_slug()
            || !catalog.errors_under(status).is_empty()
        {
            continue;
        }
        let message = format!("no error in the catalog has the status {status}");
        let help = format!(
            "Add the error that the API sends with {status} to the catalog, or remove the response."
        );
        let mut violation = Violation::new(message, help)
            .about([status])
            .distinct_by(status)
            .in_response(response);
        // One finding for each status in the whole spec, reported at its first use.
        violation.has_no_own_place = true;
        report.add(api.spec.resolver.root(), violation);
    }
}

fn must_have_slug(response: &ResponseGroup<'_>) -> bool {
    let mut slug_fields = response
        .bodies
        .iter()
        .map(|body| body.envelope.slug_field());
    response.matches_main_envelope()
        && slug_fields.all(|field| field.is_some_and(|field| field.required))
}
