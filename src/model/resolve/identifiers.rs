//! JSON Schema's own ways to name a schema: `$id` and `$anchor`, and OpenAPI 3.2's `$self`.
//!
//! A *resource* is a file, or a schema with an `$id`. A reference's fragment starts from one.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::uri;
use crate::text::syntax::{Document, Node};

/// Finds schemas by name. A file is indexed when it is first asked for one.
#[derive(Default)]
pub struct NamedSchemas<'a> {
    /// By the root of the file.
    indexes: RefCell<FxHashMap<Node<'a>, Rc<FileIndex<'a>>>>,
}

impl<'a> NamedSchemas<'a> {
    /// The schema whose `$id`, joined to the `$id`s around it, is `uri`.
    pub fn with_id(&self, document: &'a Document, uri: &str) -> Option<Node<'a>> {
        if !document.has_identifiers() {
            return None;
        }
        self.index_of(document).by_id.get(uri).copied()
    }

    pub fn with_anchor(&self, resource: Node<'a>, name: &str) -> Option<Node<'a>> {
        let anchor = Anchor {
            resource,
            name: name.to_owned(),
        };
        let index = self.index_of(resource.document);
        index.by_anchor.get(&anchor).copied()
    }

    fn index_of(&self, document: &'a Document) -> Rc<FileIndex<'a>> {
        let mut indexes = self.indexes.borrow_mut();
        let index = indexes
            .entry(document.root())
            .or_insert_with(|| Rc::new(FileIndex::new(document)));
        Rc::clone(index)
    }
}

/// The named schemas of one file. If two have the same name, the first is kept.
#[derive(Default)]
struct FileIndex<'a> {
    by_id: FxHashMap<String, Node<'a>>,
    by_anchor: FxHashMap<Anchor<'a>, Node<'a>>,
}

/// An anchor's name has a meaning only within its resource.
#[derive(PartialEq, Eq, Hash)]
struct Anchor<'a> {
    resource: Node<'a>,
    name: String,
}

impl<'a> FileIndex<'a> {
    fn new(document: &'a Document) -> Self {
        let mut index = Self::default();
        for id in strings_under(document, ["$id", "$self"]) {
            if let Some(schema) = id.parent() {
                index.by_id.entry(base_uri_of(id)).or_insert(schema);
            }
        }
        for name in strings_under(document, ["$anchor", "$dynamicAnchor"]) {
            let Some(schema) = name.parent() else {
                continue;
            };
            let anchor = Anchor {
                resource: resource_of(name),
                name: name.text().to_owned(),
            };
            index.by_anchor.entry(anchor).or_insert(schema);
        }
        index
    }
}

/// The values of these keywords anywhere in the file. One that is no string is a property's schema.
fn strings_under<'a>(
    document: &'a Document,
    keywords: [&'a str; 2],
) -> impl Iterator<Item = Node<'a>> {
    keywords
        .into_iter()
        .flat_map(|keyword| document.find_all(keyword))
        .filter(|value| value.string().is_some())
}

/// The nearest schema with an `$id` around a node, or else its file.
pub fn resource_of(node: Node<'_>) -> Node<'_> {
    node.ancestors()
        .find(|ancestor| own_id(*ancestor).is_some())
        .unwrap_or(node.document.root())
}

/// The URI that the `$id`s around a node give it. Empty if there are none.
pub fn base_uri_of(node: Node<'_>) -> String {
    let innermost_first: Vec<&str> = node.ancestors().filter_map(own_id).collect();
    let mut base = String::new();
    for id in innermost_first.into_iter().rev() {
        base = uri::join(&base, id);
    }
    base
}

/// A schema's `$id`, or a whole file's `$self`.
fn own_id(node: Node<'_>) -> Option<&str> {
    if !node.document.has_identifiers() {
        return None;
    }
    let value = match node.get("$id") {
        Some(id) => id,
        None if node.parent().is_none() => node.get("$self")?,
        None => return None,
    };
    let id = value.string()?.trim_end_matches('#');
    // `$id: "#name"` is how older drafts write an anchor, and starts no resource.
    if id.is_empty() || id.starts_with('#') {
        return None;
    }
    Some(id)
}
