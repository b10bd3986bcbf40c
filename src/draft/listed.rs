//! Drafts errors from what a source states.

use indexmap::IndexMap;

use super::document::DraftedError;
use crate::model::catalog::Slug;
use crate::model::http::Status;
use crate::model::listing::{ListedError, Listing, StatedStatuses};

/// An error that has one of more statuses than this, as under `5xx`, is given none.
const MAX_SHARED_STATUSES: usize = 5;

/// By the slugs as the source writes them.
pub fn errors_in_listing(listing: &Listing) -> IndexMap<Slug, DraftedError> {
    let mut by_slug: IndexMap<&str, Vec<&ListedError>> = IndexMap::new();
    for listed in &listing.errors {
        by_slug.entry(&listed.slug.value).or_default().push(listed);
    }
    let mut errors = IndexMap::new();
    for (slug, places) in by_slug {
        let stated = places.iter().filter_map(|listed| listed.statuses.as_ref());
        let statuses: Vec<&StatedStatuses> = stated.map(|stated| &stated.value).collect();
        let answer = places.iter().find_map(|listed| listed.retryable.as_ref());
        let error = DraftedError {
            statuses: merged_statuses(&statuses),
            retryable: answer.map(|stated| stated.value),
            ..DraftedError::default()
        };
        errors.insert(Slug::new(slug), error);
    }
    errors
}

/// All the statuses that one file gives an error. Those that it shares with other errors count
/// only where nothing tells which of them is its own.
pub fn merged_statuses(statements: &[&StatedStatuses]) -> Vec<Status> {
    let mut statuses = Vec::new();
    for statement in statements {
        if let StatedStatuses::Each(each) = statement {
            statuses.extend(each);
        }
    }
    for statement in statements {
        if let StatedStatuses::OneOf(shared) = statement
            && shared.len() <= MAX_SHARED_STATUSES
            && !shared.iter().any(|status| statuses.contains(status))
        {
            statuses.extend(shared);
        }
    }
    statuses.sort();
    statuses.dedup();
    statuses
}
