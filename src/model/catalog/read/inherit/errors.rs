//! Adds a file's errors, and the way that their slugs are spelled.

use super::{add_fields, add_headers, replace_if_given};
use crate::model::catalog::contents::{Catalog, Contradiction};
use crate::model::catalog::error::ErrorDefinition;
use crate::model::catalog::place::Placed;
use crate::model::catalog::policy::Policies;
use crate::model::catalog::slug_case::SlugCase;
use crate::model::config::ConfigReader;
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub fn add_slug_case(
    reader: &mut ConfigReader,
    catalog: &mut Catalog,
    own: Placed<SlugCase>,
    written: Node<'_>,
) {
    let Some(inherited) = &catalog.slug_case else {
        catalog.slug_case = Some(own);
        return;
    };
    let name = inherited.value.name();
    if name != own.value.name() {
        let cause = format!("`slug_case` differs from the inherited {}", quote(name));
        reader.reject(written, cause, "Remove it, or change it in the base.");
    }
}

/// The catalog's policies must still be those of the bases.
pub fn add_error(catalog: &mut Catalog, mut own: ErrorDefinition) {
    let Some(inherited) = catalog.errors.get_mut(&own.slug) else {
        catalog.errors.insert(own.slug.clone(), own);
        return;
    };
    let contradiction = other_statuses(inherited, &own)
        .or_else(|| other_retry_answer(inherited, &own, &catalog.policies));
    if let Some(contradiction) = contradiction {
        catalog.contradictions.push(contradiction);
        inherited.is_duplicated = true;
        own.own_retryable = None;
    }
    complete(inherited, own);
}

/// To repeat some of the inherited statuses is no contradiction.
fn other_statuses(inherited: &ErrorDefinition, own: &ErrorDefinition) -> Option<Contradiction> {
    let is_inherited = |status| inherited.statuses.contains(status);
    if inherited.statuses.is_empty() || own.statuses.iter().all(is_inherited) {
        return None;
    }
    Some(Contradiction::Statuses {
        slug: own.slug.clone(),
        inherited: Placed::new(inherited.statuses.clone(), inherited.status_place),
        own: Placed::new(own.statuses.clone(), own.status_place),
    })
}

fn other_retry_answer(
    inherited: &ErrorDefinition,
    own: &ErrorDefinition,
    policies: &Policies,
) -> Option<Contradiction> {
    let own_answer = own.own_retryable?;
    let inherited_answer = inherited.retryable(policies, StatusKey::Default)?;
    if own_answer.value == inherited_answer.value {
        return None;
    }
    Some(Contradiction::ErrorRetryable {
        slug: own.slug.clone(),
        inherited: inherited_answer,
        own: own_answer,
    })
}

/// The error keeps its place in the base, which identifies it in every catalog that inherits it.
fn complete(error: &mut ErrorDefinition, own: ErrorDefinition) {
    if error.statuses.is_empty() && !own.statuses.is_empty() {
        error.status_place = own.status_place;
    }
    // Until a contradiction is mended, a spec may agree with the statuses of either side.
    error.statuses.extend(own.statuses);
    error.statuses.sort();
    error.statuses.dedup();
    error.own_retryable = error.own_retryable.or(own.own_retryable);
    add_fields(&mut error.own_fields, own.own_fields);
    add_headers(&mut error.own_headers, own.own_headers);

    replace_if_given(&mut error.retry_reason, own.retry_reason);
    replace_if_given(&mut error.own_retry, own.own_retry);
    replace_if_given(&mut error.title, own.title);
    replace_if_given(&mut error.description, own.description);
    replace_if_given(&mut error.example, own.example);
    replace_if_given(&mut error.cause, own.cause);
    replace_if_given(&mut error.fix, own.fix);
    replace_if_given(&mut error.deprecated, own.deprecated);
    replace_if_given(&mut error.replaced_by, own.replaced_by);
    if !own.only.is_empty() {
        error.only = own.only;
    }
}
