//! What a rule has found, while the documents are still at hand. It later becomes a `Finding`.

use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::in_source::{RelatedText, Statement};
use crate::lint::fix::Fix;
use crate::model::assess::{ResponseGroup, ResponseSet};
use crate::model::catalog::{Catalog, CatalogPlace};
use crate::model::sources::{Mention, TextPlace};
use crate::model::spec::Patch;
use crate::model::spec::{DeclaredId, Operation, OperationId};
use crate::text::syntax::Node;
use crate::text::words::quote;

#[derive(Debug, Default)]
pub struct Violation<'a> {
    /// What is wrong.
    pub message: String,
    /// For a recorded body that is wrong in the same way under any status.
    pub around_status: Option<AroundStatus>,
    /// What to do about it.
    pub help: String,
    pub slug: Option<String>,
    pub subjects: Vec<String>,
    /// The errors that it is about, where neither `slug` nor `subjects` names them.
    pub errors: Vec<String>,
    pub related: Vec<RelatedNode<'a>>,
    /// Further places in a source.
    pub related_text: Vec<RelatedText<'a>>,
    /// What a source says wrongly. It is reported there, and not at its node.
    pub statement: Option<Statement<'a>>,
    pub uses: Vec<Use>,
    pub fix: Option<SafeFix<'a>>,
    /// A likely correction, which an editor offers and a person must confirm.
    pub suggestion: Option<Fix>,
    /// A slug that an editor may offer to add to the catalog.
    pub slug_to_add: Option<String>,
    /// The operation that the message names, which a report need not name again.
    pub named_operation: Option<Arc<str>>,
    /// Whether it is reported at its first use, and not at the node that it was added at.
    pub has_no_own_place: bool,
    /// Whether it is allowed, and only worth knowing. Its severity is then `info`.
    pub is_allowed: bool,
    /// The hash of what `distinct_by` was given.
    pub(super) distinction: u64,
}

/// A message without the status in it, so that it can be said of several.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AroundStatus {
    pub before: &'static str,
    pub after: String,
}

impl AroundStatus {
    pub fn with(&self, statuses: impl Display) -> String {
        format!("{} {statuses} {}", self.before, self.after)
    }
}

/// An operation that a violation affects, as a whole or through one of its responses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Operation(OperationId),
    Response(DeclaredId),
}

#[derive(Debug)]
pub struct RelatedNode<'a> {
    pub label: String,
    pub node: Node<'a>,
}

/// A fix that `--fix` applies, unless something other than an error uses a node that it changes.
#[derive(Debug)]
pub struct SafeFix<'a> {
    pub fix: Fix,
    pub changed_nodes: Vec<Node<'a>>,
}

impl<'a> Violation<'a> {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
            ..Self::default()
        }
    }

    /// Names the fields, headers or slugs that are wrong, in words that no reformatting changes.
    /// Fingerprints and baselines go by them, so they must stay the same in every later release.
    pub fn about(mut self, subjects: impl IntoIterator<Item = impl ToString>) -> Self {
        for subject in subjects {
            self.subjects.push(subject.to_string());
        }
        self
    }

    /// Like `about`, for one slug. Reports show it, and the settings can `ignore` by it.
    pub fn about_slug(mut self, slug: impl ToString) -> Self {
        self.slug = Some(slug.to_string());
        self.about([slug])
    }

    /// Keeps it apart from the rule's other violations at the same node that have another `key`.
    pub fn distinct_by(mut self, key: impl Hash) -> Self {
        self.distinction = FxBuildHasher.hash_one(key);
        self
    }

    /// Points at a second place, which explains the violation.
    pub fn see(mut self, label: impl Into<String>, node: Node<'a>) -> Self {
        self.related.push(RelatedNode {
            label: label.into(),
            node,
        });
        self
    }

    /// Like `see`, for a place in a source.
    pub fn see_text(mut self, label: impl Into<String>, place: TextPlace<'a>) -> Self {
        self.related_text.push(RelatedText {
            label: label.into(),
            place,
        });
        self
    }

    /// Points at the slug too, if what is said of it is on another line, as in a heading above it.
    pub fn see_slug_if_apart(self, mention: &Mention<'a>, stated_at: &TextPlace<'a>) -> Self {
        let place = mention.place();
        if place.line() == stated_at.line() {
            return self;
        }
        self.see_text("listed here", place)
    }

    /// Points at the line of the catalog that is contradicted. An inferred catalog has no lines.
    pub fn cite(self, label: impl Into<String>, catalog: &'a Catalog, place: CatalogPlace) -> Self {
        match catalog.node_at(place) {
            Some(node) => self.see(label, node),
            None => self,
        }
    }

    /// It affects every operation that uses the response.
    pub fn in_response(self, response: &ResponseGroup<'_>) -> Self {
        self.in_declared(response.uses_for_finding().iter().copied())
    }

    pub fn in_responses(mut self, responses: &ResponseSet<'_, '_>) -> Self {
        for response in responses.iter() {
            self = self.in_response(response);
        }
        self
    }

    /// It affects only these uses of a response.
    pub fn in_declared(mut self, declared: impl IntoIterator<Item = DeclaredId>) -> Self {
        self.uses.extend(declared.into_iter().map(Use::Response));
        self
    }

    /// It affects an operation as a whole.
    pub fn in_operation(mut self, operation: OperationId) -> Self {
        self.uses.push(Use::Operation(operation));
        self
    }

    /// Says that the message quotes the operation's name.
    pub fn naming(mut self, operation: &Operation<'_>) -> Self {
        let is_quoted_in_full = quote(&operation.name).contains(&*operation.name);
        if is_quoted_in_full {
            self.named_operation = Some(operation.name.clone());
        }
        self
    }

    /// The rule must be declared `with_fix`.
    pub fn with_fix(mut self, title: impl Into<String>, edits: Vec<Patch<'a>>) -> Self {
        let changed_nodes = edits.iter().map(|edit| edit.node).collect();
        let edits = edits.into_iter().map(|edit| edit.edit).collect();
        self.fix = Some(SafeFix {
            fix: Fix {
                title: title.into(),
                edits,
            },
            changed_nodes,
        });
        self
    }
}
