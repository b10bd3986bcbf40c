use super::Rule;
use super::{Check, Report, Use, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::http::{Status, StatusKey};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retry-unsafe",
    include_str!("../../../rules/retry-unsafe/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api
        .responses
        .iter()
        .filter(|case| is_retryable_failure(api, case))
    {
        for &index in &case.uses {
            let operation = &api.spec.operations[api.spec.declared[index].operation];
            if matches!(operation.method.as_str(), "POST" | "PATCH")
                && operation.takes_idempotency_key() == Some(false)
            {
                let message = format!(
                    "{} has a retryable 5xx response, but takes no idempotency key",
                    quote(&operation.name)
                );
                let help = "Take an `Idempotency-Key` header: the first attempt may have gone through, and a retry would do it twice.";
                report
                    .at(operation.place(), (), || Violation::new(message, help))
                    .users
                    .push(Use::Response(index));
            }
        }
    }
}

fn is_retryable_failure<'a>(api: &Assessment<'a>, case: &ResponseGroup<'a>) -> bool {
    let policies = &api.catalog.policies;
    let statuses = || {
        Status::errors().filter(|status| {
            status.code() >= 500 && case.status != StatusKey::Default && case.status.covers(*status)
        })
    };
    let errors = || case.returned_errors.iter().chain(&case.possible_errors);
    let is_yes = |answer: Option<crate::model::catalog::Placed<bool>>| {
        answer.is_some_and(|answer| answer.value)
    };
    match errors().next() {
        None => statuses().any(|status| is_yes(policies.retryable(status))),
        Some(_) => statuses().any(|status| {
            errors().any(|error| {
                error.statuses.contains(&status)
                    && is_yes(error.retryable(policies, StatusKey::Exact(status)))
            })
        }),
    }
}
