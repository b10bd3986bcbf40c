//! Judges the words of a table or a list: which are codes, and which announce them.

use crate::model::http::Status;
use crate::text::words::fold;

const LONGEST_CODE: usize = 200;

/// Parts of the names that APIs give to errors.
#[rustfmt::skip]
const ERROR_WORDS: &[&str] = &[
    "already", "bad", "cannot", "conflict", "denied", "disabled", "duplicate", "err", "exceed",
    "exception", "expired", "fail", "forbidden", "insufficient", "internal", "invalid", "limit",
    "locked", "malformed", "mismatch", "missing", "nosuch", "not", "required", "throttl", "timeout",
    "too", "unauth", "unavailable", "unknown", "unsupported", "validation",
];

/// A lead-in with one of these announces names that are spelled like codes, and are none.
const OTHER_NAMES: [&str; 9] = [
    "fields",
    "parameters",
    "params",
    "headers",
    "scopes",
    "permissions",
    "properties",
    "roles",
    "states",
];

#[derive(Clone, Debug, PartialEq)]
pub struct ListedCode {
    pub code: String,
    /// Those that its own row gives. Often there are none.
    pub statuses: Vec<Status>,
}

pub fn sounds_like_error(code: &str) -> bool {
    let folded = fold(code);
    ERROR_WORDS.iter().any(|word| folded.contains(word))
}

/// Without the backticks, quotes, brackets and emphasis around it.
pub fn bare(text: &str) -> &str {
    text.trim_matches(['`', '*', '"', '\'', '[', ']', '“', '”', ' ', '\t'])
}

/// Whether it is one word, number or URL.
pub fn is_token(text: &str) -> bool {
    text.len() <= LONGEST_CODE
        && text.contains(char::is_alphanumeric)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.:/#".contains(c))
        && !text.ends_with(['.', ':'])
        && !matches!(text, "4xx" | "4XX" | "5xx" | "5XX")
}

pub fn is_number(text: &str) -> bool {
    text.parse::<i64>().is_ok()
}

/// Whether no ordinary word is spelled so: true of `not_found` and `NotFound`, but not of `Gone`.
pub fn is_distinctive(word: &str) -> bool {
    if !is_token(word) || !word.starts_with(char::is_alphabetic) || is_header_name(word) {
        return false;
    }
    let mut neighbours = word.chars().zip(word.chars().skip(1));
    let has_hump = neighbours.any(|(first, second)| first.is_lowercase() && second.is_uppercase());
    let is_capitals = word.len() > 4 && !word.contains(char::is_lowercase);
    let is_kebab = word.contains('-') && !word.starts_with(char::is_uppercase);
    has_hump
        || is_capitals
        || is_kebab
        || word.contains(['_', '.'])
        || word.contains(char::is_numeric)
}

fn is_header_name(word: &str) -> bool {
    word.starts_with("X-") || word.starts_with("x-")
}

/// The 404 of `404`, `404 Not Found` and `HTTP 404`.
pub fn leading_status(text: &str) -> Option<Status> {
    let text = bare(text).trim_start_matches("HTTP ");
    let first_word = text
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()?;
    Status::parse(first_word)
}

pub fn error_statuses_in(text: &str) -> Vec<Status> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words
        .filter_map(Status::parse)
        .filter(|status| status.is_error())
        .collect()
}

pub fn announces_errors(line: &str) -> bool {
    let line = line.to_lowercase();
    ["error", "status code", "response code"]
        .iter()
        .any(|words| line.contains(words))
}

pub fn announces_codes(line: &str) -> bool {
    let line = line.to_lowercase();
    line.contains("code") && !line.contains("status code") && !line.contains("response code")
}

pub fn announces_other_names(line: &str) -> bool {
    let lower = line.to_lowercase();
    !announces_codes(line) && OTHER_NAMES.iter().any(|word| lower.contains(word))
}
