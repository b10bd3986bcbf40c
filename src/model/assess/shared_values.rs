//! Finds the sets of slugs that a spec has under several statuses, and that so say nothing of any
//! one.
//!
//! Such a set is a *vocabulary*, such as the `enum` of a common error schema. Everything here goes
//! by value and never by node, so that inlining a spec changes nothing.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::body::{AnalysisId, Body};
use super::response_group::ResponseGroup;
use super::written_slugs::{WrittenSlug, written_lists};

use crate::model::http::StatusKey;

use crate::text::syntax::Node;

#[derive(Default)]
pub(super) struct SharedValues {
    slug_sets: StatusTracker<SlugSet>,
}

impl SharedValues {
    pub fn of(responses: &[ResponseGroup<'_>]) -> Self {
        let mut shared = Self::default();
        let mut schemas: StatusTracker<AnalysisId> = StatusTracker::default();
        for response in responses {
            for body in &response.bodies {
                // A shared schema tells nothing new once it has been seen under two statuses.
                if schemas.note(body.analysis.id, response.status) == Sighting::TellsMore {
                    shared.note_schema(body, response.status);
                }
            }
            for slugs in written_lists(response) {
                shared
                    .slug_sets
                    .note(SlugSet::of_written(&slugs), response.status);
            }
        }
        shared
    }

    fn note_schema(&mut self, body: &Body<'_>, status: StatusKey) {
        let sets = SchemaSlugSets::of(&body.analysis.slugs.values);
        self.slug_sets.note(sets.whole, status);
        for set in sets.by_enum.into_values() {
            self.slug_sets.note(set, status);
        }
    }

    /// One slug alone is never a vocabulary: it is paired with each of its statuses.
    pub fn is_vocabulary(&self, set: SlugSet) -> bool {
        set.size >= 2 && self.slug_sets.is_shared(&set)
    }
}

/// Stands for a set of distinct slugs, whatever their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct SlugSet {
    sum_of_hashes: u64,
    size: usize,
}

impl SlugSet {
    pub fn of_written(slugs: &[WrittenSlug<'_>]) -> Self {
        let mut set = Self::default();
        for slug in slugs {
            set.add(slug.stated.text());
        }
        set
    }

    fn add(&mut self, slug: &str) {
        self.sum_of_hashes = self.sum_of_hashes.wrapping_add(xxh3_64(slug.as_bytes()));
        self.size += 1;
    }
}

/// A schema's slugs may come from several `enum`s, of which only some are shared.
#[derive(Default)]
pub(super) struct SchemaSlugSets<'a> {
    pub whole: SlugSet,
    by_enum: FxHashMap<Node<'a>, SlugSet>,
}

impl<'a> SchemaSlugSets<'a> {
    pub fn of(values: &[Node<'a>]) -> Self {
        let mut sets = Self::default();
        for value in values {
            sets.whole.add(value.text());
            if let Some(list) = value.parent()
                && list.is_list()
            {
                sets.by_enum.entry(list).or_default().add(value.text());
            }
        }
        sets
    }

    pub fn of_enum_with(&self, value: Node<'a>) -> Option<SlugSet> {
        self.by_enum.get(&value.parent()?).copied()
    }
}

/// Remembers of each thing whether it was seen under one status or under several.
struct StatusTracker<T>(FxHashMap<T, SeenUnder>);

#[derive(Clone, Copy, PartialEq)]
enum SeenUnder {
    One(StatusKey),
    Several,
}

#[derive(PartialEq)]
enum Sighting {
    /// It is the first, or the first under a second status.
    TellsMore,
    TellsNothing,
}

impl<T: Eq + Hash> StatusTracker<T> {
    fn note(&mut self, thing: T, status: StatusKey) -> Sighting {
        let seen_under = match self.0.get(&thing) {
            None => SeenUnder::One(status),
            Some(SeenUnder::One(earlier)) if *earlier != status => SeenUnder::Several,
            Some(_) => return Sighting::TellsNothing,
        };
        self.0.insert(thing, seen_under);
        Sighting::TellsMore
    }

    fn is_shared(&self, thing: &T) -> bool {
        self.0.get(thing) == Some(&SeenUnder::Several)
    }
}

impl<T> Default for StatusTracker<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}
