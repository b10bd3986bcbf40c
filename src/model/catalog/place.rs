//! Where in the catalog's file a value is written, so that a finding can point at it.

use crate::text::syntax::{Document, Node, NodeId};

/// A node of the catalog's file. It borrows nothing, so a catalog can own its document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CatalogPlace(Option<NodeId>);

impl CatalogPlace {
    /// For what is written nowhere, such as an inferred envelope.
    pub const NONE: Self = Self(None);

    pub(super) fn node_in(self, document: &Document) -> Option<Node<'_>> {
        Some(document.node(self.0?))
    }
}

impl From<Node<'_>> for CatalogPlace {
    fn from(node: Node<'_>) -> Self {
        Self(Some(node.id))
    }
}

/// A value of the catalog, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Placed<T> {
    pub value: T,
    pub place: CatalogPlace,
}

impl<T> Placed<T> {
    pub(super) fn new(value: T, place: impl Into<CatalogPlace>) -> Self {
        Self {
            value,
            place: place.into(),
        }
    }
}
