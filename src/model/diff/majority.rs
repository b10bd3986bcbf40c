//! What most of a spec's error bodies are like, beside the envelope that it is read through.

use indexmap::{IndexMap, IndexSet};

use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::FieldPath;
use crate::model::http::MediaType;

#[derive(Default)]
pub struct MajorityShape<'a> {
    pub media_types: Vec<&'a MediaType>,
    /// The envelope's fields that they lack or give another type.
    pub mismatched: Vec<&'a FieldPath>,
    /// Those that they do not require.
    pub not_required: Vec<&'a FieldPath>,
}

impl<'a> MajorityShape<'a> {
    pub fn of(api: &Assessment<'a>) -> Self {
        Self {
            media_types: usual(api, |response| {
                response
                    .definition
                    .media
                    .iter()
                    .map(|media| &media.media_type)
                    .collect()
            }),
            mismatched: usual(api, |response| {
                response
                    .bodies
                    .iter()
                    .flat_map(|body| &body.analysis.fit.mismatches)
                    .filter_map(|mismatch| Some(&mismatch.field?.path))
                    .collect()
            }),
            not_required: usual(api, |response| {
                response
                    .bodies
                    .iter()
                    .flat_map(|body| &body.analysis.fit.not_required)
                    .map(|not_required| &not_required.field.path)
                    .collect()
            }),
        }
    }
}

/// The traits that more than half of the error responses with a body have.
fn usual<'a, T: Eq + std::hash::Hash>(
    api: &Assessment<'a>,
    traits: impl Fn(&ResponseGroup<'a>) -> IndexSet<T>,
) -> Vec<T> {
    let (mut counts, mut total) = (IndexMap::<T, usize>::new(), 0);
    for response in api
        .responses
        .iter()
        .filter(|response| response.has_main_envelope && !response.definition.media.is_empty())
    {
        total += response.uses.len();
        traits(response)
            .into_iter()
            .for_each(|item| *counts.entry(item).or_default() += response.uses.len());
    }
    counts
        .into_iter()
        .filter(|(_, count)| count * 2 > total)
        .map(|(item, _)| item)
        .collect()
}
