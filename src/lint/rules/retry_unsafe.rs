//! A POST or a PATCH that clients may retry after a 5xx, and that takes no idempotency key.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{Placed, Policies};
use crate::model::http::{Status, StatusKey};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retry-unsafe",
    include_str!("../../../rules/retry-unsafe/rule.md"),
    &[Check::Spec(check)],
);

const SERVER_ERRORS: StatusKey = StatusKey::Class(5);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        if !is_retryable_server_error(&api.catalog.policies, response) {
            continue;
        }
        for &declared in &response.uses {
            let operation = api.spec.operation_of(declared);
            let is_idempotent = !matches!(operation.method.as_str(), "POST" | "PATCH");
            if is_idempotent || operation.takes_idempotency_key() != Some(false) {
                continue;
            }
            let message = format!(
                "{} has a retryable 5xx response, but takes no idempotency key",
                quote(&operation.name)
            );
            let help = "Take an `Idempotency-Key` header: the first attempt may have gone through, \
                        and a retry would do it twice.";
            report.add(
                operation.place(),
                Violation::new(message, help).in_declared([declared]),
            );
        }
    }
}

/// `default` does not count, since it does not say that the operation has a 5xx at all.
fn is_retryable_server_error(policies: &Policies, response: &ResponseGroup<'_>) -> bool {
    if response.status == StatusKey::Default {
        return false;
    }
    Status::errors()
        .filter(|status| SERVER_ERRORS.covers(*status) && response.status.covers(*status))
        .any(|status| is_retryable_under(policies, response, status))
}

/// The response's errors decide. Only where it has none, the status's policy does.
fn is_retryable_under(policies: &Policies, response: &ResponseGroup<'_>, status: Status) -> bool {
    if response.errors().next().is_none() {
        return is_yes(policies.retryable(status));
    }
    response.errors().any(|error| {
        error.statuses.contains(&status)
            && is_yes(error.retryable(policies, StatusKey::Exact(status)))
    })
}

fn is_yes(answer: Option<Placed<bool>>) -> bool {
    answer.is_some_and(|answer| answer.value)
}
