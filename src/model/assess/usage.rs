//! What the specs of a run make use of in their catalog.

use rustc_hash::FxHashSet;

use super::{Assessment, SlugOccurrence};
use crate::model::catalog::{CatalogPlace, ErrorDefinition};
use crate::text::words::closest;

/// Keeps thousands of unknown slugs times thousands of errors from taking long.
const COMPARISON_LIMIT: usize = 200_000;

#[derive(Debug, Default)]
pub struct Usage {
    /// The errors that can be returned and the selectors that match.
    marks: FxHashSet<CatalogPlace>,
    /// The errors whose `only` matches no operation. That has its own finding, so they do not count as unused.
    out_of_scope: FxHashSet<CatalogPlace>,
    /// Whether some operations could not be read, and so might use anything.
    pub is_partial: bool,
}

impl Usage {
    pub fn has(&self, mark: CatalogPlace) -> bool {
        self.is_partial || self.marks.contains(&mark) || self.out_of_scope.contains(&mark)
    }

    pub fn can_return(&self, error: &ErrorDefinition) -> bool {
        self.is_partial || self.marks.contains(&error.place)
    }

    pub fn merge(&mut self, other: Self) {
        self.marks.extend(other.marks);
        self.out_of_scope.extend(other.out_of_scope);
        self.is_partial |= other.is_partial;
    }
}

impl<'a> Assessment<'a> {
    pub fn usage(&self) -> Usage {
        let operations = &self.spec.operations;
        let is_partial = !self.spec.problems.is_empty()
            || operations
                .iter()
                .any(|operation| !operation.problems.is_empty());
        let mut usage = Usage {
            is_partial,
            ..Usage::default()
        };
        for case in &self.responses {
            // A slug that is misplaced or misspelled has its finding already.
            let named = case
                .all_slugs()
                .filter(|occurrence| occurrence.is_paired || occurrence.error.is_none())
                .filter_map(|occurrence| self.intended_error(occurrence));
            usage.marks.extend(
                named
                    .chain(
                        case.returned_errors
                            .iter()
                            .chain(&case.possible_errors)
                            .copied(),
                    )
                    .map(|error| error.place),
            );
        }
        let unmatched = |error: &&ErrorDefinition| {
            !error.only.is_empty()
                && operations
                    .iter()
                    .all(|operation| error.allows(operation) == Some(false))
        };
        let unknowable = self.catalog.errors().filter(|error| {
            error.statuses.is_empty() && self.responses.iter().any(|case| case.allows_any_slug)
        });
        usage.marks.extend(unknowable.map(|error| error.place));
        usage.out_of_scope.extend(
            self.catalog
                .errors()
                .filter(unmatched)
                .map(|error| error.place),
        );
        let matching = self.catalog.selectors().filter(|selector| {
            operations
                .iter()
                .any(|operation| selector.matches(operation) != Some(false))
        });
        usage.marks.extend(matching.map(|selector| selector.place));
        usage
    }

    /// The error that a naming names, or was most likely meant to.
    pub fn intended_error(&self, occurrence: &SlugOccurrence<'a>) -> Option<&'a ErrorDefinition> {
        if occurrence.error.is_some() || !self.catalog.has_errors() {
            return occurrence.error;
        }
        let name = occurrence.slug.unwrap_or_else(|| {
            let tail = occurrence
                .name()
                .trim_end_matches('/')
                .rsplit(['/', '#', ':'])
                .next()
                .unwrap_or_default();
            self.catalog
                .slugs()
                .filter(|slug| tail.ends_with(slug))
                .max_by_key(|slug| slug.len())
                .unwrap_or(tail)
        });
        let mut guesses = self.guesses.borrow_mut();
        if guesses.len() * self.catalog.errors().len() > COMPARISON_LIMIT || guesses.len() > 2000 {
            return guesses.get(name).copied().flatten();
        }
        // Numbers that are close have nothing to do with each other.
        let guess = || {
            closest(name, self.catalog.slugs())
                .filter(|meant| *meant == name || name.contains(char::is_alphabetic))
        };
        *guesses
            .entry(name)
            .or_insert_with(|| self.catalog.error(guess()?))
    }
}
