//! Judges by its spelling whether a word is a slug.

use super::cell::{is_token, unquoted};
use super::pattern::Pattern;

const SHORTEST_SLUG: usize = 3;

/// Words that appear alone on pages and are no slugs.
#[rustfmt::skip]
const COMMON_WORDS: &[&str] = &[
    "api", "http", "https", "json", "xml", "rest", "sdk", "faq", "url", "get", "post", "put",
    "patch", "delete", "note", "warning", "tip", "info", "error", "errors", "example", "examples",
    "curl", "bash", "shell", "python", "javascript", "typescript", "ruby", "java", "node",
    "node.js", "php", "copy", "true", "false", "null", "none", "yes", "n/a", "oauth", "github",
    "graphql", "powershell",
];

/// Other things that are spelled like slugs.
static LOOKALIKE: Pattern = Pattern::new(concat!(
    // A header: `x-request-id`, `Retry-After`.
    r"^(?i:x-)|^[A-Z][a-z]+(-[A-Z][A-Za-z]*)+$",
    // A host or a file.
    r"|\.(com|org|io|net|dev|json|ya?ml|html|md)$",
    // A path or a version.
    r"|^/|^v\d",
));

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spelling {
    pub letter_case: LetterCase,
    /// Whether no ordinary word is spelled so: true of `not_found`, but not of `conflict`.
    pub is_distinctive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LetterCase {
    Lower,
    Upper,
    Mixed,
}

impl Spelling {
    /// `None` if the word cannot be a slug.
    pub fn of(word: &str) -> Option<Self> {
        if !could_be_slug(word) {
            return None;
        }
        let letter_case = LetterCase::of(word);
        let is_joined = word.contains(['_', '-', '.']) || word.contains("://");
        let is_distinctive = match letter_case {
            LetterCase::Lower => is_joined,
            LetterCase::Upper => is_joined || word.contains(|c: char| c.is_ascii_digit()),
            // A hyphen is not enough: "Built-in" is an ordinary word.
            LetterCase::Mixed => word.contains(['_', '.']) || is_camel_case(word),
        };
        Some(Self {
            letter_case,
            is_distinctive,
        })
    }
}

impl LetterCase {
    fn of(word: &str) -> Self {
        if !word.contains(char::is_uppercase) {
            Self::Lower
        } else if word.contains(char::is_lowercase) {
            Self::Mixed
        } else {
            Self::Upper
        }
    }
}

/// Whether its spelling alone shows it to be a slug. It may be in quotes or backticks.
pub fn is_distinctive_slug(word: &str) -> bool {
    Spelling::of(unquoted(word)).is_some_and(|spelling| spelling.is_distinctive)
}

/// Such as "Unauthorized" or "Overview". A word in backticks never is.
pub fn is_capitalised_word(word: &str) -> bool {
    let Some(spelling) = Spelling::of(word) else {
        return false;
    };
    spelling.letter_case == LetterCase::Mixed && !spelling.is_distinctive
}

fn could_be_slug(word: &str) -> bool {
    is_token(word)
        && word.starts_with(char::is_alphabetic)
        && word.len() >= SHORTEST_SLUG
        && !LOOKALIKE.is_match(word)
        && !COMMON_WORDS.contains(&word.to_lowercase().as_str())
}

fn is_camel_case(word: &str) -> bool {
    let mut neighbours = word.chars().zip(word.chars().skip(1));
    neighbours.any(|(first, second)| first.is_lowercase() && second.is_uppercase())
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    fn is_distinctive(word: &str) -> Option<bool> {
        Some(Spelling::of(word)?.is_distinctive)
    }

    #[test]
    fn joined_words_are_distinctive_and_single_ones_are_not() {
        for word in [
            "not_found",
            "not-found",
            "E1001",
            "NotFound",
            "Auth.Expired",
        ] {
            assert_eq!(is_distinctive(word), Some(true), "{word}");
        }
        for word in ["conflict", "CONFLICT", "Conflict", "Built-in"] {
            assert_eq!(is_distinctive(word), Some(false), "{word}");
        }
    }

    #[test]
    fn headers_hosts_and_common_words_are_no_slugs() {
        for word in [
            "Retry-After",
            "x-trace",
            "example.com",
            "v2.1",
            "JSON",
            "id",
            "404",
        ] {
            assert_eq!(is_distinctive(word), None, "{word}");
        }
    }
}
