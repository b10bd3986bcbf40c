//! Which operations return each slug, as far as the settings' `ignore` can tell them apart.
//!
//! A change to a slug belongs to no operation. An entry that is narrowed by `match` still covers
//! it, if only those operations return the slug.

use std::collections::BTreeSet;

use oxc_index::IndexVec;
use rustc_hash::FxHashMap;

use crate::lint::settings::{Ignore, Settings};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{Catalog, Selector};
use crate::model::spec::{Operation, OperationId};

#[derive(Clone, Debug, Default)]
pub struct SlugOperations {
    by_slug: FxHashMap<String, BTreeSet<MatchingEntries>>,
    /// Whether a spec could not be read, and so might return anything.
    is_partial: bool,
}

/// Stands for an operation: the entries of `ignore` whose `match` takes it in, by their positions.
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
        settings
            .ignores
            .iter()
            .any(|ignore| !ignore.operations.is_empty())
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
            for slug in slugs_returned_by(response) {
                let known = self.by_slug.entry(slug.to_owned()).or_default();
                known.extend(operations.iter().copied().cloned());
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
            if error.only.is_empty() {
                operations.insert(MatchingEntries::default());
            }
            for selector in &error.only {
                operations.insert(MatchingEntries::of_selector(settings, selector));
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
        let mut positions = Vec::new();
        for (position, ignore) in settings.ignores.iter().enumerate() {
            if Selector::any_matches(&ignore.operations, operation) == Some(true) {
                positions.push(position);
            }
        }
        Self(positions)
    }

    /// The entries that match every operation which the selector does.
    fn of_selector(settings: &Settings, selector: &Selector) -> Self {
        let mut positions = Vec::new();
        for (position, ignore) in settings.ignores.iter().enumerate() {
            if ignore
                .operations
                .iter()
                .any(|wider| wider.includes(selector))
            {
                positions.push(position);
            }
        }
        Self(positions)
    }

    pub fn entries<'s>(&self, settings: &'s Settings) -> impl Iterator<Item = &'s Ignore> {
        self.0.iter().map(|position| &settings.ignores[*position])
    }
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
