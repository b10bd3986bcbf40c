//! A page as statements to check against a catalog, each at its place.

use super::entry::Entry;
use super::error::ImportError;
use super::hints::Hints;
use super::page::Page;
use crate::model::catalog::Catalog;
use crate::model::listing::{Declarations, ListedError, StatusAdvice, UnreadValue};
use crate::text::source::Source;

pub fn list_errors(source: &Source, catalog: &Catalog) -> Result<Declarations, ImportError> {
    let page = Page::read(source, &Hints::of_catalog(catalog))?;

    let mut declarations = Declarations::default();
    let listing = &mut declarations.listing;
    for entry in page.entries.into_iter().chain(page.slug_advice) {
        add_entry(entry, &source.text, &mut listing.errors);
    }
    for advice in page.status_advice {
        listing.status_advice.push(StatusAdvice {
            codes: advice.codes,
            advice: advice.advice.stated_in(&source.text),
        });
    }
    for remark in page.remarks {
        declarations.unread.push(UnreadValue {
            message: remark.text,
            offset: remark.offset,
        });
    }
    Ok(declarations)
}

/// An entry that states its statuses in several places is listed once for each.
fn add_entry(entry: Entry, page: &str, errors: &mut Vec<ListedError>) {
    let slug = entry.slug.stated_in(page);
    let claims = entry.details.statuses.into_iter();
    let mut statuses = claims
        .filter(|claim| !claim.statuses().is_empty())
        .map(|claim| claim.stated_in(page));
    errors.push(ListedError {
        slug: slug.clone(),
        statuses: statuses.next(),
        retryable: entry.details.retryable.map(|claim| claim.stated_in(page)),
    });
    for other in statuses {
        errors.push(ListedError {
            slug: slug.clone(),
            statuses: Some(other),
            retryable: None,
        });
    }
}
