//! The names of headers.

use std::fmt;

pub const RETRY_AFTER: &str = "Retry-After";

/// A header's name, or a family of names such as `X-RateLimit-*`.
///
/// It keeps its letter case for messages, and ignores it in comparisons.
#[derive(Clone, Debug, Eq)]
pub struct HeaderName(String);

impl HeaderName {
    pub fn new(name: &str) -> Self {
        Self(name.trim().to_owned())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_family(&self) -> bool {
        self.0.contains('*')
    }

    /// Whether `name` is this header, or belongs to this family.
    pub fn matches(&self, name: &str) -> bool {
        let Some((start, end)) = self.0.split_once('*') else {
            return self.0.eq_ignore_ascii_case(name);
        };
        let name = name.to_ascii_lowercase();
        let Some(rest) = name.strip_prefix(&start.to_ascii_lowercase()) else {
            return false;
        };
        rest.ends_with(&end.to_ascii_lowercase())
    }
}

impl PartialEq for HeaderName {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(&other.0)
    }
}

impl fmt::Display for HeaderName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_compared_without_its_case_and_shown_with_it() {
        let name = HeaderName::new(" Retry-After ");
        assert_eq!(name, HeaderName::new("RETRY-AFTER"));
        assert!(name.matches("retry-after"));
        assert!(!name.matches("Retry-After-Ms"));
        assert_eq!(name.to_string(), "Retry-After");
    }

    #[test]
    fn a_family_matches_the_names_that_start_and_end_as_it_does() {
        for (family, name, expected) in [
            ("X-RateLimit-*", "x-ratelimit-reset", true),
            ("X-RateLimit-*", "X-RateLimit", false),
            ("*-Id", "Request-ID", true),
            ("X-*-Id", "X-Trace-Id", true),
            ("X-*-Id", "X-Trace-Key", false),
            // The start and the end may not share a character.
            ("X-*-Id", "X-Id", false),
        ] {
            let found = HeaderName::new(family).matches(name);
            assert_eq!(found, expected, "{family} and {name}");
        }
    }

    #[test]
    fn a_family_is_not_equal_to_its_members() {
        assert_ne!(HeaderName::new("X-*"), HeaderName::new("X-Id"));
    }
}
