//! Regular expressions that are written in the source and compiled when first used.

use std::ops::Range;
use std::sync::OnceLock;

use regex::{Captures, Regex};

pub struct Pattern {
    source: &'static str,
    compiled: OnceLock<Regex>,
}

impl Pattern {
    pub const fn new(source: &'static str) -> Self {
        Self {
            source,
            compiled: OnceLock::new(),
        }
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.regex().is_match(text)
    }

    pub fn first_match<'t>(&self, text: &'t str) -> Option<Groups<'t>> {
        self.regex().captures(text).map(Groups)
    }

    pub fn all_matches<'t>(&self, text: &'t str) -> impl Iterator<Item = Groups<'t>> {
        self.regex().captures_iter(text).map(Groups)
    }

    pub fn replace_all(&self, text: &str, replacement: impl Fn(&Groups<'_>) -> String) -> String {
        let mut replaced = String::new();
        let mut end = 0;
        for groups in self.all_matches(text) {
            replaced += &text[end..groups.span().start];
            replaced += &replacement(&groups);
            end = groups.span().end;
        }
        replaced + &text[end..]
    }

    /// What follows a match at the start of the text. The pattern starts with `^`.
    pub fn strip<'t>(&self, text: &'t str) -> Option<&'t str> {
        Some(&text[self.regex().find(text)?.end()..])
    }

    fn regex(&self) -> &Regex {
        self.compiled
            .get_or_init(|| Regex::new(self.source).expect("a pattern in the source is valid"))
    }
}

/// The named groups of one match.
pub struct Groups<'t>(Captures<'t>);

impl<'t> Groups<'t> {
    pub fn span(&self) -> Range<usize> {
        self.0.get_match().range()
    }

    /// Empty for a group that is not in the match.
    pub fn get(&self, name: &str) -> &'t str {
        self.0.name(name).map_or("", |group| group.as_str())
    }

    /// For two groups that are alternatives of each other.
    pub fn either(&self, name: &str, other_name: &str) -> &'t str {
        match self.get(name) {
            "" => self.get(other_name),
            text => text,
        }
    }
}
