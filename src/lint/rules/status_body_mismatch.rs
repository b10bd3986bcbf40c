use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::shared::{Corrections, key_list, sayings};
use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Case, Saying};
use crate::model::catalog::Part;
use crate::model::http::{Status, StatusKey};
use crate::text::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let corrections = Corrections::of(api, Part::Status, |case, _| {
        case.key
            .exact()
            .filter(|_| !case.has_misplaced_slug())
            .map(|status| status.to_string())
    });
    let mut wrong: IndexMap<_, (&Saying<'a>, Vec<&Case<'a>>), FxBuildHasher> = IndexMap::default();
    for (case, saying) in
        sayings(api, Part::Status).filter(|(case, _)| case.key != StatusKey::Default)
    {
        let said = statuses(saying);
        // A whole response under the wrong key is one fault, and `status-mismatch` has it.
        let is_foreign = !case.is_open
            && case.carried.is_empty()
            && !api.catalog.errors_under(case.key).is_empty();
        let mut misplaced = case
            .namings()
            .filter(|naming| naming.pairs || is_foreign)
            .filter_map(|naming| naming.error)
            .filter(|error| !error.fits(case.key));
        let is_right = said.is_empty() || said.iter().any(|status| case.key.covers(*status));
        if !is_right
            && !misplaced.any(|error| said.iter().any(|status| error.statuses.contains(status)))
        {
            wrong
                .entry(saying.place())
                .or_insert((saying, Vec::new()))
                .1
                .push(case);
        }
    }
    for (place, (saying, cases)) in wrong {
        let (keys, field) = (
            key_list(&cases),
            cases[0]
                .bodies
                .iter()
                .find_map(|body| body.envelope.part(Part::Status)),
        );
        let message = format!(
            "{} is {} in the body of a {keys} response",
            field.map(quote).unwrap_or_default(),
            list(statuses(saying), "or")
        );
        let help = "Make it the response's own status: a client that reads the body must see what the status line says.";
        let fault = faults.at(place, (), || {
            Fault::new(message, help).fix(format!("Change it to {keys}"), corrections.edit(saying))
        });
        cases.iter().for_each(|case| fault.in_case(case));
    }
}

/// Placeholders such as 0 are no statuses, and say nothing.
fn statuses(saying: &Saying<'_>) -> Vec<Status> {
    saying
        .options
        .iter()
        .filter_map(|said| Status::parse(said.text().trim().trim_end_matches(".0")))
        .collect()
}
