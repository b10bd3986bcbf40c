//! Matches the slugs that a page lists with the values in its sample bodies.

use rustc_hash::FxHashSet;

use crate::draft::import::contents::Entry;
use crate::draft::import::samples::Sample;
use crate::draft::infer::shared_prefix;
use crate::model::catalog::{Envelope, FieldPath, FieldRole};
use crate::model::http::Status;
use crate::text::syntax::Node;

/// What a prefix ends with, as in `https://example.com/errors#` or `CF-`.
const PREFIX_ENDS: [char; 4] = ['#', '/', ':', '-'];

pub struct PageSlugs<'e>(FxHashSet<&'e str>);

/// The field in which a sample has one of the page's slugs.
pub struct SlugField {
    pub path: FieldPath,
    /// What comes before the slug in its value.
    pub prefix: String,
}

/// A slug and a status that one sample has together.
pub struct SampledStatus {
    slug: String,
    status: Status,
}

struct PrefixedSlug<'v> {
    prefix: &'v str,
    slug: &'v str,
}

impl<'e> PageSlugs<'e> {
    pub fn of(entries: &'e [Entry]) -> Self {
        Self(entries.iter().map(|entry| entry.slug.as_str()).collect())
    }

    pub fn find_field(&self, samples: &[Sample]) -> Option<SlugField> {
        for field in samples.iter().flat_map(Sample::fields) {
            if let Some(found) = self.slug_in(field.value) {
                return Some(SlugField {
                    path: field.path,
                    prefix: found.prefix.to_owned(),
                });
            }
        }
        None
    }

    pub fn statuses_in(&self, bodies: &[&Sample], envelope: &Envelope) -> Vec<SampledStatus> {
        let bodies = bodies.iter();
        bodies
            .filter_map(|body| self.status_in(body, envelope))
            .collect()
    }

    fn status_in(&self, body: &Sample, envelope: &Envelope) -> Option<SampledStatus> {
        let slug_value = body.value_at(envelope.path_of(FieldRole::Slug)?)?;
        let status_value = body.value_at(envelope.path_of(FieldRole::Status)?)?;
        Some(SampledStatus {
            slug: self.slug_in(slug_value)?.slug.to_owned(),
            status: Status::parse(status_value.text()).filter(|status| status.is_error())?,
        })
    }

    /// The longest of the page's slugs that a value ends in. A sentence that ends in one is a
    /// message, and does not count.
    fn slug_in<'v>(&self, value: Node<'v>) -> Option<PrefixedSlug<'v>> {
        let text = value.scalar()?;
        let after_prefixes = text
            .match_indices(PREFIX_ENDS)
            .map(|(offset, _)| offset + 1);
        for start in [0].into_iter().chain(after_prefixes) {
            let (prefix, slug) = text.split_at(start);
            if self.0.contains(slug) && !prefix.contains(' ') {
                return Some(PrefixedSlug { prefix, slug });
            }
        }
        None
    }
}

/// Only for slugs that have no status yet.
pub fn add_sampled_statuses(entries: &mut [Entry], sampled: Vec<SampledStatus>) {
    for SampledStatus { slug, status } in sampled {
        if entries
            .iter()
            .any(|entry| entry.slug == slug && entry.error.has_status())
        {
            continue;
        }
        for entry in entries.iter_mut().filter(|entry| entry.slug == slug) {
            entry.error.statuses = vec![status];
        }
    }
}

/// If the slugs are URLs, removes the start that they share and returns it.
pub fn take_url_prefix(entries: &mut [Entry]) -> String {
    let slugs: Vec<&str> = entries.iter().map(|entry| entry.slug.as_str()).collect();
    if !slugs
        .first()
        .is_some_and(|first| first.contains("://") || first.starts_with('/'))
    {
        return String::new();
    }
    let prefix = shared_prefix(&slugs, &['#', '/']).unwrap_or("").to_owned();
    for entry in entries {
        entry.slug.replace_range(..prefix.len(), "");
    }
    prefix
}
