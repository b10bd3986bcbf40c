//! The slugs that are written on a response itself, and not in its schema.

use rustc_hash::FxHashSet;

use super::body::BodyVerdict;
use super::response_group::{DescribedSlug, ResponseGroup};
use crate::model::catalog::{Envelope, FieldRole};
use crate::model::spec::{Media, StatedValue};

#[derive(Clone, Copy)]
pub(super) struct WrittenSlug<'a> {
    pub stated: StatedValue<'a>,
    /// `None` in `x-error-slugs` and in a description.
    pub envelope: Option<&'a Envelope>,
}

/// Those of `x-error-slugs`, each once.
pub(super) fn listed_slugs<'a>(response: &ResponseGroup<'a>) -> Vec<WrittenSlug<'a>> {
    let Some(list) = response.definition.listed_slugs else {
        return Vec::new();
    };
    let slugs = list.one_or_many().map(|item| WrittenSlug {
        stated: StatedValue::of_node(item),
        envelope: None,
    });
    distinct_scalars(slugs.collect())
}

/// Those of the description's rows that pass the test, each once.
pub(super) fn described_slugs<'a>(
    response: &ResponseGroup<'a>,
    test: impl Fn(&DescribedSlug<'a>) -> bool,
) -> Vec<WrittenSlug<'a>> {
    let rows = response.described_slugs.iter().filter(|row| test(row));
    distinct_scalars(
        rows.map(|row| WrittenSlug {
            stated: row.stated,
            envelope: None,
        })
        .collect(),
    )
}

/// The lists that may pair slugs with the response's status.
pub(super) fn written_lists<'a>(response: &ResponseGroup<'a>) -> [Vec<WrittenSlug<'a>>; 3] {
    [
        listed_slugs(response),
        example_slugs(response),
        described_slugs(response, |row| row.is_for(response.status)),
    ]
}

/// Those of the media types' examples, each once.
fn example_slugs<'a>(response: &ResponseGroup<'a>) -> Vec<WrittenSlug<'a>> {
    let mut slugs = Vec::new();
    if response.verdict == BodyVerdict::OtherEnvelope {
        return slugs;
    }
    if response.verdict.is_wrong() {
        // The examples are often the envelope all the same, and `diff` and `init` want their slugs.
        for media in &response.definition.media {
            for envelope in response.envelopes {
                slugs.extend(slugs_in_examples(media, envelope));
            }
        }
    } else {
        for body in &response.bodies {
            slugs.extend(slugs_in_examples(body.media, body.envelope));
        }
    }
    distinct_scalars(slugs)
}

fn slugs_in_examples<'a>(media: &Media<'a>, envelope: &'a Envelope) -> Vec<WrittenSlug<'a>> {
    let mut slugs = Vec::new();
    let Some(path) = envelope.path_of(FieldRole::Slug) else {
        return slugs;
    };
    for example in &media.examples {
        for stated in example.values_at(path.steps()) {
            slugs.push(WrittenSlug {
                stated,
                envelope: Some(envelope),
            });
        }
    }
    slugs
}

fn distinct_scalars(mut slugs: Vec<WrittenSlug<'_>>) -> Vec<WrittenSlug<'_>> {
    let mut seen = FxHashSet::default();
    slugs.retain(|slug| slug.stated.value.scalar().is_some() && seen.insert(slug.stated.text()));
    slugs
}
