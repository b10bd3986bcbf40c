//! What a short piece of a page is: a slug, statuses, or a yes or a no.

use std::sync::LazyLock;

use regex::Regex;

use crate::model::http::Status;

pub type Pattern = LazyLock<Option<Regex>>;

/// Patterns are fixed, and the tests fail if one does not compile.
macro_rules! pattern {
    ($name:ident, $text:expr) => {
        static $name: $crate::draft::import::cells::Pattern =
            std::sync::LazyLock::new(|| regex::Regex::new($text).ok());
    };
}
pub(super) use pattern;

/// The groups of the first match; one that took no part is empty.
pub fn groups<'t, const N: usize>(pattern: &Pattern, text: &'t str) -> Option<[&'t str; N]> {
    let found = pattern.as_ref()?.captures(text)?;
    Some(std::array::from_fn(|index| {
        found.get(index + 1).map_or("", |group| group.as_str())
    }))
}

pub fn matches(pattern: &Pattern, text: &str) -> bool {
    pattern
        .as_ref()
        .is_some_and(|pattern| pattern.is_match(text))
}

/// Words that stand alone on pages and are no slugs.
const COMMON_WORDS: [&str; 44] = [
    "api",
    "http",
    "https",
    "json",
    "xml",
    "rest",
    "sdk",
    "faq",
    "url",
    "get",
    "post",
    "put",
    "patch",
    "delete",
    "note",
    "warning",
    "tip",
    "info",
    "error",
    "errors",
    "example",
    "examples",
    "curl",
    "bash",
    "shell",
    "python",
    "javascript",
    "typescript",
    "ruby",
    "java",
    "node",
    "node.js",
    "php",
    "copy",
    "true",
    "false",
    "null",
    "none",
    "yes",
    "n/a",
    "oauth",
    "github",
    "graphql",
    "powershell",
];

/// Without the quotes, backticks and spaces around it.
pub fn bare(text: &str) -> &str {
    text.trim()
        .trim_matches(['`', '"', '“', '”', '„', '\''])
        .trim()
}

/// Like `bare` for prose, whose backticks and inner quotes stay.
pub fn prose(text: &str) -> Option<String> {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let text = text
        .strip_prefix('`')
        .and_then(|rest| rest.strip_suffix('`'))
        .filter(|inner| inner.contains(' ') && !inner.contains('`'))
        .unwrap_or(&text);
    let is_quote = |c: char| "\"“”„".contains(c);
    let inner = text
        .strip_prefix(is_quote)
        .and_then(|rest| rest.strip_suffix(is_quote))
        .filter(|inner| !inner.contains(is_quote));
    Some(inner.unwrap_or(text).to_owned()).filter(|text| text.contains(char::is_alphanumeric))
}

/// One word that could be a slug.
pub fn is_token(text: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || "_-.:/#".contains(c);
    text.len() <= 200
        && text.contains(char::is_alphanumeric)
        && text.chars().all(is_part)
        && !text.ends_with(['.', ':'])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Lower,
    Upper,
    Mixed,
}

/// How a word is spelled, and whether that alone shows it to be no ordinary word. `None` if it cannot be a slug.
pub fn style(word: &str) -> Option<(Style, bool)> {
    pattern!(
        HEADER_OR_HOST,
        r"^(?i:x-)|^[A-Z][a-z]+(-[A-Z][A-Za-z]*)+$|\.(com|org|io|net|dev|json|ya?ml|html|md)$|^/|^v\d"
    );
    if !is_token(word)
        || !word.starts_with(char::is_alphabetic)
        || word.len() < 3
        || matches(&HEADER_OR_HOST, word)
        || COMMON_WORDS.contains(&word.to_lowercase().as_str())
    {
        return None;
    }
    let is_joined = word.contains(['_', '-', '.']) || word.contains("://");
    let humps = word
        .chars()
        .zip(word.chars().skip(1))
        .filter(|(a, b)| a.is_lowercase() && b.is_uppercase())
        .count();
    Some(
        match (
            word.contains(char::is_uppercase),
            word.contains(char::is_lowercase),
        ) {
            (false, _) => (Style::Lower, is_joined),
            (true, false) => (
                Style::Upper,
                is_joined || word.contains(|c: char| c.is_ascii_digit()),
            ),
            (true, true) => (Style::Mixed, word.contains(['_', '.']) || humps > 0),
        },
    )
}

/// Every three-digit status in a cell, such as `400 / 422` or `404 Not Found`.
pub fn statuses(text: &str) -> Vec<Status> {
    pattern!(RANGE, r"^\D*([45]\d\d)\s*(?:-|–|to)\s*([45]\d\d)\b");
    let range = groups(&RANGE, text)
        .and_then(|[first, last]| Some(Status::parse(first)?..=Status::parse(last)?));
    let mut statuses: Vec<Status> = match range {
        // A wide range is a class, and gives no error its status.
        Some(range) => Some(
            Status::errors()
                .filter(|status| range.contains(status))
                .collect::<Vec<_>>(),
        )
        .filter(|all| all.len() <= 5)
        .unwrap_or_default(),
        None => text
            .split(|c: char| !c.is_alphanumeric())
            .filter_map(Status::parse)
            .collect(),
    };
    statuses.sort();
    statuses.dedup();
    statuses
}

/// The statuses that a heading gives to what follows it: `404 Not Found`, `502 / 503`, `Conflict (409)`.
pub fn heading_statuses(text: &str) -> Option<Vec<Status>> {
    pattern!(
        LEADING,
        r"(?i)^(?:(?:http|status|error|errors|code)[ :]+)*([1-5](?:\d\d|xx)(?:\s*(?:[/,&–-]|and|or|, and|, or)\s*[1-5]\d\d)*)(?:$|[\s:.—–-]+(?:[^.→|]|\.\w)*$)"
    );
    pattern!(
        TRAILING,
        r"(?i)^[^.→|]*?(?:[(\[]|\s[—–-]\s|:\s)\s*(?:http |status )?([1-5]\d\d(?:\s*(?:[/,&]|and|or)\s*[1-5]\d\d)*)(?: [A-Za-z ]+)?[)\]]?$"
    );
    let [codes] = groups(&LEADING, bare(text))
        .or_else(|| groups(&TRAILING, bare(text)))
        .filter(|_| text.chars().count() <= 80)?;
    Some(
        statuses(codes)
            .into_iter()
            .filter(|status| status.is_error())
            .collect(),
    )
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    let text = bare(text)
        .to_lowercase()
        .replace("do not", "no")
        .replace("non-", "no ");
    match text
        .split(|c: char| c.is_whitespace() || ",.;:(\u{fe0f}".contains(c))
        .next()?
    {
        "yes" | "y" | "true" | "1" | "✓" | "✔" | "✅" | "retry" | "retryable" | "ja" | "wahr"
        | "oui" | "vrai" => Some(true),
        "no" | "n" | "false" | "0" | "✗" | "✘" | "❌" | "never" | "not" | "don't" | "don’t"
        | "nein" | "falsch" | "non" | "faux" => Some(false),
        _ => None,
    }
}
