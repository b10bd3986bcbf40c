//! One error of the catalog, and what it inherits from the policies of its statuses.

use super::field::Field;
use super::place::{CatalogPlace, Placed};
use super::policy::Policies;
use super::retry::Retry;
use super::selector::{Selectable, Selector};
use super::slug::Slug;
use crate::model::http::{HeaderName, Status, StatusKey};
use crate::text::words::list;

/// One entry under `errors`.
///
/// An `own_` field holds only what the entry itself says. The method without that prefix adds what
/// the error inherits from its statuses.
#[derive(Clone, Debug)]
pub struct ErrorDefinition {
    pub slug: Slug,
    /// Sorted. Empty if the catalog gives none.
    pub statuses: Vec<Status>,
    pub own_retryable: Option<Placed<bool>>,
    /// Why `own_retryable` differs from the policy of the status.
    pub retry_reason: Option<String>,
    pub own_retry: Option<Placed<Retry>>,
    pub title: Option<Placed<String>>,
    pub description: Option<String>,
    pub example: Option<String>,
    pub cause: Option<String>,
    pub fix: Option<String>,
    pub own_fields: Vec<Field>,
    pub own_headers: Vec<Placed<HeaderName>>,
    /// The only operations that return it. Empty for any.
    pub only: Vec<Selector>,
    /// Where the catalog says that it is deprecated, if it does.
    pub deprecated: Option<CatalogPlace>,
    pub replaced_by: Option<Slug>,
    /// Whether the slug is defined twice, contradicts a base, or differs from another only in spelling.
    pub is_duplicated: bool,
    pub place: CatalogPlace,
    /// Its `status`, or its slug if the entry has no `status` of its own.
    pub status_place: CatalogPlace,
}

impl ErrorDefinition {
    /// Whether it may be returned under `key`. An error with no status fits any key.
    pub fn fits(&self, key: StatusKey) -> bool {
        self.statuses.is_empty() || self.statuses.iter().any(|status| key.covers(*status))
    }

    /// Whether the operation may return it. `None` if that cannot be told.
    pub fn allows(&self, operation: &dyn Selectable) -> Option<bool> {
        if self.only.is_empty() {
            return Some(true);
        }
        Selector::any_matches(&self.only, operation)
    }

    /// Its statuses for a message: `404 or 410`.
    pub fn status_list(&self) -> String {
        list(&self.statuses, "or")
    }

    /// Whether to retry it under `key`: its own answer, or the one that its statuses agree on.
    pub fn retryable(&self, policies: &Policies, key: StatusKey) -> Option<Placed<bool>> {
        if self.own_retryable.is_some() {
            return self.own_retryable;
        }
        let mut statuses = self.statuses_under(key);
        let first_answer = policies.retryable(statuses.next()?)?;
        for status in statuses {
            if policies.retryable(status)?.value != first_answer.value {
                return None;
            }
        }
        Some(first_answer)
    }

    /// How to retry it: its own way, or that of its lowest status.
    pub fn retry(&self, policies: &Policies) -> Retry {
        if let Some(own) = self.own_retry {
            return own.value;
        }
        let Some(lowest) = self.statuses.first() else {
            return Retry::default();
        };
        let inherited = policies.retry(*lowest).unwrap_or_default();
        match self.retryable(policies, StatusKey::Default) {
            Some(Placed { value: false, .. }) => inherited.without_backoff(),
            _ => inherited,
        }
    }

    /// Its own extra fields, and those that all of its statuses under `key` have.
    pub fn fields<'c>(&'c self, policies: &'c Policies, key: StatusKey) -> Vec<&'c Field> {
        let by_status = self
            .statuses_under(key)
            .map(|status| policies.fields(StatusKey::Exact(status)));
        own_and_common(&self.own_fields, by_status, |field| &field.path)
    }

    /// Its own headers, and those that all of its statuses under `key` have.
    pub fn headers<'c>(
        &'c self,
        policies: &'c Policies,
        key: StatusKey,
    ) -> Vec<&'c Placed<HeaderName>> {
        let by_status = self
            .statuses_under(key)
            .map(|status| policies.headers(StatusKey::Exact(status)));
        own_and_common(&self.own_headers, by_status, |header| &header.value)
    }

    /// Its statuses that `key` covers. If a spec has it under the wrong key, all of them.
    fn statuses_under(&self, key: StatusKey) -> impl Iterator<Item = Status> {
        let is_wrong_key = !self.fits(key);
        self.statuses
            .iter()
            .copied()
            .filter(move |status| is_wrong_key || key.covers(*status))
    }
}

/// The items of `own`, then the further items that all of `lists` have. Items are told by name.
fn own_and_common<'c, Item, Name: PartialEq>(
    own: &'c [Item],
    mut lists: impl Iterator<Item = &'c [Item]>,
    name_of: fn(&Item) -> &Name,
) -> Vec<&'c Item> {
    let mut common: Vec<&Item> = lists.next().into_iter().flatten().collect();
    common.retain(|item| !has_name(own, name_of(item), name_of));
    for list in lists {
        common.retain(|item| has_name(list, name_of(item), name_of));
    }
    own.iter().chain(common).collect()
}

fn has_name<Item, Name: PartialEq>(
    items: &[Item],
    name: &Name,
    name_of: fn(&Item) -> &Name,
) -> bool {
    items.iter().any(|item| name_of(item) == name)
}
