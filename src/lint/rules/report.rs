//! What a rule reports, while the documents are still at hand.

use std::hash::{BuildHasher, Hash};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::lint::fix::Fix;
use crate::model::assess::ResponseGroup;
use crate::model::catalog::{Catalog, CatalogPlace};
use crate::model::spec::{DeclaredId, OperationId};
use crate::text::syntax::{Edit, Node};

/// What a fault reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// An index into `Spec::operations`.
    Operation(OperationId),
    /// An index into `Spec::declared`.
    Response(DeclaredId),
}

#[derive(Clone, Debug, Default)]
pub struct Violation<'a> {
    pub message: String,
    pub help: String,
    pub slug: Option<String>,
    pub subjects: Vec<String>,
    /// The errors that it is about, where neither `slug` nor `subjects` names them.
    pub errors: Vec<String>,
    pub related: Vec<(String, Node<'a>)>,
    pub users: Vec<Use>,
    /// With the nodes that it changes.
    pub fix: Option<(Fix, Vec<Node<'a>>)>,
    pub suggestion: Option<Fix>,
    pub slug_to_add: Option<String>,
    pub named_operation: Option<std::sync::Arc<str>>,
    /// It has no one place, and stands at its first use.
    pub has_no_own_place: bool,
    /// It is allowed, and only worth knowing.
    pub is_allowed: bool,
}

impl<'a> Violation<'a> {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
            ..Self::default()
        }
    }

    pub fn naming_operation(mut self, name: &str) -> Self {
        if crate::text::words::quote(name).contains(name) {
            self.named_operation = Some(name.into());
        }
        self
    }

    pub fn slug(mut self, slug: impl ToString) -> Self {
        self.slug = Some(slug.to_string());
        self.about([slug])
    }

    /// Names what is wrong, in words that survive reformatting. Fingerprints and baselines go by them.
    pub fn about(mut self, subjects: impl IntoIterator<Item = impl ToString>) -> Self {
        self.subjects
            .extend(subjects.into_iter().map(|subject| subject.to_string()));
        self
    }

    pub fn see(mut self, label: impl Into<String>, node: Option<Node<'a>>) -> Self {
        self.related.extend(node.map(|node| (label.into(), node)));
        self
    }

    /// Points at the line of the catalog that is contradicted.
    pub fn cite(self, label: impl Into<String>, catalog: &'a Catalog, mark: CatalogPlace) -> Self {
        self.see(label, catalog.node_at(mark))
    }

    pub fn fix(mut self, title: impl Into<String>, edits: Option<Vec<(Node<'a>, Edit)>>) -> Self {
        self.fix = edits.map(|edits| {
            let (nodes, edits) = edits.into_iter().unzip();
            (
                Fix {
                    title: title.into(),
                    edits,
                },
                nodes,
            )
        });
        self
    }

    pub fn in_case(&mut self, case: &ResponseGroup<'_>) {
        self.users
            .extend(case.uses_for_finding().iter().copied().map(Use::Response));
    }

    pub fn in_operation(&mut self, operation: OperationId) {
        self.users.push(Use::Operation(operation));
    }
}

/// One rule's faults. The same thing at the same node is one fault, however many ways lead to it.
#[derive(Debug, Default)]
pub struct Report<'a>(IndexMap<(Node<'a>, u64), Violation<'a>, FxBuildHasher>);

impl<'a> Report<'a> {
    pub fn at(
        &mut self,
        node: Node<'a>,
        thing: impl Hash,
        describe: impl FnOnce() -> Violation<'a>,
    ) -> &mut Violation<'a> {
        self.0
            .entry((node, FxBuildHasher.hash_one(thing)))
            .or_insert_with(describe)
    }

    /// A fault in the catalog itself.
    pub fn at_mark(&mut self, catalog: &'a Catalog, mark: CatalogPlace, fault: Violation<'a>) {
        if let Some(node) = catalog.node_at(mark) {
            self.at(node, fault.message.clone(), || fault);
        }
    }

    pub fn into_placed(self) -> impl Iterator<Item = (Node<'a>, Violation<'a>)> {
        self.0.into_iter().map(|((node, _), fault)| (node, fault))
    }
}
