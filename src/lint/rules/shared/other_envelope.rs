//! For a body that has neither the catalog's envelope nor the `other_envelope` of its status.

use crate::lint::rules::framework::Violation;
use crate::model::assess::{Assessment, ResponseGroup};

/// Says in the help that either envelope would do, and cites the one that is not cited yet.
pub fn mention_both<'a>(
    mut violation: Violation<'a>,
    api: &Assessment<'a>,
    response: &ResponseGroup<'a>,
) -> Violation<'a> {
    let Some(other) = response.other_envelope else {
        return violation;
    };
    // Without a catalog, the user has never heard of either.
    if api.catalog.document.is_none() {
        return violation;
    }
    let status = response.status;
    violation.help += &format!(
        " A {status} response may have either the catalog's own envelope or its `other_envelope`."
    );
    if !response.is_checked_against_other_envelope() {
        return violation.cite("the other envelope", api.catalog, other.place);
    }
    match api.catalog.envelopes.first() {
        Some(own) => violation.cite("the catalog's own envelope", api.catalog, own.place),
        None => violation,
    }
}
