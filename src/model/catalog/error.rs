//! One error of the catalog.

use super::field::Field;
use super::policy::{Policies, Retry, read_headers};
use super::selector::{Selectable, Selector};
use super::slug::Slug;
use super::{CatalogPlace, Placed, grammar};
use crate::model::config::ConfigReader;
use crate::model::http::{HeaderName, Status, StatusKey};
use crate::text::syntax::Node;
use crate::text::words::{list, quote};

#[derive(Clone, Debug)]
pub struct ErrorDefinition {
    pub slug: Slug,
    /// Empty where the catalog leaves it open.
    pub statuses: Vec<Status>,
    /// The error's own answer; see `retryable`.
    pub own_retryable: Option<Placed<bool>>,
    pub retry_reason: Option<String>,
    pub own_retry: Option<Placed<Retry>>,
    pub title: Option<Placed<String>>,
    pub description: Option<String>,
    pub example: Option<String>,
    pub cause: Option<String>,
    pub fix: Option<String>,
    pub own_fields: Vec<Field>,
    pub own_headers: Vec<Placed<HeaderName>>,
    pub only: Vec<Selector>,
    pub deprecated: Option<CatalogPlace>,
    pub replaced_by: Option<Slug>,
    /// Whether the slug is defined twice, or has a twin that differs only in spelling.
    pub is_duplicated: bool,
    pub place: CatalogPlace,
    pub status_place: CatalogPlace,
}

impl ErrorDefinition {
    /// An error with no status fits any.
    pub fn fits(&self, key: StatusKey) -> bool {
        self.statuses.is_empty() || self.statuses.iter().any(|status| key.covers(*status))
    }

    pub fn allows(&self, operation: &dyn Selectable) -> Option<bool> {
        if self.only.is_empty() {
            Some(true)
        } else {
            Selector::any_matches(&self.only, operation)
        }
    }

    pub fn status_list(&self) -> String {
        list(&self.statuses, "or")
    }

    fn statuses_under(&self, key: StatusKey) -> impl Iterator<Item = Status> {
        let misplaced = !self.fits(key);
        self.statuses
            .iter()
            .copied()
            .filter(move |status| misplaced || key.covers(*status))
    }

    /// Whether to retry it under `key`: its own answer, or the one that its statuses agree on.
    pub fn retryable(&self, policies: &Policies, key: StatusKey) -> Option<Placed<bool>> {
        self.own_retryable.or_else(|| {
            let mut answers = self
                .statuses_under(key)
                .map(|status| policies.retryable(status));
            let first = answers.next()??;
            answers
                .all(|answer| answer.is_some_and(|answer| answer.value == first.value))
                .then_some(first)
        })
    }

    /// How to retry it: its own way, or its first status's.
    pub fn retry(&self, policies: &Policies) -> Retry {
        let inherited = || {
            let is_retryable = self
                .retryable(policies, StatusKey::Default)
                .is_none_or(|answer| answer.value);
            Some(policies.retry(*self.statuses.first()?)?.given(is_retryable))
        };
        self.own_retry
            .map(|own| own.value)
            .or_else(inherited)
            .unwrap_or_default()
    }

    /// Its own extra fields, and those that all of its statuses under `key` have.
    pub fn fields<'c>(&'c self, policies: &'c Policies, key: StatusKey) -> Vec<&'c Field> {
        self.with_inherited(
            &self.own_fields,
            key,
            |key| policies.fields(key),
            |a, b| a.path == b.path,
        )
    }

    pub fn headers<'c>(
        &'c self,
        policies: &'c Policies,
        key: StatusKey,
    ) -> Vec<&'c Placed<HeaderName>> {
        self.with_inherited(
            &self.own_headers,
            key,
            |key| policies.headers(key),
            |a, b| a.value == b.value,
        )
    }

    fn with_inherited<'c, T>(
        &self,
        own: &'c [T],
        key: StatusKey,
        of_status: impl Fn(StatusKey) -> &'c [T],
        same: impl Fn(&T, &T) -> bool,
    ) -> Vec<&'c T> {
        let mut lists = self
            .statuses_under(key)
            .map(|status| of_status(StatusKey::Exact(status)));
        let mut inherited: Vec<&T> = lists
            .next()
            .unwrap_or_default()
            .iter()
            .filter(|item| !own.iter().any(|mine| same(mine, item)))
            .collect();
        for list in lists {
            inherited.retain(|item| list.iter().any(|other| same(item, other)));
        }
        own.iter().chain(inherited).collect()
    }

    pub(super) fn read(reader: &mut ConfigReader, key: Node<'_>, node: Node<'_>) -> Self {
        reader.section(node, &grammar::ERROR);
        Self {
            slug: Slug::new(reader.text(key).unwrap_or_default()),
            statuses: read_statuses(reader, node),
            own_retryable: Placed::flag(reader, node, "retryable"),
            retry_reason: reader
                .text_of(node, "retry_reason")
                .filter(|reason| !reason.trim().is_empty()),
            own_retry: Retry::read(reader, node),
            title: reader
                .text_of(node, "title")
                .zip(node.get("title"))
                .map(|(title, at)| Placed::new(title, at)),
            description: reader.text_of(node, "description"),
            example: reader.text_of(node, "example"),
            cause: reader.text_of(node, "cause"),
            fix: reader.text_of(node, "fix"),
            own_fields: Field::read_all(reader, node.get("fields")),
            own_headers: read_headers(reader, node, "headers"),
            only: Selector::read_all(reader, node.get("only")),
            deprecated: Placed::flag(reader, node, "deprecated")
                .filter(|flag| flag.value)
                .map(|flag| flag.place),
            replaced_by: reader
                .text_of(node, "replaced_by")
                .map(|slug| Slug::new(&slug)),
            is_duplicated: false,
            place: key.into(),
            status_place: node
                .get_non_null("status")
                .filter(|status| status.parent().and_then(Node::key) == Some(key))
                .unwrap_or(key)
                .into(),
        }
    }
}

fn read_statuses(reader: &mut ConfigReader, error: Node<'_>) -> Vec<Status> {
    let mut statuses = Vec::new();
    for (text, node) in reader.texts_of(error, "status") {
        match Status::parse(text).filter(|status| status.is_error()) {
            Some(status) => statuses.push(status),
            None => reader.reject(
                node,
                format!("{} is not an error status", quote(text)),
                "Write a status from 400 to 599, or a list of them.",
            ),
        }
    }
    statuses.sort();
    statuses.dedup();
    statuses
}
