//! What one value of a field looks like.

use crate::model::http::Status;
use crate::model::http::links_to_a_status;
use crate::text::words::fold;

const SHORTEST_HASH: usize = 8;
const SHORTEST_RANDOM_ID: usize = 16;
/// Numbers with more digits are ids or times.
const LONGEST_NUMERIC_CODE: usize = 9;
const MOST_WORDS_OF_A_PHRASE: usize = 5;

/// They say whether the request worked, and not what went wrong.
#[rustfmt::skip]
const OUTCOMES: &[&str] = &[
    "error", "errors", "err", "fail", "failed", "failure", "success", "ok", "ko", "nok", "notok",
    "true", "false", "up", "down", "pass", "warn", "warning", "fatal", "exception", "healthy",
    "unhealthy", "rejected",
];

/// What generators and authors write where they have no value to show.
const PLACEHOLDERS: [&str; 8] = [
    "",
    "string",
    "str",
    "text",
    "null",
    "xxx",
    "example",
    "aboutblank",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueKind {
    /// Such as `not_found`, `E1001` or a URI.
    Name,
    Number,
    /// A few words with spaces between them. It may be a code, or a short message.
    Phrase,
    /// An HTTP status, as a number or as its reason phrase.
    Status,
    Outcome,
    Sentence,
    /// An id or a time.
    Noise,
    /// It says nothing about the field.
    Placeholder,
}

impl ValueKind {
    pub fn of(value: &str) -> Self {
        let value = value.trim();
        let folded = fold(value);
        if PLACEHOLDERS.contains(&folded.as_str()) || value.starts_with(['<', '{', '$']) {
            return Self::Placeholder;
        }
        if OUTCOMES.contains(&folded.as_str()) {
            return Self::Outcome;
        }
        if links_to_a_status(value) {
            return Self::Status;
        }
        if value.parse::<i64>().is_ok() {
            return Self::of_number(value);
        }
        if value.contains(' ') {
            return Self::of_words(value);
        }
        if looks_random(value) || !value.contains(char::is_alphanumeric) {
            return Self::Noise;
        }
        Self::Name
    }

    fn of_number(value: &str) -> Self {
        // A number such as 477 is in the range of statuses, and still none.
        if Status::parse(value)
            .is_some_and(|status| status.reason().is_some() || status.code() == 200)
        {
            Self::Status
        } else if value == "0" {
            Self::Placeholder
        } else if value.len() > LONGEST_NUMERIC_CODE {
            Self::Noise
        } else {
            Self::Number
        }
    }

    fn of_words(value: &str) -> Self {
        // As in `200 OK` and `404 NOT_FOUND`.
        if value.split(' ').next().and_then(Status::parse).is_some() {
            return Self::Status;
        }
        // In lower case, `not found` is a code like its neighbours.
        if is_reason_phrase(value) && value.starts_with(char::is_uppercase) {
            return Self::Status;
        }
        let is_sentence = value.contains(['.', ',', ':', '!', '\''])
            || value.split(' ').count() > MOST_WORDS_OF_A_PHRASE;
        if is_sentence {
            Self::Sentence
        } else {
            Self::Phrase
        }
    }
}

/// Such as `Not Found`, `Unauthorized` and `404 Not Found`.
pub fn is_reason_phrase(value: &str) -> bool {
    let words = value
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .trim();
    Status::errors()
        .filter_map(Status::reason)
        .any(|reason| reason.eq_ignore_ascii_case(words))
}

/// A UUID, a hash or a time.
fn looks_random(value: &str) -> bool {
    let is_short_hash = value.len() >= SHORTEST_HASH
        && value.chars().all(|c| matches!(c, '0'..='9' | 'a'..='f'))
        && value.chars().skip(1).any(char::is_alphabetic);
    let is_long_id = value.len() >= SHORTEST_RANDOM_ID
        && value
            .chars()
            .all(|c| c.is_ascii_hexdigit() || "-:.TZ+".contains(c));
    is_short_hash || is_long_id
}

#[cfg(test)]
mod tests {
    use super::ValueKind;

    #[test]
    fn codes_are_told_from_what_only_looks_like_them() {
        for (value, kind) in [
            ("NOT_FOUND", ValueKind::Name),
            ("-7001", ValueKind::Number),
            ("477", ValueKind::Number),
            ("door open", ValueKind::Phrase),
            ("404", ValueKind::Status),
            ("Not Found", ValueKind::Status),
            ("200 OK", ValueKind::Status),
            (
                "https://tools.ietf.org/html/rfc9110#section-15.5.1",
                ValueKind::Status,
            ),
            ("f3a91c0e", ValueKind::Noise),
            ("FAILURE", ValueKind::Outcome),
            ("That did not work.", ValueKind::Sentence),
            ("4d9d8375-3c56-4925-a3e7-eb137fed17e9", ValueKind::Noise),
            ("<integer>", ValueKind::Placeholder),
        ] {
            assert_eq!(ValueKind::of(value), kind, "{value}");
        }
    }
}
