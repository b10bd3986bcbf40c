//! How slugs must be spelled: `slug_case`.

use heck::{ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use regex::{Regex, RegexBuilder};

use super::slug::Slug;

/// The most memory that a compiled pattern may take, in bytes.
const PATTERN_SIZE_LIMIT: usize = 1 << 20;

const SNAKE: &str = "snake_case";
const UPPER_SNAKE: &str = "UPPER_SNAKE_CASE";
const KEBAB: &str = "kebab-case";
const CAMEL: &str = "camelCase";
const PASCAL: &str = "PascalCase";

#[derive(Clone, Debug)]
pub enum SlugCase {
    Snake,
    UpperSnake,
    Kebab,
    Camel,
    Pascal,
    /// The `regex` crate matches in linear time, so no pattern can hang a run.
    Pattern {
        written: String,
        /// The pattern, anchored at both ends.
        whole: Regex,
    },
}

impl SlugCase {
    /// The spellings that a catalog can choose by name.
    pub const NAMED: [Self; 5] = [
        Self::Snake,
        Self::UpperSnake,
        Self::Kebab,
        Self::Camel,
        Self::Pascal,
    ];

    /// In the order of `NAMED`.
    pub const NAMES: &[&str] = &[SNAKE, UPPER_SNAKE, KEBAB, CAMEL, PASCAL];

    pub(super) fn from_pattern(written: String) -> Result<Self, regex::Error> {
        // Compiled alone first: `a)(b` is wrong, but would pass inside the group that anchors it.
        compile(&written)?;
        let whole = compile(&format!("^(?:{written})$"))?;
        Ok(Self::Pattern { written, whole })
    }

    /// Its name in a catalog, or the pattern as written.
    pub fn name(&self) -> &str {
        match self {
            Self::Snake => SNAKE,
            Self::UpperSnake => UPPER_SNAKE,
            Self::Kebab => KEBAB,
            Self::Camel => CAMEL,
            Self::Pascal => PASCAL,
            Self::Pattern { written, .. } => written,
        }
    }

    /// Digits, and letters that are neither upper nor lower case, pass in every named spelling.
    pub fn accepts(&self, slug: &Slug) -> bool {
        let text = slug.as_str();
        match self {
            Self::Snake => is_words_joined_by('_', text) && !text.contains(char::is_uppercase),
            Self::UpperSnake => is_words_joined_by('_', text) && !text.contains(char::is_lowercase),
            Self::Kebab => is_words_joined_by('-', text) && !text.contains(char::is_uppercase),
            Self::Camel => is_alphanumeric(text) && !text.starts_with(char::is_uppercase),
            Self::Pascal => is_alphanumeric(text) && !text.starts_with(char::is_lowercase),
            Self::Pattern { whole, .. } => whole.is_match(text),
        }
    }

    /// The slug in this spelling. A pattern cannot tell what that would be.
    pub fn respell(&self, slug: &Slug) -> Option<String> {
        let text = slug.as_str();
        match self {
            Self::Snake => Some(text.to_snake_case()),
            Self::UpperSnake => Some(text.to_shouty_snake_case()),
            Self::Kebab => Some(text.to_kebab_case()),
            Self::Camel => Some(text.to_lower_camel_case()),
            Self::Pascal => Some(text.to_upper_camel_case()),
            Self::Pattern { .. } => None,
        }
    }
}

fn compile(pattern: &str) -> Result<Regex, regex::Error> {
    RegexBuilder::new(pattern)
        .size_limit(PATTERN_SIZE_LIMIT)
        .build()
}

fn is_words_joined_by(separator: char, text: &str) -> bool {
    text.split(separator)
        .all(|word| !word.is_empty() && is_alphanumeric(word))
}

fn is_alphanumeric(text: &str) -> bool {
    text.chars().all(char::is_alphanumeric)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_in_the_order_of_the_spellings() {
        let spellings = SlugCase::NAMED;
        assert_eq!(spellings.each_ref().map(SlugCase::name), SlugCase::NAMES);
    }

    #[test]
    fn a_slug_is_accepted_by_every_spelling_that_it_does_not_contradict() {
        for (slug, expected) in [
            ("not_found", &[SNAKE][..]),
            ("HTTP_404", &[UPPER_SNAKE]),
            ("not-found", &[KEBAB]),
            ("notFound", &[CAMEL]),
            ("NotFound", &[PASCAL]),
            ("gone", &[SNAKE, KEBAB, CAMEL]),
            ("ÉCHEC", &[UPPER_SNAKE, PASCAL]),
            ("404", SlugCase::NAMES),
            ("not__found", &[]),
            ("_gone", &[]),
            ("not.found", &[]),
        ] {
            let spellings = SlugCase::NAMED;
            let accepting: Vec<&str> = spellings
                .iter()
                .filter(|spelling| spelling.accepts(&Slug::new(slug)))
                .map(SlugCase::name)
                .collect();
            assert_eq!(accepting, expected, "{slug}");
        }
    }

    #[test]
    fn a_slug_is_respelled_word_by_word() {
        let slug = Slug::new("HTTPTimed-out");
        assert_eq!(
            SlugCase::NAMED.map(|spelling| spelling.respell(&slug).unwrap()),
            [
                "http_timed_out",
                "HTTP_TIMED_OUT",
                "http-timed-out",
                "httpTimedOut",
                "HttpTimedOut"
            ]
        );
    }

    #[test]
    fn a_pattern_must_match_the_whole_slug() {
        let pattern = SlugCase::from_pattern(r"E\d+|gone".to_owned()).unwrap();
        for (slug, expected) in [
            ("E42", true),
            ("gone", true),
            ("E42x", false),
            ("bygone", false),
        ] {
            assert_eq!(pattern.accepts(&Slug::new(slug)), expected, "{slug}");
        }
    }

    #[test]
    fn a_pattern_cannot_close_the_group_that_anchors_it() {
        let pattern = SlugCase::from_pattern("a)(b".to_owned());
        assert!(pattern.is_err(), "{pattern:?}");
    }
}
