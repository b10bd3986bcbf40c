//! Says what a run of `verify` could not check, so that a green one never hides it.

use super::contracts::Contracts;
use super::request::VerifyRequest;
use crate::lint::outcome::Outcome;
use crate::text::words::{agree, count, list};

pub fn notes_on(
    outcome: &Outcome,
    request: &VerifyRequest<'_>,
    contracts: &Contracts<'_>,
) -> Vec<String> {
    let mut notes = Vec::new();
    let Some(traffic) = &outcome.traffic else {
        return notes;
    };
    if outcome.error_responses == 0 && !outcome.could_not_finish() {
        notes.push(nothing_checked(request));
    }
    if let Some(operations) = &traffic.operations
        && operations.matched == 0
        && operations.unmatched > 0
    {
        notes.push(NOTHING_MATCHED.to_owned());
    }
    let without_catalog: Vec<&str> = contracts.names_of_specs_without_catalog().collect();
    if !without_catalog.is_empty() {
        notes.push(format!(
            "{} {} no catalog, so only statuses and slugs were checked. `errlint init` drafts one.",
            list(&without_catalog, "and"),
            agree(without_catalog.len(), "has", "have")
        ));
    }
    if traffic.unchecked > 0 {
        notes.push(partly_checked(traffic.unchecked, request));
    }
    notes
}

const NOTHING_MATCHED: &str = "no request matches an operation, so nothing was checked against the \
                               spec. If the API ran under another base path than its `servers` \
                               have, pass `--base-url`. For curl's output, pass `--request`.";

fn nothing_checked(request: &VerifyRequest<'_>) -> String {
    let among = if request.base_urls.is_empty() {
        ""
    } else {
        " under `--host` or `--base-url`"
    };
    format!("no error response was found{among}, so nothing was checked")
}

fn partly_checked(responses: u64, request: &VerifyRequest<'_>) -> String {
    let other_cause = if request.specs.is_empty() {
        "a selector needs `--spec`"
    } else {
        "the operation is unknown or cannot be read"
    };
    format!(
        "{} could not be checked in full: a body, headers or the request (see `--request`) were \
         not recorded, or {other_cause}",
        count(responses as usize, "response")
    )
}
