//! What the catalog says of each status, and which entry wins where several cover one.

use std::ops::RangeInclusive;

use super::envelope::{Envelope, OtherEnvelope};
use super::field::Field;
use super::place::{CatalogPlace, Placed};
use super::retry::{Retry, RetryAnswer};
use crate::model::http::{HeaderName, Status, StatusKey};

const CLIENT_ERRORS: RangeInclusive<u16> = 400..=499;
const SERVER_ERRORS: RangeInclusive<u16> = 500..=599;
pub(super) const ALL_ERRORS: RangeInclusive<u16> = 400..=599;

/// The entries under `statuses`, in the order of precedence.
///
/// Each setting is looked up by itself: 429 may take `headers` from the entry `429` and
/// `retryable` from the entry `4XX`.
#[derive(Debug, Default)]
pub struct Policies(Vec<Policy>);

impl Policies {
    pub(super) fn new(mut policies: Vec<Policy>) -> Self {
        policies.sort_by_key(Policy::precedence);
        Self(policies)
    }

    pub fn all(&self) -> &[Policy] {
        &self.0
    }

    /// `None` if no entry gives an answer, or the answer is `varies`.
    pub fn retryable(&self, status: Status) -> Option<Placed<bool>> {
        let answer = self.retry_answer(status)?;
        Some(Placed::new(answer.value.as_flag()?, answer.place))
    }

    pub(super) fn retry_answer(&self, status: Status) -> Option<Placed<RetryAnswer>> {
        self.covering(StatusKey::Exact(status))
            .find_map(|policy| policy.retry_answer)
    }

    pub fn retry(&self, status: Status) -> Option<Retry> {
        let retry = self
            .covering(StatusKey::Exact(status))
            .find_map(|policy| policy.retry)?;
        Some(retry.value)
    }

    pub fn headers(&self, key: StatusKey) -> &[Placed<HeaderName>] {
        self.covering(key)
            .find_map(|policy| policy.headers.as_deref())
            .unwrap_or(&[])
    }

    pub fn fields(&self, key: StatusKey) -> &[Field] {
        self.covering(key)
            .find_map(|policy| policy.fields.as_deref())
            .unwrap_or(&[])
    }

    /// What every status under `key` may have in place of the catalog's envelope.
    pub fn other_envelope(&self, key: StatusKey) -> Option<&Placed<OtherEnvelope>> {
        self.covering(key)
            .find_map(|policy| policy.other_envelope.as_ref())
    }

    pub(super) fn other_envelopes_mut(&mut self) -> Vec<&mut Envelope> {
        let mut all = Vec::new();
        for policy in &mut self.0 {
            if let Some(other) = &mut policy.other_envelope
                && let OtherEnvelope::OneOf(envelopes) = &mut other.value
            {
                all.extend(envelopes);
            }
        }
        all
    }

    /// Where the catalog says that no status under `key` is ever sent.
    pub fn never_sent(&self, key: StatusKey) -> Option<CatalogPlace> {
        let place = self.emitted_false_at(key)?;
        if key.exact().is_some() {
            return Some(place);
        }
        // A narrower entry may make an exception for one status of the class.
        for status in Status::errors() {
            if key.covers(status) && self.emitted_false_at(StatusKey::Exact(status)).is_none() {
                return None;
            }
        }
        Some(place)
    }

    fn emitted_false_at(&self, key: StatusKey) -> Option<CatalogPlace> {
        let emitted = self.covering(key).find_map(|policy| policy.emitted)?;
        if emitted.value {
            None
        } else {
            Some(emitted.place)
        }
    }

    /// The entries that apply to every status under `key`, in the order of precedence.
    fn covering(&self, key: StatusKey) -> impl Iterator<Item = &Policy> {
        let codes = codes_under(key);
        self.0.iter().filter(move |policy| {
            policy.range.contains(codes.start()) && policy.range.contains(codes.end())
        })
    }
}

/// One entry under `statuses`. A setting that it does not have is `None`.
#[derive(Clone, Debug)]
pub struct Policy {
    /// The status codes that it is for.
    pub range: RangeInclusive<u16>,
    pub retry_answer: Option<Placed<RetryAnswer>>,
    pub retry: Option<Placed<Retry>>,
    pub headers: Option<Vec<Placed<HeaderName>>>,
    pub fields: Option<Vec<Field>>,
    pub other_envelope: Option<Placed<OtherEnvelope>>,
    /// Whether the API ever sends these statuses.
    pub emitted: Option<Placed<bool>>,
    pub place: CatalogPlace,
}

impl Policy {
    pub fn covers(&self, status: Status) -> bool {
        self.range.contains(&status.code())
    }

    /// The lesser wins. A narrower range beats a wider one, and then a lower one beats a higher one.
    /// Whole classes come last, even after a range that is wider than a class.
    pub(super) fn precedence(&self) -> impl Ord + use<> {
        let start = *self.range.start();
        let width = self.range.end() - start;
        (self.is_for_whole_classes(), width, start)
    }

    fn is_for_whole_classes(&self) -> bool {
        [CLIENT_ERRORS, SERVER_ERRORS, ALL_ERRORS].contains(&self.range)
    }
}

/// The status codes that a key stands for. `default` stands for every error.
pub fn codes_under(key: StatusKey) -> RangeInclusive<u16> {
    match key {
        StatusKey::Exact(status) => status.code()..=status.code(),
        StatusKey::Class(class) => {
            let first = u16::from(class) * 100;
            first..=first + 99
        }
        StatusKey::Default => ALL_ERRORS,
    }
}
