//! The page's table of when to retry, with a row for each entry under the catalog's `statuses`.

use std::cmp::Reverse;

use serde::Serialize;

use super::fields::FieldRow;
use crate::model::catalog::{Catalog, Policies, Policy, Retry};
use crate::model::http::Status;
use crate::output::export::advice::advice;

#[derive(Serialize)]
pub struct PolicyRow<'c> {
    /// As the catalog writes them, such as `429` or `5XX`.
    statuses: String,
    /// Whether to retry.
    answer: &'static str,
    advice: String,
    headers: Vec<String>,
    fields: Vec<FieldRow<'c>>,
}

/// In the order of the statuses. A range comes before the narrower ones within it.
pub fn policy_rows(catalog: &Catalog) -> Vec<PolicyRow<'_>> {
    let mut policies: Vec<&Policy> = catalog.policies.all().iter().collect();
    policies.sort_by_key(|policy| (*policy.range.start(), Reverse(*policy.range.end())));
    policies
        .into_iter()
        .map(|policy| PolicyRow::new(catalog, policy))
        .collect()
}

impl<'c> PolicyRow<'c> {
    fn new(catalog: &Catalog, policy: &'c Policy) -> Self {
        let statuses = match catalog.node_at(policy.place) {
            Some(key) => key.text().to_uppercase(),
            None => String::new(),
        };
        let headers = policy.headers.iter().flatten();
        let mut row = Self {
            statuses,
            answer: "Never sent",
            advice: String::new(),
            headers: headers.map(|header| header.value.to_string()).collect(),
            fields: policy.fields.iter().flatten().map(FieldRow::new).collect(),
        };

        let is_sent = policy.emitted.is_none_or(|emitted| emitted.value);
        if is_sent {
            row.answer = match is_retryable(&catalog.policies, policy) {
                Some(true) => "Yes",
                Some(false) => "No",
                None => "It depends on the error",
            };
            if let Some(retry) = how_to_retry(&catalog.policies, policy) {
                row.advice = advice(retry);
            }
        }
        row
    }
}

/// The policy's own answer, or else the one that applies to its first status.
fn is_retryable(policies: &Policies, policy: &Policy) -> Option<bool> {
    if let Some(own) = policy.retry_answer {
        return own.value.as_flag();
    }
    let inherited = policies.retryable(first_status(policy)?)?;
    Some(inherited.value)
}

/// The policy's own way. Only a single status that is retryable inherits one.
fn how_to_retry(policies: &Policies, policy: &Policy) -> Option<Retry> {
    if let Some(own) = policy.retry {
        return Some(own.value);
    }
    if policy.range.len() != 1 || is_retryable(policies, policy) != Some(true) {
        return None;
    }
    policies.retry(first_status(policy)?)
}

fn first_status(policy: &Policy) -> Option<Status> {
    Status::errors().find(|status| policy.covers(*status))
}
