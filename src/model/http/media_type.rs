//! Media types, and ranges of them such as `application/*`.

use std::fmt;

const JSON: &str = "application/json";

/// A media type in lower case, without parameters. It may have a `*`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MediaType(String);

impl MediaType {
    pub fn new(text: &str) -> Self {
        let name = match text.split_once(';') {
            Some((name, _parameters)) => name,
            None => text,
        };
        Self(name.trim().to_ascii_lowercase())
    }

    pub fn json() -> Self {
        Self::new(JSON)
    }

    pub fn problem_json() -> Self {
        Self::new("application/problem+json")
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it is a kind of JSON, or a range that includes JSON.
    pub fn admits_json(&self) -> bool {
        self.0.ends_with("+json") || includes(&self.0, JSON)
    }

    /// Whether one body could have both types.
    pub fn overlaps(&self, other: &Self) -> bool {
        includes(&self.0, &other.0) || includes(&other.0, &self.0)
    }
}

/// A `range` without a `*` includes only itself.
fn includes(range: &str, media_type: &str) -> bool {
    if range == "*/*" {
        return true;
    }
    match range.split_once('*') {
        Some((start, end)) => media_type.starts_with(start) && media_type.ends_with(end),
        None => range == media_type,
    }
}

impl fmt::Display for MediaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_parameters_are_dropped() {
        let media_type = MediaType::new(" Application/JSON ; charset=utf-8");
        assert_eq!(media_type, MediaType::json());
    }

    #[test]
    fn json_is_admitted_by_its_kinds_and_by_ranges() {
        for (text, expected) in [
            ("application/json", true),
            ("application/problem+json", true),
            ("application/*", true),
            ("*/*", true),
            ("text/*", false),
            ("application/jsonl", false),
        ] {
            assert_eq!(MediaType::new(text).admits_json(), expected, "{text}");
        }
    }

    #[test]
    fn a_range_overlaps_the_types_in_it() {
        let problem = MediaType::new("application/problem+json");
        for (text, expected) in [
            ("application/*+json", true),
            ("application/*+xml", false),
            ("application/json", false),
        ] {
            let other = MediaType::new(text);
            assert_eq!(problem.overlaps(&other), expected, "{text}");
            assert_eq!(other.overlaps(&problem), expected, "{text}");
        }
    }
}
