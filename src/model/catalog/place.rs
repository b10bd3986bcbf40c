//! Where in the catalog's files a value is written, so that a finding can point at it.

use xxhash_rust::xxh3::xxh3_64;

use crate::text::syntax::{Document, Node, NodeId};

/// A node of the catalog's file, or of a base's. It borrows nothing, so a catalog can own its
/// documents. What several catalogs inherit has the same place in all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CatalogPlace(Option<NodeInFile>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct NodeInFile {
    node: NodeId,
    /// A hash of the file's true path.
    file: u64,
}

impl CatalogPlace {
    /// For what is written nowhere, such as an inferred envelope.
    pub const NONE: Self = Self(None);

    /// `None` if it is in another file.
    pub(super) fn node_in(self, document: &Document) -> Option<Node<'_>> {
        let place = self.0?;
        if place.file != hash_of_path(document) {
            return None;
        }
        Some(document.node(place.node))
    }
}

impl From<Node<'_>> for CatalogPlace {
    fn from(node: Node<'_>) -> Self {
        Self(Some(NodeInFile {
            node: node.id,
            file: hash_of_path(node.document),
        }))
    }
}

fn hash_of_path(document: &Document) -> u64 {
    xxh3_64(document.source.path.as_os_str().as_encoded_bytes())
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
