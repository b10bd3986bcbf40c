//! Slugs, and how a body writes them.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

/// What stands for the slug in a `slug_format`.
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

    /// Whether it can be written as a number without changing its text, which `007` cannot.
    pub fn is_integer(&self) -> bool {
        self.0
            .parse::<i64>()
            .is_ok_and(|number| number.to_string() == self.as_str())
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

/// The text around the slug in a body, as in `https://example.com/errors#{slug}`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SlugFormat {
    pub prefix: String,
    pub suffix: String,
}

impl SlugFormat {
    /// `None` unless the text has `{slug}` exactly once.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (prefix, suffix) = text.split_once(PLACEHOLDER)?;
        if suffix.contains(PLACEHOLDER) {
            return None;
        }
        Some(Self {
            prefix: prefix.to_owned(),
            suffix: suffix.to_owned(),
        })
    }

    /// The slug in a field's value, if the value has this format.
    pub fn extract<'t>(&self, value: &'t str) -> Option<&'t str> {
        value
            .strip_prefix(&self.prefix)?
            .strip_suffix(&self.suffix)
            .filter(|slug| !slug.is_empty())
    }

    /// The field's value for this slug.
    pub fn apply(&self, slug: &str) -> String {
        format!("{}{slug}{}", self.prefix, self.suffix)
    }

    /// Whether the field holds the slug and nothing else.
    pub fn is_plain(&self) -> bool {
        self.prefix.is_empty() && self.suffix.is_empty()
    }
}

impl fmt::Display for SlugFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.apply(PLACEHOLDER))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slug_is_an_integer_only_if_a_number_keeps_its_text() {
        for (text, expected) in [
            ("404", true),
            ("-32600", true),
            ("007", false),
            ("+7", false),
            ("1.0", false),
            ("99999999999999999999", false),
        ] {
            assert_eq!(Slug::new(text).is_integer(), expected, "{text}");
        }
    }

    #[test]
    fn a_format_has_its_placeholder_exactly_once() {
        assert_eq!(SlugFormat::parse("{slug}"), Some(SlugFormat::default()));
        assert_eq!(SlugFormat::parse("urn:error"), None);
        assert_eq!(SlugFormat::parse("{slug}/{slug}"), None);
    }

    #[test]
    fn a_format_extracts_what_it_applies() {
        let format = SlugFormat::parse("/errors/{slug}/").unwrap();
        assert_eq!(format.to_string(), "/errors/{slug}/");
        assert_eq!(format.apply("gone"), "/errors/gone/");
        assert_eq!(format.extract("/errors/gone/"), Some("gone"));
        for other in ["gone", "/errors/gone", "/errors//", "/errors/"] {
            assert_eq!(format.extract(other), None, "{other}");
        }
    }
}
