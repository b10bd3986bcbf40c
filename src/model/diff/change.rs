//! Two versions of a contract side by side: which errors were added, kept and removed.

use rustc_hash::FxHashMap;

use super::contract::{ContractVersion, PublishedError};
use super::losses::{ResponseLosses, find_losses};
use super::moves::{Move, find_moves};
use super::operations::kept_operations;
use super::renames::{RemovedError, find_renames};
use super::version::VersionChange;
use crate::model::assess::Assessment;
use crate::model::catalog::ErrorDefinition;
use crate::model::http::{Status, StatusKey};
use crate::model::spec::DeclaredId;

/// The last three fields stay empty unless [`Change::compare_operations`] is called.
pub struct Change<'a> {
    pub old: ContractVersion<'a>,
    pub new: ContractVersion<'a>,
    pub version_change: VersionChange,
    /// Whether each spec was read through an envelope of its own, and not both through one.
    pub has_two_envelopes: bool,
    pub moves: Vec<Move<'a>>,
    pub losses: Vec<ResponseLosses<'a>>,
    /// For each slug, the responses of the new spec that give it a status which it did not have.
    pub under_new_status: FxHashMap<&'a str, Vec<DeclaredId>>,
}

/// An error whose slug is in both versions.
#[derive(Clone, Copy)]
pub struct KeptError<'c, 'a> {
    pub old: &'c PublishedError<'a>,
    pub new: &'c PublishedError<'a>,
}

/// An error that both catalogs define.
#[derive(Clone, Copy)]
pub struct KeptDefinition<'a> {
    pub old: &'a ErrorDefinition,
    pub new: &'a ErrorDefinition,
}

impl<'a> Change<'a> {
    pub fn new(old: ContractVersion<'a>, new: ContractVersion<'a>) -> Self {
        let version_change = VersionChange::between(old.version.as_deref(), new.version.as_deref());
        Self {
            old,
            new,
            version_change,
            has_two_envelopes: false,
            moves: Vec::new(),
            losses: Vec::new(),
            under_new_status: FxHashMap::default(),
        }
    }

    /// Adds what only two specs can show: how the responses of each operation changed.
    pub fn compare_operations(&mut self, old: &Assessment<'a>, new: &Assessment<'a>) {
        let kept = kept_operations(old, new);
        self.moves = find_moves(&kept, old, new);
        self.losses = find_losses(&kept, old, new);
        self.find_new_statuses(new);
    }

    fn find_new_statuses(&mut self, new: &Assessment<'a>) {
        for response in &new.responses {
            let Some(status) = response.status.exact() else {
                continue;
            };
            for occurrence in response.all_slugs() {
                if occurrence.is_paired
                    && let Some(slug) = occurrence.slug
                    && self.is_new_status(slug, status)
                {
                    let uses = self.under_new_status.entry(slug).or_default();
                    uses.extend(response.uses_for_finding());
                }
            }
        }
    }

    /// Whether the old version gives the slug statuses, and this is not one of them.
    fn is_new_status(&self, slug: &str, status: Status) -> bool {
        let Some(old) = self.old.errors.get(slug) else {
            return false;
        };
        !old.statuses.is_empty() && !old.statuses.contains(&status)
    }

    /// Whether the version numbers allow a breaking change.
    pub fn is_allowed(&self) -> bool {
        self.version_change.allows_breaks()
    }

    pub fn are_catalogs(&self) -> bool {
        self.old.is_catalog && self.new.is_catalog
    }

    pub fn added(&self) -> impl Iterator<Item = &PublishedError<'a>> {
        let errors = self.new.errors.values();
        errors.filter(|error| !self.old.errors.contains_key(error.slug))
    }

    pub fn kept_errors(&self) -> impl Iterator<Item = KeptError<'_, 'a>> {
        self.old.errors.values().filter_map(|old| {
            let new = self.new.errors.get(old.slug)?;
            Some(KeptError { old, new })
        })
    }

    /// Empty unless both versions are catalogs.
    pub fn kept_definitions(&self) -> impl Iterator<Item = KeptDefinition<'a>> {
        self.kept_errors().filter_map(|kept| {
            Some(KeptDefinition {
                old: kept.old.definition?,
                new: kept.new.definition?,
            })
        })
    }

    /// Each error that is gone, with the new one that most likely took its place.
    pub fn removed_errors(&self) -> Vec<RemovedError<'_, 'a>> {
        // A slug that seems to be gone may be in the part that could not be read.
        if self.new.is_partial {
            return Vec::new();
        }
        let errors = self.old.errors.values();
        let removed = errors.filter(|error| !self.new.errors.contains_key(error.slug));
        find_renames(removed, self.added())
    }

    /// The statuses under which two definitions of an error can be compared. A status that only
    /// one of them has is left out, because that change has a finding of its own.
    pub fn common_keys(&self, old: &ErrorDefinition, new: &ErrorDefinition) -> Vec<StatusKey> {
        let mut keys = Vec::new();
        for status in &old.statuses {
            if new.statuses.contains(status) {
                keys.push(StatusKey::Exact(*status));
            }
        }
        let both_state_retryable = old.own_retryable.is_some() && new.own_retryable.is_some();
        if keys.is_empty() && (old.statuses.is_empty() || both_state_retryable) {
            keys.push(StatusKey::Default);
        }
        keys
    }
}
