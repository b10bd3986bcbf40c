//! Which operations return each slug, as far as the settings' `ignore` can tell them apart.
//!
//! A change to a slug belongs to no operation. An entry that is narrowed by `match` still covers
//! it, if only those operations return the slug. The same goes for `status`.

use std::collections::BTreeSet;

use oxc_index::IndexVec;
use rustc_hash::FxHashMap;

use crate::lint::settings::{Ignore, Settings, Statuses};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{Catalog, Selector};
use crate::model::http::StatusKey;
use crate::model::spec::{Operation, OperationId};

#[derive(Clone, Debug, Default)]
pub struct SlugOperations {
    by_slug: FxHashMap<String, BTreeSet<MatchingEntries>>,
    /// Whether a spec could not be read, and so might return anything.
    is_partial: bool,
}

/// Stands for an operation and a status: the entries of `ignore` that take them in, by position.
/// An entry with neither `match` nor `status` is left out, since it needs no help from here.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MatchingEntries(Vec<usize>);

impl SlugOperations {
    pub fn unknown() -> Self {
        Self {
            is_partial: true,
            ..Self::default()
        }
    }

    pub fn are_needed(settings: &Settings) -> bool {
        settings.ignores.iter().any(is_narrowed)
    }

    pub fn add_spec(&mut self, api: &Assessment<'_>, settings: &Settings) {
        if !Self::are_needed(settings) {
            return;
        }
        let mut by_operation: IndexVec<OperationId, MatchingEntries> = IndexVec::new();
        for operation in &api.spec.operations {
            by_operation.push(MatchingEntries::of_operation(settings, operation));
        }
        for response in api.all_responses() {
            let mut operations = BTreeSet::new();
            for declared in &response.uses {
                operations.insert(&by_operation[api.spec.declared[*declared].operation]);
            }
            let statuses = [Statuses::from(response.status)];
            let operations: Vec<MatchingEntries> = operations
                .iter()
                .map(|entries| entries.under(settings, &statuses))
                .collect();
            for slug in slugs_returned_by(response) {
                let known = self.by_slug.entry(slug.to_owned()).or_default();
                known.extend(operations.iter().cloned());
            }
        }
    }

    /// Goes by each error's `only`. An error without one may come from any operation.
    pub fn add_catalog(&mut self, catalog: &Catalog, settings: &Settings) {
        if !Self::are_needed(settings) {
            return;
        }
        for error in catalog.errors() {
            let operations = self.by_slug.entry(error.slug.to_string()).or_default();
            let keys = error
                .statuses
                .iter()
                .map(|status| StatusKey::Exact(*status));
            let statuses: Vec<Statuses> = keys.map(Statuses::from).collect();
            if error.only.is_empty() {
                operations
                    .insert(MatchingEntries::of_any_operation(settings).under(settings, &statuses));
            }
            for selector in &error.only {
                operations.insert(
                    MatchingEntries::of_selector(settings, selector).under(settings, &statuses),
                );
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.is_partial |= other.is_partial;
        for (slug, operations) in &other.by_slug {
            self.by_slug
                .entry(slug.clone())
                .or_default()
                .extend(operations.iter().cloned());
        }
    }

    /// `None` if they are not all known, or if nothing returns one of the slugs.
    pub(super) fn of(&self, slugs: &[String]) -> Option<BTreeSet<&MatchingEntries>> {
        if self.is_partial || slugs.is_empty() {
            return None;
        }
        let mut operations = BTreeSet::new();
        for slug in slugs {
            operations.extend(self.by_slug.get(slug)?);
        }
        Some(operations)
    }
}

impl MatchingEntries {
    fn of_operation(settings: &Settings, operation: &Operation<'_>) -> Self {
        Self::by_match(settings, |selectors| {
            Selector::any_matches(selectors, operation) == Some(true)
        })
    }

    /// The entries that match every operation which the selector does.
    fn of_selector(settings: &Settings, selector: &Selector) -> Self {
        Self::by_match(settings, |selectors| {
            selectors.iter().any(|wider| wider.includes(selector))
        })
    }

    fn of_any_operation(settings: &Settings) -> Self {
        Self::by_match(settings, |_| false)
    }

    /// The entries that have no `match`, or one that passes the test.
    fn by_match(settings: &Settings, takes_it_in: impl Fn(&[Selector]) -> bool) -> Self {
        let mut positions = Vec::new();
        for (position, ignore) in settings.ignores.iter().enumerate() {
            if is_narrowed(ignore)
                && (ignore.operations.is_empty() || takes_it_in(&ignore.operations))
            {
                positions.push(position);
            }
        }
        Self(positions)
    }

    /// Those of them that also cover the statuses.
    fn under(&self, settings: &Settings, statuses: &[Statuses]) -> Self {
        let mut positions = self.0.clone();
        positions.retain(|position| settings.ignores[*position].covers_statuses(statuses));
        Self(positions)
    }

    pub fn entries<'s>(&self, settings: &'s Settings) -> impl Iterator<Item = &'s Ignore> {
        self.0.iter().map(|position| &settings.ignores[*position])
    }
}

fn is_narrowed(ignore: &Ignore) -> bool {
    !ignore.operations.is_empty() || !ignore.statuses.is_empty()
}

fn slugs_returned_by<'a>(response: &ResponseGroup<'a>) -> Vec<&'a str> {
    let mut slugs = Vec::new();
    for slug in response.all_slugs() {
        if slug.is_returned_regardless() {
            slugs.push(slug.name());
        }
    }
    slugs.extend(response.errors().map(|error| error.slug.as_str()));
    slugs
}
