//! Slugs: their spelling, and how a body writes them.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use super::grammar;
use crate::model::config::ConfigReader;
use crate::text::syntax::Node;

pub const CASE_NAMES: &[&str] = &[
    "snake_case",
    "UPPER_SNAKE_CASE",
    "kebab-case",
    "camelCase",
    "PascalCase",
];
const PLACEHOLDER: &str = "{slug}";

/// The stable name of an error. An integer code is kept as its digits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slug(Arc<str>);

impl Slug {
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_integer(&self) -> bool {
        self.0
            .parse::<i64>()
            .is_ok_and(|number| number.to_string() == *self.0)
    }
}

impl Borrow<str> for Slug {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Slug {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What stands around the slug in a body, as in `https://example.com/errors#{slug}`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SlugFormat {
    pub prefix: String,
    pub suffix: String,
}

impl SlugFormat {
    pub(super) fn read(reader: &mut ConfigReader, node: Node<'_>) -> Option<Self> {
        let parts = node
            .text()
            .split_once(PLACEHOLDER)
            .filter(|(_, suffix)| !suffix.contains(PLACEHOLDER));
        if parts.is_none() {
            reader.reject(
                node,
                "`slug_format` must hold `{slug}` exactly once",
                "Write it in quotes, as in \"https://example.com/errors#{slug}\".",
            );
        }
        parts.map(|(prefix, suffix)| Self {
            prefix: prefix.to_owned(),
            suffix: suffix.to_owned(),
        })
    }

    /// The slug in a field's value, if the value fits.
    pub fn extract<'t>(&self, value: &'t str) -> Option<&'t str> {
        value
            .strip_prefix(&self.prefix)?
            .strip_suffix(&self.suffix)
            .filter(|slug| !slug.is_empty())
    }

    pub fn apply(&self, slug: &str) -> String {
        format!("{}{slug}{}", self.prefix, self.suffix)
    }

    pub fn is_plain(&self) -> bool {
        self.prefix.is_empty() && self.suffix.is_empty()
    }
}

impl fmt::Display for SlugFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.apply(PLACEHOLDER))
    }
}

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
        whole: regex::Regex,
    },
}

impl SlugCase {
    /// In the order of `CASE_NAMES`.
    pub const NAMED: [Self; 5] = [
        Self::Snake,
        Self::UpperSnake,
        Self::Kebab,
        Self::Camel,
        Self::Pascal,
    ];

    pub(super) fn read(reader: &mut ConfigReader, node: Node<'_>) -> Option<Self> {
        if !node.is_map() {
            return Self::NAMED
                .into_iter()
                .nth(reader.word(node, "slug case", CASE_NAMES)?);
        }
        reader.section(node, &grammar::CASE_PATTERN);
        let written = reader.text_of(node, "pattern")?;
        let compile = |pattern: &str| {
            regex::RegexBuilder::new(pattern)
                .size_limit(1 << 20)
                .build()
        };
        match compile(&written).and_then(|_| compile(&format!("^(?:{written})$"))) {
            Ok(whole) => Some(Self::Pattern { written, whole }),
            Err(error) => {
                let error = error.to_string();
                let cause = error
                    .lines()
                    .last()
                    .unwrap_or_default()
                    .trim_start_matches("error: ");
                let help = "Correct the pattern. Look-around and backreferences are not supported.";
                reader.reject(
                    node.get("pattern")?,
                    format!("the pattern is not a usable regular expression: {cause}"),
                    help,
                );
                None
            }
        }
    }

    pub fn accepts(&self, slug: &Slug) -> bool {
        let text = slug.as_str();
        let separated = |separator: char, wrong_case: fn(char) -> bool| {
            text.split(separator).all(|word| {
                !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() && !wrong_case(c))
            })
        };
        let joined = |wrong_start: fn(char) -> bool| {
            text.chars().all(char::is_alphanumeric) && !text.starts_with(wrong_start)
        };
        match self {
            Self::Snake => separated('_', char::is_uppercase),
            Self::UpperSnake => separated('_', char::is_lowercase),
            Self::Kebab => separated('-', char::is_uppercase),
            Self::Camel => joined(char::is_uppercase),
            Self::Pascal => joined(char::is_lowercase),
            Self::Pattern { whole, .. } => whole.is_match(text),
        }
    }

    /// The slug respelled in this case.
    pub fn respell(&self, slug: &Slug) -> Option<String> {
        use heck::{
            ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase,
        };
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

    pub fn name(&self) -> &str {
        match self {
            Self::Snake => CASE_NAMES[0],
            Self::UpperSnake => CASE_NAMES[1],
            Self::Kebab => CASE_NAMES[2],
            Self::Camel => CASE_NAMES[3],
            Self::Pascal => CASE_NAMES[4],
            Self::Pattern { written, .. } => written,
        }
    }
}
