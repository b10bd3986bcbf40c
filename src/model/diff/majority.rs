//! How most of a spec's error bodies compare with the envelope that the spec is read through.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};

use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::FieldPath;
use crate::model::http::MediaType;

/// What is true of more than half of the error responses that have a body.
#[derive(Default)]
pub struct MajorityShape<'a> {
    pub media_types: Vec<&'a MediaType>,
    /// The envelope's fields that they lack or give another type.
    pub mismatched: Vec<&'a FieldPath>,
    /// The envelope's required fields that they do not require.
    pub not_required: Vec<&'a FieldPath>,
}

impl<'a> MajorityShape<'a> {
    pub fn of(api: &Assessment<'a>) -> Self {
        Self {
            media_types: shared_by_majority(api, media_types),
            mismatched: shared_by_majority(api, mismatched_fields),
            not_required: shared_by_majority(api, fields_not_required),
        }
    }
}

/// The items that more than half of the responses have. A response counts once for each use.
fn shared_by_majority<'a, T: Eq + Hash>(
    api: &Assessment<'a>,
    items_of: impl Fn(&ResponseGroup<'a>) -> IndexSet<T>,
) -> Vec<T> {
    let mut uses_by_item: IndexMap<T, usize> = IndexMap::new();
    let mut all_uses = 0;
    for response in &api.responses {
        if !response.has_main_envelope || response.definition.media.is_empty() {
            continue;
        }
        all_uses += response.uses.len();
        for item in items_of(response) {
            *uses_by_item.entry(item).or_default() += response.uses.len();
        }
    }
    uses_by_item.retain(|_, uses| *uses * 2 > all_uses);
    uses_by_item.into_keys().collect()
}

fn media_types<'a>(response: &ResponseGroup<'a>) -> IndexSet<&'a MediaType> {
    let media = response.definition.media.iter();
    media.map(|media| &media.media_type).collect()
}

/// The envelope's fields that the response's bodies lack or give another type.
pub fn mismatched_fields<'a>(response: &ResponseGroup<'a>) -> IndexSet<&'a FieldPath> {
    let mut paths = IndexSet::new();
    for body in &response.bodies {
        for mismatch in &body.analysis.fit.mismatches {
            if let Some(field) = mismatch.field {
                paths.insert(&field.path);
            }
        }
    }
    paths
}

fn fields_not_required<'a>(response: &ResponseGroup<'a>) -> IndexSet<&'a FieldPath> {
    let mut paths = IndexSet::new();
    for body in &response.bodies {
        for not_required in &body.analysis.fit.not_required {
            paths.insert(&not_required.field.path);
        }
    }
    paths
}
