//! A catalog in the making, as `init` gathers it from specs and error pages.

mod policy;
mod write;

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::model::catalog::{Catalog, Envelope, Slug};
use crate::model::http::Status;
use crate::text::source::Source;
use crate::text::syntax::Document;

#[derive(Clone, Debug, Default)]
pub struct DraftError {
    /// Empty where no source gives one.
    pub statuses: Vec<Status>,
    pub retryable: Option<bool>,
    pub title: Option<String>,
    pub description: Option<String>,
    pub example: Option<String>,
    pub cause: Option<String>,
    pub fix: Option<String>,
    pub is_deprecated: bool,
    /// For a comment beside it.
    pub remarks: Vec<String>,
}

impl DraftError {
    /// Takes from `other` what is not yet known.
    pub fn complete_with(&mut self, other: Self) {
        if self.statuses.is_empty() {
            self.statuses = other.statuses;
        }
        let texts = [
            &mut self.title,
            &mut self.description,
            &mut self.example,
            &mut self.cause,
            &mut self.fix,
        ];
        for (own, theirs) in texts.into_iter().zip([
            other.title,
            other.description,
            other.example,
            other.cause,
            other.fix,
        ]) {
            *own = own.take().or(theirs);
        }
        self.retryable = self.retryable.or(other.retryable);
        self.is_deprecated |= other.is_deprecated;
    }
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub envelope: Envelope,
    pub envelope_remarks: Vec<String>,
    pub oauth_paths: Vec<String>,
    pub errors: IndexMap<Slug, DraftError>,
    /// The statuses that the specs declare.
    pub statuses: BTreeSet<Status>,
    /// Those that always come with Retry-After.
    pub retry_after_statuses: BTreeSet<Status>,
}

impl Draft {
    /// Only its envelopes.
    pub fn to_catalog(&self) -> Option<Catalog> {
        Catalog::read(Document::parse(Source::detached(self.envelopes_to_yaml())).ok()?).ok()
    }
}
