//! Two versions of a contract side by side.

mod catalogued;
mod contract;
mod losses;
mod majority;
mod moves;
mod operations;
mod version;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::assess::Assessment;
use crate::model::catalog::ErrorDefinition;
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use crate::text::words::fold;

pub use catalogued::{SpecChange, dropped_errors};
pub use contract::{ContractVersion, PublishedError};
pub use losses::{LostPromise, ResponseLosses};
pub use majority::MajorityShape;
pub use moves::Move;
pub use version::VersionChange;

/// Keeps the search for renames quick when a whole catalog is replaced.
const COMPARISON_LIMIT: usize = 250_000;

pub struct Change<'a> {
    pub old: ContractVersion<'a>,
    pub new: ContractVersion<'a>,
    pub version_change: VersionChange,
    /// Between two specs only, operation by operation.
    pub moves: Vec<Move<'a>>,
    pub losses: Vec<ResponseLosses<'a>>,
    /// For each slug, the responses that give it a status which it did not have: indices into `Spec::declared`.
    pub under_new_status: FxHashMap<&'a str, Vec<DeclaredId>>,
}

impl<'a> Change<'a> {
    pub fn new(old: ContractVersion<'a>, new: ContractVersion<'a>) -> Self {
        let version_change = VersionChange::between(old.version.as_deref(), new.version.as_deref());
        Self {
            old,
            new,
            version_change,
            moves: Vec::new(),
            losses: Vec::new(),
            under_new_status: FxHashMap::default(),
        }
    }

    /// Two specs say more than their slugs and their envelope: what each operation answers.
    pub fn compare_operations(&mut self, old: &Assessment<'a>, new: &Assessment<'a>) {
        let kept = operations::kept_operations(old, new);
        self.moves = moves::find(&kept, old, new);
        self.losses = losses::find(&kept, old, new);
        for response in &new.responses {
            let Some(status) = response.status.exact() else {
                continue;
            };
            for slug in response
                .all_slugs()
                .filter(|occurrence| occurrence.is_paired)
                .filter_map(|occurrence| occurrence.slug)
            {
                let published = self
                    .old
                    .errors
                    .get(slug)
                    .map_or(&[][..], |error| &error.statuses);
                if !published.is_empty() && !published.contains(&status) {
                    self.under_new_status
                        .entry(slug)
                        .or_default()
                        .extend(response.uses_for_finding());
                }
            }
        }
    }

    pub fn is_allowed(&self) -> bool {
        self.version_change.allows_breaks()
    }

    pub fn are_catalogs(&self) -> bool {
        self.old.is_catalog && self.new.is_catalog
    }

    pub fn added(&self) -> impl Iterator<Item = &PublishedError<'a>> {
        self.new
            .errors
            .values()
            .filter(|error| !self.old.errors.contains_key(error.slug))
    }

    pub fn kept(&self) -> impl Iterator<Item = (&PublishedError<'a>, &PublishedError<'a>)> {
        self.old
            .errors
            .values()
            .filter_map(|old| Some((old, self.new.errors.get(old.slug)?)))
    }

    pub fn kept_definitions(
        &self,
    ) -> impl Iterator<Item = (&'a ErrorDefinition, &'a ErrorDefinition)> {
        self.kept()
            .filter_map(|(old, new)| old.definition.zip(new.definition))
    }

    /// The statuses under which an error can be compared. One that moved has its finding already.
    pub fn common_keys(&self, old: &ErrorDefinition, new: &ErrorDefinition) -> Vec<StatusKey> {
        let common = old
            .statuses
            .iter()
            .filter(|status| new.statuses.contains(status))
            .map(|status| StatusKey::Exact(*status));
        let says_itself = old.own_retryable.is_some() && new.own_retryable.is_some();
        let keys: Vec<_> = common.collect();
        if keys.is_empty() && (old.statuses.is_empty() || says_itself) {
            vec![StatusKey::Default]
        } else {
            keys
        }
    }

    /// Each slug that is gone, with the new one that most likely took its place.
    pub fn removals(&self) -> Vec<(&PublishedError<'a>, Option<&PublishedError<'a>>)> {
        let gone = self
            .old
            .errors
            .values()
            .filter(|error| !self.new.errors.contains_key(error.slug) && !self.new.is_partial);
        let mut removals: Vec<_> = gone.map(|error| (error, None)).collect();
        let added: Vec<_> = self
            .added()
            .take(COMPARISON_LIMIT / removals.len().max(1))
            .collect();
        let mut pairs = Vec::new();
        for (index, (old, _)) in removals.iter().enumerate() {
            let is_only_swap = removals.len() == 1 && added.len() == 1;
            pairs.extend(
                added
                    .iter()
                    .map(|new| (likeness(old, new, is_only_swap), index, *new))
                    .filter(|(score, ..)| *score >= 0.75),
            );
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut taken = FxHashSet::default();
        for (_, index, new) in pairs {
            if removals[index].1.is_none() && taken.insert(new.slug) {
                removals[index].1 = Some(new);
            }
        }
        removals
    }
}

/// How much speaks for a rename: the spelling, the status, the title, and being the only candidate.
fn likeness(old: &PublishedError<'_>, new: &PublishedError<'_>, is_only_swap: bool) -> f64 {
    let [a, b] = [old, new].map(|error| fold(error.slug).chars().take(80).collect::<String>());
    let spelling = if a.contains(char::is_alphabetic) {
        strsim::sorensen_dice(&a, &b)
    } else {
        0.0
    };
    let [old_title, new_title] = [old, new].map(|error| {
        error
            .definition
            .and_then(|error| Some(&error.title.as_ref()?.value))
    });
    let is_successor = old
        .definition
        .and_then(|error| error.replaced_by.as_ref())
        .is_some_and(|slug| slug.as_str() == new.slug);
    let status = match old
        .statuses
        .iter()
        .any(|status| new.statuses.contains(status))
    {
        true if is_only_swap => 0.75,
        true => 0.25,
        false if old.statuses.is_empty() || new.statuses.is_empty() => 0.1,
        false => -0.2,
    };
    spelling
        + status
        + if is_successor || (old_title.is_some() && old_title == new_title) {
            1.0
        } else {
            0.0
        }
}
