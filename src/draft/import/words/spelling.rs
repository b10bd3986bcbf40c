//! Judges by its spelling whether a word is a slug, and of which kind.

use indexmap::IndexMap;

use super::cell::{is_token, unquoted};
use super::pattern::Pattern;
use crate::model::http::StatusKey;

const SHORTEST_SLUG: usize = 3;

/// Words that appear alone on pages and are no slugs.
#[rustfmt::skip]
const COMMON_WORDS: &[&str] = &[
    "api", "http", "https", "json", "xml", "rest", "sdk", "faq", "url", "get", "post", "put",
    "patch", "delete", "note", "warning", "tip", "info", "error", "errors", "example", "examples",
    "curl", "bash", "shell", "python", "javascript", "typescript", "ruby", "java", "node",
    "node.js", "php", "copy", "true", "false", "null", "none", "yes", "n/a", "oauth", "github",
    "graphql", "powershell", "grpc", "openapi", "websocket",
];

/// Other things that are spelled like slugs.
static LOOKALIKE: Pattern = Pattern::new(concat!(
    // A header: `x-request-id`, `Retry-After`.
    r"^(?i:x-)|^[A-Z][a-z]+(-[A-Z][A-Za-z]*)+$",
    // A host or a file.
    r"|\.(com|org|io|net|dev|json|ya?ml|html|md|go|py|[jt]s|rs|java)$",
    // A version, a standard, or a range of codes such as `AUTH_1xx`.
    r"|^v\d|^(?:RFC|ISO)-?\d|[\d_-](?:xx+|XXX+)$",
));

/// A problem's type, where any other path is an endpoint.
static RELATIVE_TYPE: Pattern = Pattern::new(r"^/(?:errors?|problems?|probs)[/#]\w");

static NUMBER: Pattern = Pattern::new(r"^-?[0-9]+(?:[._-][0-9]+)*$|^0x[0-9A-Fa-f]+$");
static NUMBERED: Pattern = Pattern::new(r"^(?:[A-Za-z]+[._-]?){1,3}[0-9]{2}[0-9._-]*$");

/// The slugs of one API nearly always share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// `40012`
    Number,
    /// `AUTH-012`
    Numbered,
    Lower,
    Upper,
    Mixed,
}

impl Style {
    pub fn of(word: &str) -> Self {
        // Only the end of a URL tells.
        let word = word.rsplit(['/', '#']).next().unwrap_or(word);
        if NUMBER.is_match(word) {
            Self::Number
        } else if NUMBERED.is_match(word) {
            Self::Numbered
        } else if !word.contains(char::is_uppercase) {
            Self::Lower
        } else if word.contains(char::is_lowercase) {
            Self::Mixed
        } else {
            Self::Upper
        }
    }

    /// Whether one API could well have both: `conflict` is in camelCase too.
    pub fn goes_with(self, other: Self) -> bool {
        let are_both_in = |styles: [Self; 2]| styles.contains(&self) && styles.contains(&other);
        self == other
            || are_both_in([Self::Lower, Self::Mixed])
            || are_both_in([Self::Upper, Self::Numbered])
    }

    /// The most common one. Of equals, the first.
    pub fn usual<'w>(words: impl IntoIterator<Item = &'w str>) -> Option<Self> {
        let mut counts: IndexMap<Self, usize> = IndexMap::new();
        for word in words {
            *counts.entry(Self::of(word)).or_default() += 1;
        }
        let (style, _) = counts.into_iter().rev().max_by_key(|(_, count)| *count)?;
        Some(style)
    }
}

/// Whether it is spelled as a name in code, and as nothing else that pages often mention.
pub fn could_be_name(word: &str) -> bool {
    is_token(word)
        && word.is_ascii()
        && word.contains(char::is_alphabetic)
        && (!word.starts_with('/') || RELATIVE_TYPE.is_match(word))
        && word.len() >= SHORTEST_SLUG
        && !LOOKALIKE.is_match(word)
        && !COMMON_WORDS.contains(&word.to_lowercase().as_str())
        && StatusKey::parse(word).is_none_or(|key| key == StatusKey::Default)
}

/// Whether no ordinary word is spelled so: true of `not_found`, but not of `conflict`.
pub fn is_distinctive(word: &str) -> bool {
    let word = unquoted(word);
    if !could_be_name(word) {
        return false;
    }
    let is_joined = word.contains(['_', '-', '.']);
    match Style::of(word) {
        Style::Number | Style::Numbered => true,
        Style::Lower => is_joined || (word.contains('/') && word.contains(['_', '-'])),
        Style::Upper => is_joined || word.contains(|c: char| c.is_ascii_digit()),
        // A hyphen is not enough: "Built-in" is an ordinary word.
        Style::Mixed => word.contains(['_', '.']) || is_camel_case(word),
    }
}

/// Such as "Unauthorized" or "Overview".
pub fn is_capitalised_word(word: &str) -> bool {
    Style::of(word) == Style::Mixed && !is_distinctive(word)
}

fn is_camel_case(word: &str) -> bool {
    let mut neighbours = word.chars().zip(word.chars().skip(1));
    neighbours.any(|(first, second)| first.is_lowercase() && second.is_uppercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joined_words_are_distinctive_and_single_ones_are_not() {
        for word in [
            "not_found",
            "not-found",
            "E1001",
            "NotFound",
            "Auth.Expired",
        ] {
            assert!(is_distinctive(word), "{word}");
        }
        for word in ["conflict", "CONFLICT", "Conflict", "Built-in", "read/write"] {
            assert!(could_be_name(word) && !is_distinctive(word), "{word}");
        }
    }

    #[test]
    fn headers_hosts_and_common_words_are_no_names() {
        let words =
            "Retry-After x-trace example.com v2.1 JSON id 404 4xx AUTH_1xx RFC7807 错误代码";
        for word in words.split(' ') {
            assert!(!could_be_name(word), "{word}");
        }
    }

    #[test]
    fn a_style_goes_by_letter_case_and_digits() {
        let expected_by_word = [
            ("-32600", Style::Number),
            ("AUTH-012", Style::Numbered),
            ("UPSTREAM_5XX", Style::Upper),
            ("https://Example.com/errors#gone", Style::Lower),
            ("notFound", Style::Mixed),
        ];
        for (word, expected) in expected_by_word {
            assert_eq!(Style::of(word), expected, "{word}");
        }
    }
}
