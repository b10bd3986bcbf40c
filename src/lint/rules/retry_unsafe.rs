use super::{Check, Fault, Faults, User};
use crate::model::assess::{Assessment, Case};
use crate::model::http::{Status, StatusKey};
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in api
        .cases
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
                faults
                    .at(operation.place(), (), || Fault::new(message, help))
                    .users
                    .push(User::Response(index));
            }
        }
    }
}

fn is_retryable_failure<'a>(api: &Assessment<'a>, case: &Case<'a>) -> bool {
    let policies = &api.catalog.policies;
    let statuses = || {
        Status::errors().filter(|status| {
            status.code() >= 500 && case.key != StatusKey::Default && case.key.covers(*status)
        })
    };
    let errors = || case.carried.iter().chain(&case.possible);
    let is_yes = |answer: Option<crate::model::catalog::Marked<bool>>| {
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
