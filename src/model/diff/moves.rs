//! The slugs that an operation now returns under another status.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::operations::KeptOperations;
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use crate::text::syntax::Node;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Route {
    pub from: Vec<StatusKey>,
    pub to: Vec<StatusKey>,
}

pub struct Move<'a> {
    /// One slug, or a vocabulary that moved as a whole.
    pub slugs: Vec<&'a str>,
    pub route: Route,
    /// The old key of the first response that moved.
    pub published_at: Node<'a>,
    /// The new key of that response.
    pub place: Node<'a>,
    /// Indices into the new `Spec::declared`.
    pub uses: Vec<DeclaredId>,
}

/// The keys under which one operation names a slug.
#[derive(Default)]
struct Placement {
    paired: BTreeSet<StatusKey>,
    in_vocabulary: BTreeSet<StatusKey>,
}

impl Placement {
    fn keys(&self) -> &BTreeSet<StatusKey> {
        if self.paired.is_empty() {
            &self.in_vocabulary
        } else {
            &self.paired
        }
    }
}

pub fn find<'a>(
    kept: &[KeptOperations<'_, 'a>],
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> Vec<Move<'a>> {
    let mut moves: IndexMap<(Vec<&'a str>, Route), Move<'a>> = IndexMap::new();
    for operations in kept {
        for (slugs, route) in moved_slugs(operations) {
            let Some(left) = operations
                .old
                .iter()
                .find(|response| route.from.contains(&response.status))
            else {
                continue;
            };
            let entered = operations
                .new
                .iter()
                .filter(|response| route.to.contains(&response.status));
            let uses: Vec<DeclaredId> = entered
                .flat_map(|response| operations.uses_of(response, new))
                .collect();
            let Some(first_use) = uses.first() else {
                continue;
            };
            let moved = moves
                .entry((slugs.clone(), route.clone()))
                .or_insert_with(|| Move {
                    slugs,
                    route,
                    published_at: old.spec.declared[left.uses[0]].key_node,
                    place: new.spec.declared[*first_use].key_node,
                    uses: Vec::new(),
                });
            moved.uses.extend(uses);
        }
    }
    moves.into_values().collect()
}

fn moved_slugs<'a>(operations: &KeptOperations<'_, 'a>) -> Vec<(Vec<&'a str>, Route)> {
    let now = placements(&operations.new);
    let mut moved = Vec::new();
    let mut vocabularies: IndexMap<Route, Vec<&'a str>> = IndexMap::new();
    for (slug, before) in placements(&operations.old) {
        let Some(route) = now.get(slug).and_then(|now| route_between(&before, now)) else {
            continue;
        };
        if before.paired.is_empty() {
            vocabularies.entry(route).or_default().push(slug);
        } else {
            moved.push((vec![slug], route));
        }
    }
    moved.extend(
        vocabularies
            .into_iter()
            .map(|(route, slugs)| (slugs, route)),
    );
    moved
}

fn placements<'a>(responses: &[&ResponseGroup<'a>]) -> IndexMap<&'a str, Placement, FxBuildHasher> {
    let mut placements: IndexMap<&'a str, Placement, FxBuildHasher> = IndexMap::default();
    for response in responses {
        for occurrence in response.all_slugs() {
            let Some(slug) = occurrence.slug else {
                continue;
            };
            let placement = placements.entry(slug).or_default();
            if occurrence.is_paired && response.status != StatusKey::Default {
                placement.paired.insert(response.status);
            } else {
                placement.in_vocabulary.insert(response.status);
            }
        }
    }
    placements
}

/// A slug has moved if it left one status and entered another. From 404 to `4XX`, or back, it has done neither.
fn route_between(before: &Placement, now: &Placement) -> Option<Route> {
    let outside = |keys: &BTreeSet<StatusKey>, others: &BTreeSet<StatusKey>| -> Vec<StatusKey> {
        keys.iter()
            .copied()
            .filter(|key| !others.iter().any(|other| key.overlaps(*other)))
            .collect()
    };
    let from = outside(before.keys(), now.keys());
    let to = outside(now.keys(), before.keys());
    // A vocabulary does not say which of its statuses a slug has, so it must have left them all.
    let has_left = if before.paired.is_empty() {
        from.len() == before.keys().len()
    } else {
        !from.is_empty()
    };
    (has_left && !to.is_empty()).then_some(Route { from, to })
}
