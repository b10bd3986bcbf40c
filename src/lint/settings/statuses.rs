//! What the `status` of an `ignore` entry is made of, and what it is compared with.

use std::ops::RangeInclusive;

use crate::model::catalog::{codes_under, parse_status_range};
use crate::model::http::StatusKey;

#[derive(Clone, Debug, PartialEq)]
pub enum Statuses {
    /// Such as `404`, `4XX` or `400-422`.
    Codes(RangeInclusive<u16>),
    /// The response whose key is `default`.
    Default,
}

impl Statuses {
    pub fn parse(text: &str) -> Option<Self> {
        if StatusKey::parse(text) == Some(StatusKey::Default) {
            return Some(Self::Default);
        }
        parse_status_range(text).map(Self::Codes)
    }

    /// `4XX` includes 404, but not the reverse. Only `400-599` is wide enough for `default`.
    pub fn includes(&self, other: &Self) -> bool {
        let Self::Codes(own) = self else {
            return *other == Self::Default;
        };
        let codes = match other {
            Self::Codes(codes) => codes.clone(),
            Self::Default => codes_under(StatusKey::Default),
        };
        own.contains(codes.start()) && own.contains(codes.end())
    }
}

impl From<StatusKey> for Statuses {
    fn from(key: StatusKey) -> Self {
        match key {
            StatusKey::Default => Self::Default,
            key => Self::Codes(codes_under(key)),
        }
    }
}
