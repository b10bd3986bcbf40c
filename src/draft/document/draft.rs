//! What `init` has gathered from specs and error pages.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use crate::model::catalog::{Envelope, Field, Slug};
use crate::model::http::{Status, StatusKey};

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub envelope: Envelope,
    /// Written as comments above the envelope.
    pub envelope_remarks: Vec<String>,
    /// The paths that answer with OAuth's envelope instead.
    pub oauth_paths: Vec<String>,
    /// The operations that answer with a health report instead.
    pub health_checks: Vec<String>,
    /// The `other_envelope` of each status that has one.
    pub stock_bodies: BTreeMap<StatusKey, StockBody>,
    pub slugs_in_descriptions: bool,
    pub errors: IndexMap<Slug, DraftedError>,
    /// The statuses that the specs declare.
    pub statuses: BTreeSet<Status>,
    /// Those that always come with Retry-After.
    pub retry_after_statuses: BTreeSet<Status>,
}

/// A body that a framework or a gateway writes.
#[derive(Clone, Debug)]
pub enum StockBody {
    Fields(Vec<Field>),
    /// It has no fields to tell it by, or the status has several.
    Any,
}

/// What is known so far of one of the API's errors.
#[derive(Clone, Debug, Default)]
pub struct DraftedError {
    /// Empty if no source gives one.
    pub statuses: Vec<Status>,
    pub retryable: Option<bool>,
    pub title: Option<String>,
    pub description: Option<String>,
    pub example: Option<String>,
    pub cause: Option<String>,
    pub fix: Option<String>,
    pub is_deprecated: bool,
    /// Written as a comment beside it.
    pub remarks: Vec<String>,
}

impl DraftedError {
    pub fn has_status(&self) -> bool {
        !self.statuses.is_empty()
    }

    /// Takes from `other` what is not yet known.
    pub fn complete_with(&mut self, other: Self) {
        if !self.has_status() {
            self.statuses = other.statuses;
        }
        self.retryable = self.retryable.or(other.retryable);
        self.title = self.title.take().or(other.title);
        self.description = self.description.take().or(other.description);
        self.example = self.example.take().or(other.example);
        self.cause = self.cause.take().or(other.cause);
        self.fix = self.fix.take().or(other.fix);
        self.is_deprecated |= other.is_deprecated;
    }
}
