//! Finds the slugs that an operation returns under another status than in the old spec.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::operations::KeptOperations;
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use crate::text::syntax::Node;

/// Slugs that left some statuses for others, in one or more operations.
pub struct Move<'a> {
    /// One paired slug, or all the unpaired slugs that moved the same way.
    pub slugs: Vec<&'a str>,
    pub route: StatusMove,
    /// The status key, in the old spec, of the first response that the slugs left.
    pub published_at: Node<'a>,
    /// The status key, in the new spec, of the first response that they entered.
    pub place: Node<'a>,
    /// All the responses that they entered.
    pub uses: Vec<DeclaredId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StatusMove {
    pub from: Vec<StatusKey>,
    pub to: Vec<StatusKey>,
}

/// What moved and how. Operations that agree in this share one [`Move`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct MovedSlugs<'a> {
    slugs: Vec<&'a str>,
    route: StatusMove,
}

pub fn find_moves<'a>(
    kept: &[KeptOperations<'_, 'a>],
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> Vec<Move<'a>> {
    let mut moves: IndexMap<MovedSlugs<'a>, Move<'a>> = IndexMap::new();
    for operations in kept {
        for moved in moved_slugs(operations) {
            let Some(left) = first_response_under(&operations.old, &moved.route.from) else {
                continue;
            };
            let entered = new_uses_under(operations, &moved.route.to, new);
            let Some(&first_entered) = entered.first() else {
                continue;
            };
            let shared_move = moves.entry(moved.clone()).or_insert_with(|| Move {
                slugs: moved.slugs,
                route: moved.route,
                published_at: old.spec.declared[left.uses[0]].key_node,
                place: new.spec.declared[first_entered].key_node,
                uses: Vec::new(),
            });
            shared_move.uses.extend(entered);
        }
    }
    moves.into_values().collect()
}

fn first_response_under<'s, 'a>(
    responses: &[&'s ResponseGroup<'a>],
    keys: &[StatusKey],
) -> Option<&'s ResponseGroup<'a>> {
    let mut responses = responses.iter().copied();
    responses.find(|response| keys.contains(&response.status))
}

fn new_uses_under<'a>(
    operations: &KeptOperations<'_, 'a>,
    keys: &[StatusKey],
    new: &Assessment<'a>,
) -> Vec<DeclaredId> {
    let mut uses = Vec::new();
    for response in &operations.new {
        if keys.contains(&response.status) {
            uses.extend(operations.uses_of(response, new));
        }
    }
    uses
}

/// Each paired slug that moved, on its own. Then the unpaired ones, grouped by how they moved.
fn moved_slugs<'a>(operations: &KeptOperations<'_, 'a>) -> Vec<MovedSlugs<'a>> {
    let new_statuses = statuses_by_slug(&operations.new);
    let mut moved = Vec::new();
    let mut unpaired: IndexMap<StatusMove, Vec<&'a str>> = IndexMap::new();
    for (slug, old) in statuses_by_slug(&operations.old) {
        let Some(new) = new_statuses.get(slug) else {
            continue;
        };
        let Some(route) = move_between(&old, new) else {
            continue;
        };
        if old.is_paired() {
            let slugs = vec![slug];
            moved.push(MovedSlugs { slugs, route });
        } else {
            unpaired.entry(route).or_default().push(slug);
        }
    }
    for (route, slugs) in unpaired {
        moved.push(MovedSlugs { slugs, route });
    }
    moved
}

/// The status keys under which one operation names a slug.
#[derive(Default)]
struct SlugStatuses {
    /// Where the response says that the slug has this status.
    paired: BTreeSet<StatusKey>,
    /// Where the slug is only listed, as in an enum that many statuses share.
    unpaired: BTreeSet<StatusKey>,
}

impl SlugStatuses {
    fn is_paired(&self) -> bool {
        !self.paired.is_empty()
    }

    /// The best that is known of the slug's statuses.
    fn keys(&self) -> &BTreeSet<StatusKey> {
        if self.is_paired() {
            &self.paired
        } else {
            &self.unpaired
        }
    }
}

fn statuses_by_slug<'a>(
    responses: &[&ResponseGroup<'a>],
) -> IndexMap<&'a str, SlugStatuses, FxBuildHasher> {
    let mut by_slug: IndexMap<&'a str, SlugStatuses, FxBuildHasher> = IndexMap::default();
    for response in responses {
        for occurrence in response.all_slugs() {
            let Some(slug) = occurrence.slug else {
                continue;
            };
            let statuses = by_slug.entry(slug).or_default();
            if occurrence.is_paired && response.status != StatusKey::Default {
                statuses.paired.insert(response.status);
            } else {
                statuses.unpaired.insert(response.status);
            }
        }
    }
    by_slug
}

/// A slug has moved if it left one status and entered another. From 404 to `4XX`, or back, it has
/// done neither.
fn move_between(old: &SlugStatuses, new: &SlugStatuses) -> Option<StatusMove> {
    let from = keys_outside(old.keys(), new.keys());
    let to = keys_outside(new.keys(), old.keys());
    let has_left = if old.is_paired() {
        !from.is_empty()
    } else {
        // Any of the statuses may have been the slug's own, so it must have left them all.
        from.len() == old.keys().len()
    };
    if !has_left || to.is_empty() {
        return None;
    }
    Some(StatusMove { from, to })
}

/// Those of `keys` that overlap none of `others`.
fn keys_outside(keys: &BTreeSet<StatusKey>, others: &BTreeSet<StatusKey>) -> Vec<StatusKey> {
    let mut outside = Vec::new();
    for &key in keys {
        if !others.iter().any(|&other| key.overlaps(other)) {
            outside.push(key);
        }
    }
    outside
}
