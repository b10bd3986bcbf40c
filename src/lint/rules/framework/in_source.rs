//! What a violation needs if it is about a source, whose files have no nodes.

use std::ops::RangeInclusive;

use crate::model::http::Status;
use crate::model::sources::{HeldAdvice, Mention, TextPlace};

/// What a source says wrongly, and where.
#[derive(Debug)]
pub struct Statement<'a> {
    pub place: TextPlace<'a>,
    /// What is said, such as `403`. Fingerprints and baselines go by it, as by the subjects.
    pub words: String,
    /// The statuses that it is about, for the `status` of an `ignore` entry.
    pub codes: Vec<RangeInclusive<u16>>,
}

impl<'a> Statement<'a> {
    /// That the source lists a slug at all.
    pub fn of_slug(mention: &Mention<'a>) -> Self {
        Self::about(mention.statuses(), mention.place(), "slug")
    }

    pub fn about(statuses: &[Status], place: TextPlace<'a>, words: impl Into<String>) -> Self {
        let codes = statuses.iter().map(|status| status.code()..=status.code());
        Self {
            place,
            words: words.into(),
            codes: codes.collect(),
        }
    }

    pub fn of_advice(ranges: &[&HeldAdvice], place: TextPlace<'a>, words: &str) -> Self {
        Self {
            place,
            words: words.to_owned(),
            codes: ranges.iter().map(|range| range.codes.clone()).collect(),
        }
    }

    pub fn only_status(&self) -> Option<Status> {
        match self.codes.as_slice() {
            [only] if only.len() == 1 => Status::new(*only.start()),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct RelatedText<'a> {
    pub label: String,
    pub place: TextPlace<'a>,
}
