//! Selectors: which operations a part of the catalog or of the settings is about.
//!
//! Answers here have three values. `None` means "cannot tell", as when a recorded request is asked
//! for its tags.

use super::path_pattern::{PathKind, PathPattern};
use super::place::CatalogPlace;
use crate::model::http::{HeaderName, Method};

#[derive(Clone, Debug, Default)]
pub struct Selector {
    /// All must be met. There is at most one of each kind, in the order of `Condition`'s variants.
    pub(super) conditions: Vec<Condition>,
    /// As a message or an error page shows it.
    pub text: String,
    pub place: CatalogPlace,
}

impl Selector {
    pub fn any_matches<'s>(
        selectors: impl IntoIterator<Item = &'s Self>,
        operation: &dyn Selectable,
    ) -> Option<bool> {
        any(selectors, |selector| selector.matches(operation))
    }

    pub fn matches(&self, operation: &dyn Selectable) -> Option<bool> {
        all(&self.conditions, |condition| condition.is_met_by(operation))
    }

    /// Whether it surely matches every operation that `other` does.
    pub fn includes(&self, other: &Self) -> bool {
        self.conditions.iter().all(|own| other.implies(own))
    }

    pub fn asks_for_webhooks(&self) -> bool {
        self.conditions
            .iter()
            .any(|condition| matches!(condition, Condition::Webhook(true)))
    }

    /// Whether every operation that it matches surely meets the condition.
    fn implies(&self, condition: &Condition) -> bool {
        self.conditions.iter().any(|own| condition.includes(own))
    }
}

/// An operation in a spec, or a recorded request.
pub trait Selectable {
    fn method(&self) -> Option<&Method>;
    /// Whether the path, with or without a base path, satisfies `test`.
    fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool>;
    /// Whether the path holds values where a spec has `{parameters}`.
    fn is_concrete(&self) -> bool;
    /// Whether this is its `operationId`.
    fn has_id(&self, id: &str) -> Option<bool>;
    fn has_tag(&self, tag: &str) -> Option<bool>;
    /// Whether it needs credentials.
    fn is_secured(&self) -> Option<bool>;
    /// Whether it takes a request body.
    fn has_body(&self) -> Option<bool>;
    fn takes_header(&self, name: &HeaderName) -> Option<bool>;
    /// Whether it is a webhook or a callback.
    fn is_webhook(&self) -> bool;
}

/// One thing that a selector asks. A list is never empty, and any one of its items will do.
///
/// The cheapest to test come first: the last two may open further files.
#[derive(Clone, Debug)]
pub(super) enum Condition {
    Webhook(bool),
    Method(Vec<Method>),
    Path(Vec<PathPattern>),
    Id(String),
    Tag(Vec<String>),
    Secured(bool),
    HasBody(bool),
    Header(Vec<HeaderName>),
}

impl Condition {
    fn is_met_by(&self, operation: &dyn Selectable) -> Option<bool> {
        match self {
            Self::Webhook(wanted) => Some(operation.is_webhook() == *wanted),
            Self::Method(methods) => Some(methods.contains(operation.method()?)),
            Self::Path(patterns) => any(patterns, |pattern| path_matches(operation, pattern)),
            Self::Id(id) => operation.has_id(id),
            Self::Tag(tags) => any(tags, |tag| operation.has_tag(tag)),
            Self::Secured(wanted) => Some(operation.is_secured()? == *wanted),
            Self::HasBody(wanted) => Some(operation.has_body()? == *wanted),
            Self::Header(names) => any(names, |name| operation.takes_header(name)),
        }
    }

    /// Whether every operation that meets `other` surely meets this one.
    fn includes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Webhook(own), Self::Webhook(other))
            | (Self::Secured(own), Self::Secured(other))
            | (Self::HasBody(own), Self::HasBody(other)) => own == other,
            (Self::Method(own), Self::Method(other)) => contains_all(own, other),
            (Self::Path(own), Self::Path(other)) => {
                other.iter().all(|pattern| pattern.is_included_in_any(own))
            }
            (Self::Id(own), Self::Id(other)) => own == other,
            (Self::Tag(own), Self::Tag(other)) => contains_all(own, other),
            (Self::Header(own), Self::Header(other)) => contains_all(own, other),
            _ => false,
        }
    }
}

fn path_matches(operation: &dyn Selectable, pattern: &PathPattern) -> Option<bool> {
    let kind = if operation.is_concrete() {
        PathKind::Concrete
    } else {
        PathKind::Template
    };
    operation.has_path(&|path| pattern.matches(path, kind))
}

fn contains_all<T: PartialEq>(list: &[T], wanted: &[T]) -> bool {
    wanted.iter().all(|item| list.contains(item))
}

/// "Or" with three values. It stops at the first yes.
fn any<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> Option<bool>) -> Option<bool> {
    let mut answer = Some(false);
    for item in items {
        match test(item) {
            Some(true) => return Some(true),
            Some(false) => {}
            None => answer = None,
        }
    }
    answer
}

/// "And" with three values. It stops at the first no.
fn all<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> Option<bool>) -> Option<bool> {
    let mut answer = Some(true);
    for item in items {
        match test(item) {
            Some(true) => {}
            Some(false) => return Some(false),
            None => answer = None,
        }
    }
    answer
}
