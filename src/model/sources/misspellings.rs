//! Guesses which error a source's unknown slug was meant to be.

use rustc_hash::FxHashMap;

use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::text::words::closest;

/// This keeps thousands of unknown slugs times thousands of errors from taking long.
const MOST_COMPARISONS: usize = 400_000;

pub struct Misspellings<'a> {
    catalog: &'a Catalog,
    /// The slugs that the source lacks, which are the likeliest.
    missing: Vec<&'a str>,
    guesses: FxHashMap<&'a str, Option<&'a ErrorDefinition>>,
    comparisons: usize,
}

impl<'a> Misspellings<'a> {
    pub fn new(catalog: &'a Catalog, missing: Vec<&'a str>) -> Self {
        Self {
            catalog,
            missing,
            guesses: FxHashMap::default(),
            comparisons: 0,
        }
    }

    pub fn meant_by(&mut self, unknown: &'a str) -> Option<&'a ErrorDefinition> {
        if let Some(known) = self.guesses.get(unknown) {
            return *known;
        }
        // Numbers that are close have nothing to do with each other.
        if self.comparisons > MOST_COMPARISONS || !unknown.contains(char::is_alphabetic) {
            return None;
        }
        self.comparisons += self.missing.len() + self.catalog.errors().len();
        // A URL that does not fit `slug_format` may still end in the slug.
        let tail = unknown.rsplit(['/', '#', ':']).next().unwrap_or(unknown);
        let guess = self.guess(unknown).or_else(|| self.catalog.error(tail));
        self.guesses.insert(unknown, guess);
        guess
    }

    fn guess(&self, unknown: &str) -> Option<&'a ErrorDefinition> {
        let meant = closest(unknown, self.missing.iter().copied())
            .or_else(|| closest(unknown, self.catalog.slugs()))?;
        self.catalog.error(meant)
    }
}
