//! The entries under `operations`, and what they add up to for one operation.

use super::envelope::Envelope;
use super::place::Placed;
use super::selector::{Selectable, Selector};
use super::slug::Slug;
use crate::model::http::{HeaderName, StatusKey};

/// What the catalog asks of one operation.
#[derive(Clone, Debug)]
pub struct Scope<'c> {
    /// Empty if its bodies are not checked.
    pub envelopes: &'c [Envelope],
    /// Whether these are the catalog's main envelopes, to which its slugs and extra fields belong.
    pub has_main_envelope: bool,
    /// The entries that surely apply.
    pub entries: Vec<&'c OperationEntry>,
    /// The envelopes of entries that may or may not apply, as for a recording without its request.
    pub possible_envelopes: Vec<&'c [Envelope]>,
}

impl<'c> Scope<'c> {
    /// Every entry that matches applies. Of those that have envelopes, the last one wins.
    pub(super) fn new(
        main_envelopes: &'c [Envelope],
        entries: &'c [OperationEntry],
        operation: &dyn Selectable,
    ) -> Self {
        let mut scope = Self {
            envelopes: main_envelopes,
            has_main_envelope: true,
            entries: Vec::new(),
            possible_envelopes: Vec::new(),
        };
        for entry in entries {
            match entry.applies_to(operation) {
                Some(true) => scope.apply(entry),
                Some(false) => {}
                None => scope.possible_envelopes.extend(entry.envelopes.as_deref()),
            }
        }
        scope
    }

    fn apply(&mut self, entry: &'c OperationEntry) {
        self.entries.push(entry);
        if let Some(envelopes) = &entry.envelopes {
            self.envelopes = envelopes;
            self.has_main_envelope = false;
            self.possible_envelopes.clear();
        }
    }
}

/// One entry under `operations`.
#[derive(Debug)]
pub struct OperationEntry {
    pub matches: Vec<Selector>,
    pub except: Vec<Selector>,
    pub require: Vec<Placed<RequiredResponse>>,
    pub request_headers: Vec<Placed<HeaderName>>,
    /// The envelopes that replace the main ones. An empty list is `envelope: none`.
    pub envelopes: Option<Vec<Envelope>>,
}

impl OperationEntry {
    pub(super) fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.matches.iter().chain(&self.except)
    }

    /// `None` if that cannot be told.
    fn applies_to(&self, operation: &dyn Selectable) -> Option<bool> {
        // A webhook is matched only by a selector that asks for webhooks.
        let selectors = self
            .matches
            .iter()
            .filter(|selector| !operation.is_webhook() || selector.asks_for_webhooks());
        let is_matched = Selector::any_matches(selectors, operation);
        if is_matched == Some(false) {
            return Some(false);
        }
        let is_excepted = Selector::any_matches(&self.except, operation)?;
        if is_excepted { Some(false) } else { is_matched }
    }
}

/// An item under `require`: something that the operation must declare.
#[derive(Clone, Debug, PartialEq)]
pub enum RequiredResponse {
    Status(StatusKey),
    Slug(Slug),
}
