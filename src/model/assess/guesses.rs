//! Guesses which error an unknown slug was meant to be.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::occurrence::SlugOccurrence;
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::text::words::closest;

// These keep thousands of unknown slugs times thousands of errors from taking long.
const MOST_COMPARISONS: usize = 200_000;
const MOST_GUESSES: usize = 2000;

pub(super) struct Guesses<'a> {
    catalog: &'a Catalog,
    made: RefCell<FxHashMap<&'a str, Option<&'a ErrorDefinition>>>,
}

impl<'a> Guesses<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        Self {
            catalog,
            made: RefCell::default(),
        }
    }

    pub fn closest_error(&self, unknown: &SlugOccurrence<'a>) -> Option<&'a ErrorDefinition> {
        if !self.catalog.has_errors() {
            return None;
        }
        // `0x1F` and `+31` are both 31.
        if let Some(number) = unknown.stated.value.integer()
            && let Some(error) = self.catalog.error(&number.to_string())
        {
            return Some(error);
        }
        let slug = match unknown.slug {
            Some(slug) => slug,
            None => self.slug_at_end_of(unknown.name()),
        };
        let mut made = self.made.borrow_mut();
        if let Some(known) = made.get(slug) {
            return *known;
        }
        let comparisons = made.len() * self.catalog.errors().len();
        if comparisons > MOST_COMPARISONS || made.len() > MOST_GUESSES {
            return None;
        }
        let guess = self.guess(slug);
        made.insert(slug, guess);
        guess
    }

    /// For a value that does not fit `slug_format`, such as a URL on another host.
    fn slug_at_end_of(&self, value: &'a str) -> &'a str {
        let value = value.trim_end_matches('/');
        let tail = value.rsplit(['/', '#', ':']).next().unwrap_or(value);
        let endings = self.catalog.slugs().filter(|slug| tail.ends_with(slug));
        endings.max_by_key(|slug| slug.len()).unwrap_or(tail)
    }

    fn guess(&self, slug: &str) -> Option<&'a ErrorDefinition> {
        let meant = closest(slug, self.catalog.slugs())?;
        // Numbers that are close have nothing to do with each other.
        let is_number = !slug.contains(char::is_alphabetic);
        if is_number && meant != slug {
            return None;
        }
        self.catalog.error(meant)
    }
}
