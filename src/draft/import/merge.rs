//! Makes one error of all that a page says of a slug.

use indexmap::IndexMap;

use super::advice::{Answer, answer_in_sentence};
use super::claim::{Claim, Remark};
use super::entry::Entry;
use super::page::Page;
use crate::draft::document::DraftedError;
use crate::draft::listed::merged_statuses;
use crate::model::catalog::{Slug, SlugFormat};
use crate::model::listing::StatedStatuses;
use crate::text::source::Source;
use crate::text::words::{list, quote};

/// Adds a remark to the page for each slug of which it says different things.
pub fn merge_entries(
    page: &mut Page,
    format: &SlugFormat,
    source: &Source,
) -> IndexMap<Slug, DraftedError> {
    let mut by_slug: IndexMap<Slug, Vec<&Entry>> = IndexMap::new();
    for entry in page.entries.iter().chain(&page.slug_advice) {
        let slug = format.extract(entry.slug()).unwrap_or(entry.slug());
        by_slug.entry(Slug::new(slug)).or_default().push(entry);
    }
    let mut errors = IndexMap::new();
    for (slug, entries) in by_slug {
        let mut error = DraftedError::default();
        for entry in &entries {
            error.complete_with(entry.details.texts.clone());
            if let Some(claim) = &entry.details.retryable {
                error.retryable.get_or_insert(claim.value);
            }
        }
        let claims: Vec<&Claim<StatedStatuses>> = entries
            .iter()
            .flat_map(|entry| &entry.details.statuses)
            .collect();
        let statements: Vec<&StatedStatuses> = claims.iter().map(|claim| &claim.value).collect();
        error.statuses = merged_statuses(&statements);
        if let Some(clash) = first_clash(&claims) {
            let line = source.position(clash.place.offset).line;
            error.remarks.push(format!(
                "line {line} gives it another status than an earlier one: is one a mistake?"
            ));
            page.remarks.push(Remark {
                offset: clash.place.offset,
                text: format!(
                    "{} is listed with different statuses; the draft has {}",
                    quote(&slug),
                    list(&error.statuses, "and")
                ),
            });
        }
        error.hinted_retryable = hinted_answer(&error);
        errors.insert(slug, error);
    }
    errors
}

/// The first statement that has no status in common with the very first.
fn first_clash<'c>(claims: &[&'c Claim<StatedStatuses>]) -> Option<&'c Claim<StatedStatuses>> {
    let mut exact = claims
        .iter()
        .filter(|claim| matches!(&claim.value, StatedStatuses::Each(each) if !each.is_empty()));
    let first = exact.next()?.statuses();
    exact
        .find(|claim| !claim.statuses().iter().any(|status| first.contains(status)))
        .copied()
}

fn hinted_answer(error: &DraftedError) -> Option<bool> {
    let text = error.fix.as_ref().or(error.description.as_ref())?;
    match answer_in_sentence(text)? {
        Answer::Yes => Some(true),
        Answer::No => Some(false),
        _ => None,
    }
}
