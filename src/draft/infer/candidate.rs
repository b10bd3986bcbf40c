//! A field that may belong to the envelope, with all that is known of it.

use super::values::{ValueKind, is_reason_phrase};
use crate::model::catalog::Field;
use crate::model::http::Status;
use crate::text::words::fold;

#[derive(Clone, Debug)]
pub struct CandidateField {
    pub field: Field,
    pub values: Vec<String>,
    /// Whether schemas list all its values.
    pub is_closed: bool,
    /// Whether it has one fixed value under every status, like `object: error`.
    pub is_constant: bool,
    pub is_deprecated: bool,
    /// How many of the bodies have it, in percent.
    pub share: usize,
    /// The statuses of those bodies.
    pub statuses: Vec<Status>,
    /// In lower case.
    pub description: String,
}

impl CandidateField {
    /// A field that every body has.
    pub fn without_values(field: Field) -> Self {
        Self {
            field,
            values: Vec::new(),
            is_closed: false,
            is_constant: false,
            is_deprecated: false,
            share: 100,
            statuses: Vec::new(),
            description: String::new(),
        }
    }

    /// The kinds of its values, without placeholders.
    pub fn value_kinds(&self) -> Vec<ValueKind> {
        let mut kinds = Vec::new();
        for value in &self.values {
            let is_own_status =
                Status::parse(value).is_some_and(|status| self.statuses.contains(&status));
            let kind = if is_own_status {
                ValueKind::Status
            } else {
                ValueKind::of(value)
            };
            if kind != ValueKind::Placeholder {
                kinds.push(kind);
            }
        }
        // A language's own list of all statuses names the successes too.
        let has_value = |name: &str| self.values.iter().any(|value| fold(value) == name);
        if has_value("ok") && has_value("created") && has_value("notfound") {
            kinds.fill(ValueKind::Status);
        }
        // `Unauthorized` is a code among codes, and a status beside `Not Found`.
        if kinds.contains(&ValueKind::Status)
            && self.values.iter().all(|value| is_reason_phrase(value))
        {
            kinds.fill(ValueKind::Status);
        }
        kinds
    }

    pub fn has_status_values(&self) -> bool {
        let statuses = self
            .values
            .iter()
            .filter(|value| Status::parse(value).is_some());
        statuses.count() * 2 > self.values.len()
    }

    /// Whether at least half of the bodies have it.
    pub fn is_usual(&self) -> bool {
        self.share >= 50
    }
}
