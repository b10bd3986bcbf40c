//! Finds the headers and fields that a response has in the old spec and lacks in the new one.

mod body;
mod fields;
mod headers;
mod loss;

use rustc_hash::FxHashSet;

use super::operations::KeptOperations;
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use body::BodyComparison;
use headers::lost_headers;

pub use loss::{Loss, LostPromise};

/// What one response has lost, for some of its operations.
pub struct ResponseLosses<'a> {
    /// Its status in the old spec.
    pub status: StatusKey,
    pub losses: Vec<Loss<'a>>,
    /// Where those operations declare it in the new spec.
    pub uses: Vec<DeclaredId>,
}

pub fn find_losses<'a>(
    kept: &[KeptOperations<'_, 'a>],
    old: &Assessment<'a>,
    new: &Assessment<'a>,
) -> Vec<ResponseLosses<'a>> {
    let mut bodies = BodyComparison::new(old.spec, new.spec);
    let mut found = Vec::new();
    for operations in kept {
        for old_response in &operations.old {
            for new_response in successors(old_response, operations) {
                let mut losses = lost_headers(old.spec, old_response, new.spec, new_response);
                losses.extend(bodies.losses(old_response, new_response));
                if losses.is_empty() {
                    continue;
                }
                found.push(ResponseLosses {
                    status: old_response.status,
                    losses,
                    uses: operations.uses_of(new_response, new),
                });
            }
        }
    }
    found
}

/// The new responses to compare an old one with.
///
/// That is the one under the same status key. If there is none, it is those under a wider or a
/// narrower key, such as `4XX` for 404, that are new or have taken over one of its slugs.
fn successors<'s, 'a>(
    old: &ResponseGroup<'a>,
    operations: &KeptOperations<'s, 'a>,
) -> Vec<&'s ResponseGroup<'a>> {
    if let Some(same) = operations.new.iter().find(|new| new.status == old.status) {
        return vec![same];
    }
    let old_slugs: FxHashSet<&str> = paired_slugs(old).collect();
    let mut successors = Vec::new();
    for &new in &operations.new {
        if !new.status.overlaps(old.status) {
            continue;
        }
        let is_new_key = operations
            .old
            .iter()
            .all(|other| other.status != new.status);
        if is_new_key || paired_slugs(new).any(|slug| old_slugs.contains(slug)) {
            successors.push(new);
        }
    }
    successors
}

fn paired_slugs<'a>(response: &ResponseGroup<'a>) -> impl Iterator<Item = &'a str> {
    response
        .all_slugs()
        .filter(|occurrence| occurrence.is_paired)
        .map(|occurrence| occurrence.name())
}
