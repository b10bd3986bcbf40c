//! Adds a file's entries under `statuses`.

use std::collections::BTreeSet;

use super::{add_fields, add_headers, replace_if_given};
use crate::model::catalog::contents::{Catalog, Contradiction};
use crate::model::catalog::place::Placed;
use crate::model::catalog::policy::{Policies, Policy};
use crate::model::catalog::retry::RetryAnswer;
use crate::model::http::Status;

/// The statuses of the errors that have no retry answer of their own.
pub fn statuses_that_errors_rely_on(catalog: &Catalog) -> BTreeSet<Status> {
    let mut statuses = BTreeSet::new();
    for error in catalog.errors() {
        if error.own_retryable.is_none() {
            statuses.extend(&error.statuses);
        }
    }
    statuses
}

/// `relied_on` are the statuses from which inherited errors take their retry answers.
pub fn add_policies(catalog: &mut Catalog, added: Vec<Policy>, relied_on: &BTreeSet<Status>) {
    let inherited = &catalog.policies;
    let mut merged = inherited.all().to_vec();
    for mut own in added {
        if let Some(answer) = own.retry_answer
            && let Some(other) = contradicted_answer(inherited, &own, answer.value, relied_on)
        {
            catalog.contradictions.push(Contradiction::StatusRetryable {
                key: own.place,
                inherited: other,
                own: answer,
            });
            own.retry_answer = None;
        }
        let mut ranges = inherited.all().iter().map(|policy| &policy.range);
        match ranges.position(|range| *range == own.range) {
            Some(position) => complete(&mut merged[position], own),
            None => merged.push(own),
        }
    }
    catalog.policies = Policies::new(merged);
}

/// The inherited answer for the same key, or else for an inherited error that would get this one.
/// A narrower entry for statuses that no inherited error has only adds to the base.
fn contradicted_answer(
    inherited: &Policies,
    own: &Policy,
    answer: RetryAnswer,
    relied_on: &BTreeSet<Status>,
) -> Option<Placed<RetryAnswer>> {
    for policy in inherited.all() {
        let Some(other) = policy.retry_answer else {
            continue;
        };
        let decides_for_error = |status: &Status| {
            let deciding = inherited.retry_answer(*status);
            own.covers(*status) && deciding.is_some_and(|deciding| deciding.place == other.place)
        };
        let overrides = own.precedence() < policy.precedence()
            && other.value != RetryAnswer::Varies
            && relied_on.iter().any(decides_for_error);
        if other.value != answer && (policy.range == own.range || overrides) {
            return Some(other);
        }
    }
    None
}

fn complete(policy: &mut Policy, own: Policy) {
    policy.retry_answer = policy.retry_answer.or(own.retry_answer);
    if let Some(headers) = own.headers {
        add_headers(policy.headers.get_or_insert_default(), headers);
    }
    if let Some(fields) = own.fields {
        add_fields(policy.fields.get_or_insert_default(), fields);
    }
    replace_if_given(&mut policy.retry, own.retry);
    replace_if_given(&mut policy.other_envelope, own.other_envelope);
    replace_if_given(&mut policy.emitted, own.emitted);
}
