//! An error in the catalog without a status, or without an answer to whether to retry it.

use super::{Check, Report, Rule, Violation};
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "error-incomplete",
    include_str!("../../../rules/error-incomplete/rule.md"),
    &[Check::Catalog(check)],
);

fn check<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        let slug = quote(&error.slug);
        let violation = if error.statuses.is_empty() {
            Violation::new(
                format!("{slug} has no status"),
                "Add `status`. Until then, it passes under any.",
            )
        } else if let Some(status) = status_without_retry_answer(catalog, error) {
            Violation::new(
                format!("nothing says whether {slug} is retryable"),
                format!("Set `retryable` on it, or on {status} under `statuses`."),
            )
        } else {
            continue;
        };
        report.add_in_catalog(catalog, error.place, violation.about_slug(&error.slug));
    }
}

fn status_without_retry_answer(catalog: &Catalog, error: &ErrorDefinition) -> Option<StatusKey> {
    let policies = &catalog.policies;
    for status in error.statuses.iter().copied().map(StatusKey::Exact) {
        let is_sent = policies.never_sent(status).is_none();
        if is_sent && error.retryable(policies, status).is_none() {
            return Some(status);
        }
    }
    None
}
