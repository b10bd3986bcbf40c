//! The statements of one file. A guess is never among them.

use std::ops::{Range, RangeInclusive};

use crate::model::http::Status;

#[derive(Debug, Default)]
pub struct Listing {
    /// One for each place that lists an error, so a slug may come several times.
    pub errors: Vec<ListedError>,
    pub status_advice: Vec<StatusAdvice>,
}

/// A value, and the bytes of the file that state it.
#[derive(Clone, Debug, PartialEq)]
pub struct Stated<T> {
    pub value: T,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct ListedError {
    /// It may be written in the catalog's `slug_format`.
    pub slug: Stated<String>,
    pub statuses: Option<Stated<StatedStatuses>>,
    /// An answer for this very error. One for its status is a `StatusAdvice`.
    pub retryable: Option<Stated<bool>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatedStatuses {
    /// The error is sent with each of these, as in its own row: `404, 410`.
    Each(Vec<Status>),
    /// It is sent with at least one of these, as under the heading `502 / 503 / 504` or `5xx`.
    OneOf(Vec<Status>),
}

/// What a page says of a status or a range of them. The narrowest advice for a status holds.
#[derive(Clone, Debug, PartialEq)]
pub struct StatusAdvice {
    pub codes: RangeInclusive<u16>,
    pub advice: Stated<Advice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    Retry,
    DoNotRetry,
    /// Each error says for itself.
    Varies,
    NotEmitted,
}
