//! The headers and fields that a response of the old spec had, and the same response of the new one lacks.

mod fields;
mod headers;
mod loss;

use rustc_hash::FxHashSet;

use super::operations::KeptOperations;
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use fields::Search;
use headers::lost_headers;

pub use loss::{Loss, LostPromise};

/// What one response has lost, for some of its operations.
pub struct ResponseLosses<'a> {
    pub status: StatusKey,
    pub losses: Vec<Loss<'a>>,
    /// Indices into the new `Spec::declared`.
    pub uses: Vec<DeclaredId>,
}

pub fn find<'a>(
    kept: &[KeptOperations<'_, 'a>],
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> Vec<ResponseLosses<'a>> {
    let mut search = Search::new(old, new);
    let mut found = Vec::new();
    for operations in kept {
        for before in &operations.old {
            for now in successors(before, operations) {
                let mut losses = lost_headers(old, before, new, now);
                losses.extend(search.lost_fields(before, now));
                if !losses.is_empty() {
                    found.push(ResponseLosses {
                        status: before.status,
                        losses,
                        uses: operations.uses_of(now, new),
                    });
                }
            }
        }
    }
    found
}

/// The response under the same key. Or else those under a wider or a narrower key that took its place or its slugs.
fn successors<'s, 'a>(
    before: &ResponseGroup<'a>,
    operations: &KeptOperations<'s, 'a>,
) -> Vec<&'s ResponseGroup<'a>> {
    if let Some(same) = operations
        .new
        .iter()
        .find(|now| now.status == before.status)
    {
        return vec![same];
    }
    let paired: FxHashSet<&str> = before
        .all_slugs()
        .filter(|occurrence| occurrence.is_paired)
        .map(|occurrence| occurrence.name())
        .collect();
    let took_over = |now: &&ResponseGroup<'a>| {
        let is_new_key = operations
            .old
            .iter()
            .all(|other| other.status != now.status);
        is_new_key
            || now
                .all_slugs()
                .any(|occurrence| occurrence.is_paired && paired.contains(occurrence.name()))
    };
    operations
        .new
        .iter()
        .copied()
        .filter(|now| now.status.overlaps(before.status))
        .filter(took_over)
        .collect()
}
