//! The headers and fields that a response of the old spec had, and the same response of the new one lacks.

mod fields;
mod headers;
mod loss;

use rustc_hash::FxHashSet;

use super::operations::KeptOperations;
use crate::model::assess::{Assessment, Case};
use crate::model::http::StatusKey;
use fields::Search;
use headers::lost_headers;

pub use loss::{Loss, Lost};

/// What one response has lost, for some of its operations.
pub struct ResponseLosses<'a> {
    pub key: StatusKey,
    pub losses: Vec<Loss<'a>>,
    /// Indices into the new `Spec::declared`.
    pub uses: Vec<usize>,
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
                        key: before.key,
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
fn successors<'s, 'a>(before: &Case<'a>, operations: &KeptOperations<'s, 'a>) -> Vec<&'s Case<'a>> {
    if let Some(same) = operations.new.iter().find(|now| now.key == before.key) {
        return vec![same];
    }
    let paired: FxHashSet<&str> = before
        .all_namings()
        .filter(|naming| naming.pairs)
        .map(|naming| naming.name())
        .collect();
    let took_over = |now: &&Case<'a>| {
        let is_new_key = operations.old.iter().all(|other| other.key != now.key);
        is_new_key
            || now
                .all_namings()
                .any(|naming| naming.pairs && paired.contains(naming.name()))
    };
    operations
        .new
        .iter()
        .copied()
        .filter(|now| now.key.overlaps(before.key))
        .filter(took_over)
        .collect()
}
