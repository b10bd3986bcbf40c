//! An error whose `retryable` contradicts its status's, with no reason given, and a status
//! whose `retryable` contradicts the base's.

use super::{Check, Report, Rule, Violation};
use crate::model::catalog::{Catalog, Contradiction, ErrorDefinition, Placed};
use crate::text::syntax::Node;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retry-policy-conflict",
    include_str!("../../../rules/retry-policy-conflict/rule.md"),
    &[Check::Catalog(check), Check::Catalog(check_inherited)],
);

fn check<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        if error.retry_reason.is_none()
            && let Some(own) = error.own_retryable
            && let Some(violation) = first_conflict(catalog, error, own)
        {
            report.add_in_catalog(catalog, own.place, violation);
        }
    }
}

fn first_conflict<'a>(
    catalog: &'a Catalog,
    error: &ErrorDefinition,
    own: Placed<bool>,
) -> Option<Violation<'a>> {
    for &status in &error.statuses {
        let Some(policy) = catalog.policies.retryable(status) else {
            continue;
        };
        if policy.value == own.value {
            continue;
        }
        let slug = quote(&error.slug);
        let message = if own.value {
            format!("{slug} is retryable, but {status} is not, and no reason is given")
        } else {
            format!("{slug} is not retryable, but {status} is, and no reason is given")
        };
        let help = format!(
            "Say why in `retry_reason`, or set `retryable: varies` on {status}. Many clients go \
             by the status alone."
        );
        let violation = Violation::new(message, help).about_slug(&error.slug).cite(
            "the status's policy",
            catalog,
            policy.place,
        );
        return Some(violation);
    }
    None
}

fn check_inherited<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for contradiction in &catalog.contradictions {
        let Contradiction::StatusRetryable {
            key,
            inherited,
            own,
        } = contradiction
        else {
            continue;
        };
        let key = catalog.node_at(*key).map_or("", Node::text);
        let message = format!(
            "{key} has `retryable: {}` here, but inherits `{}`",
            own.value, inherited.value
        );
        let help = "Leave `retryable` out, or change it in the base. An error of this catalog may \
                    have an answer of its own, with a `retry_reason`.";
        let violation = Violation::new(message, help).about([key]);
        let violation = violation.cite("inherited from here", catalog, inherited.place);
        report.add_in_catalog(catalog, own.place, violation);
    }
}
