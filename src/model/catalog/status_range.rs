//! The statuses that a key under `statuses` stands for.

use std::ops::RangeInclusive;

use super::policy::{ALL_ERRORS, codes_under};
use crate::model::http::{Status, StatusKey};

/// The status codes of `429`, `400-422` or `4XX`. `None` unless they are all errors.
pub fn parse_status_range(text: &str) -> Option<RangeInclusive<u16>> {
    let range = match text.split_once('-') {
        Some((first, last)) => {
            Status::parse(first.trim())?.code()..=Status::parse(last.trim())?.code()
        }
        None => match StatusKey::parse(text)? {
            StatusKey::Default => return None,
            key => codes_under(key),
        },
    };
    if range.is_empty() || range.start() < ALL_ERRORS.start() {
        return None;
    }
    Some(range)
}
