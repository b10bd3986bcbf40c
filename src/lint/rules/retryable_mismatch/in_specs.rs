//! The retry flags in a spec or a recording.

use crate::lint::rules::shared::corrections::Corrections;
use crate::lint::rules::{Report, Violation};
use crate::model::assess::{Assessment, FieldClaim, ResponseGroup};
use crate::model::catalog::{FieldRole, Placed};
use crate::model::config::lenient_flag;
use crate::text::words::quote;

pub fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let corrections = right_flags(api);
    for response in api.responses() {
        for claim in response.claims_about(FieldRole::Retryable) {
            let Some(answer) = api.retry_answer(response, &claim.errors) else {
                continue;
            };
            let opposite = Some(!answer.value);
            if !claim
                .values
                .iter()
                .all(|flag| lenient_flag(flag.value) == opposite)
            {
                continue;
            }
            let mut violation = describe(response, claim, answer)
                .cite("catalogued here", api.catalog, answer.place)
                .in_response(response);
            if let Some(edits) = corrections.edits(claim) {
                violation = violation.with_fix(format!("Change it to `{}`", answer.value), edits);
            }
            report.add(claim.place(), violation);
        }
    }
}

fn right_flags<'a>(api: &Assessment<'a>) -> Corrections<'a> {
    let mut corrections = Corrections::default();
    for response in api.responses() {
        for claim in response.claims_about(FieldRole::Retryable) {
            let answer = api.retry_answer(response, &claim.errors);
            corrections.note(
                response,
                claim,
                answer.map(|answer| answer.value.to_string()),
            );
        }
    }
    corrections
}

fn describe<'a>(
    response: &ResponseGroup<'a>,
    claim: &FieldClaim<'a>,
    answer: Placed<bool>,
) -> Violation<'a> {
    let error = claim.errors.first();
    let subject = match error {
        Some(error) => quote(&error.slug),
        None => format!("a {} response", response.status),
    };
    let violation = if answer.value {
        Violation::new(
            format!("{subject} is marked not retryable, but the catalog says that it is"),
            "Make it `true`. As it is, clients give up on a request that could succeed.",
        )
    } else {
        Violation::new(
            format!("{subject} is marked retryable, but the catalog says that it is not"),
            "Make it `false`. As it is, clients repeat a request that cannot succeed.",
        )
    };
    match error {
        Some(error) => violation.about_slug(&error.slug),
        None => violation,
    }
}
