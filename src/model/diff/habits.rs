//! What most of a spec's error bodies are like, beside the envelope that it is read through.

use indexmap::{IndexMap, IndexSet};

use crate::model::assess::{Assessment, Case};
use crate::model::catalog::FieldPath;
use crate::model::http::MediaType;

#[derive(Default)]
pub struct Habits<'a> {
    pub media_types: Vec<&'a MediaType>,
    /// The envelope's fields that they lack or give another type.
    pub flawed: Vec<&'a FieldPath>,
    /// Those that they do not require.
    pub lax: Vec<&'a FieldPath>,
}

impl<'a> Habits<'a> {
    pub fn of(api: &Assessment<'a>) -> Self {
        Self {
            media_types: usual(api, |case| {
                case.response
                    .media
                    .iter()
                    .map(|media| &media.media_type)
                    .collect()
            }),
            flawed: usual(api, |case| {
                case.bodies
                    .iter()
                    .flat_map(|body| &body.reading.fit.flaws)
                    .filter_map(|flaw| Some(&flaw.field?.path))
                    .collect()
            }),
            lax: usual(api, |case| {
                case.bodies
                    .iter()
                    .flat_map(|body| &body.reading.fit.lax)
                    .map(|lax| &lax.field.path)
                    .collect()
            }),
        }
    }
}

/// The traits that more than half of the error responses with a body have.
fn usual<'a, T: Eq + std::hash::Hash>(
    api: &Assessment<'a>,
    traits: impl Fn(&Case<'a>) -> IndexSet<T>,
) -> Vec<T> {
    let (mut counts, mut total) = (IndexMap::<T, usize>::new(), 0);
    for case in api
        .cases
        .iter()
        .filter(|case| case.is_main && !case.response.media.is_empty())
    {
        total += case.uses.len();
        traits(case)
            .into_iter()
            .for_each(|item| *counts.entry(item).or_default() += case.uses.len());
    }
    counts
        .into_iter()
        .filter(|(_, count)| count * 2 > total)
        .map(|(item, _)| item)
        .collect()
}
