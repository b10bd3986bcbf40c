use super::shared::{Corrections, sayings};
use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::model::catalog::Part;
use crate::model::config::lenient_flag;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let corrections = Corrections::of(api, Part::Retryable, |case, saying| {
        Some(api.retry_answer(case, &saying.about)?.value.to_string())
    });
    for (case, saying) in sayings(api, Part::Retryable) {
        let Some(answer) = api.retry_answer(case, &saying.about) else {
            continue;
        };
        if !saying
            .options
            .iter()
            .all(|said| lenient_flag(said.value) == Some(!answer.value))
        {
            continue;
        }
        let describe = || {
            let error = saying.about.first();
            let subject = error.map_or_else(
                || format!("a {} response", case.key),
                |error| quote(&error.slug),
            );
            let (said, truth) = if answer.value {
                ("not retryable", "is")
            } else {
                ("retryable", "is not")
            };
            let message =
                format!("{subject} is marked {said}, but the catalog says that it {truth}");
            let consequence = if answer.value {
                "clients give up on a request that could succeed"
            } else {
                "clients repeat a request that cannot succeed"
            };
            let fault = Fault::new(
                message,
                format!("Make it `{}`. As it is, {consequence}.", answer.value),
            );
            let fault = if let Some(error) = error {
                fault.slug(&error.slug)
            } else {
                fault
            };
            fault.cite("catalogued here", api.catalog, answer.mark).fix(
                format!("Change it to `{}`", answer.value),
                corrections.edit(saying),
            )
        };
        faults.at(saying.place(), (), describe).in_case(case);
    }
}
