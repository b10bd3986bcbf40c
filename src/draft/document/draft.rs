//! What `init` has gathered from specs and error pages.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use indexmap::IndexMap;

use crate::model::catalog::{Envelope, Field, Retry, Slug, SlugCase};
use crate::model::http::{Status, StatusKey};
use crate::model::listing::Advice;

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
    /// What pages say of statuses. No two have the same codes.
    pub advice: Vec<DraftedAdvice>,
    pub sources: Vec<DraftedSource>,
}

#[derive(Clone, Debug)]
pub struct DraftedSource {
    /// Relative to the catalog.
    pub files: Vec<String>,
    pub pattern: Option<String>,
    pub case: Option<SlugCase>,
}

#[derive(Clone, Debug)]
pub struct DraftedAdvice {
    pub codes: RangeInclusive<u16>,
    pub advice: Advice,
    pub retry: Retry,
}

impl Draft {
    /// The slug in a value that may be written in the envelope's `slug_format`.
    pub fn slug_in(&self, value: &str) -> Slug {
        Slug::new(self.envelope.slug_format.extract(value).unwrap_or(value))
    }

    /// For errors that were added before the `slug_format` was known.
    pub fn remove_slug_format(&mut self) {
        for (written, error) in std::mem::take(&mut self.errors) {
            let slug = self.slug_in(written.as_str());
            self.errors.entry(slug).or_default().complete_with(error);
        }
    }

    /// Of two pieces of advice for the same statuses, the first stays.
    pub fn add_advice(&mut self, advice: DraftedAdvice) {
        match self
            .advice
            .iter_mut()
            .find(|known| known.codes == advice.codes)
        {
            None => self.advice.push(advice),
            Some(known) if known.advice == advice.advice && known.retry == Retry::default() => {
                *known = advice
            }
            Some(_) => {}
        }
    }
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
    /// What its texts suggest, as in "Wait and retry". It is used only where no status answers.
    pub hinted_retryable: Option<bool>,
    pub retry: Retry,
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

    /// Those that it has, each with its key in a catalog.
    pub fn texts(&self) -> Vec<(&'static str, &str)> {
        let texts = [
            ("title", &self.title),
            ("description", &self.description),
            ("example", &self.example),
            ("cause", &self.cause),
            ("fix", &self.fix),
        ];
        texts
            .into_iter()
            .filter_map(|(key, text)| Some((key, text.as_deref()?)))
            .collect()
    }

    /// Takes from `other` what is not yet known.
    pub fn complete_with(&mut self, other: Self) {
        if !self.has_status() {
            self.statuses = other.statuses;
        }
        self.retryable = self.retryable.or(other.retryable);
        self.hinted_retryable = self.hinted_retryable.or(other.hinted_retryable);
        if self.retry == Retry::default() {
            self.retry = other.retry;
        }
        self.title = self.title.take().or(other.title);
        self.description = self.description.take().or(other.description);
        self.example = self.example.take().or(other.example);
        self.cause = self.cause.take().or(other.cause);
        self.fix = self.fix.take().or(other.fix);
        self.is_deprecated |= other.is_deprecated;
        self.remarks.extend(other.remarks);
    }
}
