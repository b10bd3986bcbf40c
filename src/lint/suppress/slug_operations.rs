//! Which operations return each slug, as far as the settings' `ignore` can tell them apart.
//!
//! A change to a slug belongs to no operation. An entry that is narrowed by `match` still covers it, if only those
//! operations return the slug.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::lint::settings::{Ignore, Settings};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{Catalog, Selector};

/// The entries of `ignore` whose `match` takes one operation in, as indices.
pub type Matching = Vec<usize>;

#[derive(Clone, Debug, Default)]
pub struct SlugOperations {
    by_slug: FxHashMap<String, BTreeSet<Matching>>,
    /// Whether a spec could not be read, and so might return anything.
    is_partial: bool,
}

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
        let mut by_operation = oxc_index::IndexVec::new();
        for operation in &api.spec.operations {
            by_operation.push(matching(settings, |ignore| {
                Selector::any_matches(&ignore.operations, operation) == Some(true)
            }));
        }
        for case in api.responses.iter().chain(&api.never_sent) {
            let users: BTreeSet<&Matching> = case
                .uses
                .iter()
                .map(|index| &by_operation[api.spec.declared[*index].operation])
                .collect();
            for slug in slugs_returned_by(case) {
                self.by_slug
                    .entry(slug.to_owned())
                    .or_default()
                    .extend(users.iter().copied().cloned());
            }
        }
    }

    /// By each error's `only`. One without it may come from any operation.
    pub fn add_catalog(&mut self, catalog: &Catalog, settings: &Settings) {
        if !Self::are_needed(settings) {
            return;
        }
        for error in catalog.errors() {
            let users = self.by_slug.entry(error.slug.to_string()).or_default();
            if error.only.is_empty() {
                users.insert(Matching::new());
            }
            for only in &error.only {
                users.insert(matching(settings, |ignore| {
                    ignore.operations.iter().any(|wider| wider.includes(only))
                }));
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.is_partial |= other.is_partial;
        for (slug, users) in &other.by_slug {
            self.by_slug
                .entry(slug.clone())
                .or_default()
                .extend(users.iter().cloned());
        }
    }

    /// `None` if they are not all known, or nothing returns one of the slugs.
    pub(super) fn of(&self, slugs: &[String]) -> Option<BTreeSet<&Matching>> {
        if self.is_partial || slugs.is_empty() {
            return None;
        }
        let mut users = BTreeSet::new();
        for slug in slugs {
            users.extend(self.by_slug.get(slug)?);
        }
        Some(users)
    }
}

fn matching(settings: &Settings, matches: impl Fn(&Ignore) -> bool) -> Matching {
    settings
        .ignores
        .iter()
        .enumerate()
        .filter(|(_, ignore)| matches(ignore))
        .map(|(index, _)| index)
        .collect()
}

/// Of a vocabulary, a response returns the errors that fit it, and whatever the catalog does not know.
fn slugs_returned_by<'a>(case: &ResponseGroup<'a>) -> Vec<&'a str> {
    let named = case
        .all_slugs()
        .filter(|occurrence| occurrence.is_paired || occurrence.error.is_none())
        .map(|occurrence| occurrence.name());
    named
        .chain(
            case.returned_errors
                .iter()
                .chain(&case.possible_errors)
                .map(|error| error.slug.as_str()),
        )
        .collect()
}
