use super::Rule;
use super::shared::{Corrections, claims};
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::FieldRole;
use crate::model::config::lenient_flag;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retryable-mismatch",
    include_str!("../../../rules/retryable-mismatch/rule.md"),
    &[Check::Responses(check)],
)
.with_fix();

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let corrections = Corrections::of(api, FieldRole::Retryable, |case, claim| {
        Some(api.retry_answer(case, &claim.errors)?.value.to_string())
    });
    for (case, claim) in claims(api, FieldRole::Retryable) {
        let Some(answer) = api.retry_answer(case, &claim.errors) else {
            continue;
        };
        if !claim
            .values
            .iter()
            .all(|stated| lenient_flag(stated.value) == Some(!answer.value))
        {
            continue;
        }
        let describe = || {
            let error = claim.errors.first();
            let subject = error.map_or_else(
                || format!("a {} response", case.status),
                |error| quote(&error.slug),
            );
            let (stated, truth) = if answer.value {
                ("not retryable", "is")
            } else {
                ("retryable", "is not")
            };
            let message =
                format!("{subject} is marked {stated}, but the catalog says that it {truth}");
            let consequence = if answer.value {
                "clients give up on a request that could succeed"
            } else {
                "clients repeat a request that cannot succeed"
            };
            let fault = Violation::new(
                message,
                format!("Make it `{}`. As it is, {consequence}.", answer.value),
            );
            let fault = if let Some(error) = error {
                fault.slug(&error.slug)
            } else {
                fault
            };
            fault
                .cite("catalogued here", api.catalog, answer.place)
                .fix(
                    format!("Change it to `{}`", answer.value),
                    corrections.edit(claim),
                )
        };
        report.at(claim.place(), (), describe).in_case(case);
    }
}
