//! JSON Schema's own ways to name a schema: `$id` and `$anchor`, and OpenAPI 3.2's `$self`.

use rustc_hash::FxHashMap;

use super::uri;
use crate::text::syntax::{Document, Node};

/// The named schemas of one file.
#[derive(Default)]
pub struct Names<'a> {
    pub by_id: FxHashMap<String, Node<'a>>,
    /// An anchor holds only within its resource.
    pub by_anchor: FxHashMap<(Node<'a>, String), Node<'a>>,
}

impl<'a> Names<'a> {
    pub fn of(document: &'a Document) -> Self {
        let named = |keywords: [&'a str; 2]| {
            let values = keywords
                .into_iter()
                .flat_map(|keyword| document.find_all(keyword));
            values
                .filter(|value| value.string().is_some())
                .filter_map(|value| Some((value, value.parent()?)))
        };
        let mut names = Self::default();
        for (id, schema) in named(["$id", "$self"]) {
            names.by_id.entry(base_of(id)).or_insert(schema);
        }
        for (anchor, schema) in named(["$anchor", "$dynamicAnchor"]) {
            names
                .by_anchor
                .entry((resource_of(anchor), anchor.text().to_owned()))
                .or_insert(schema);
        }
        names
    }
}

fn identifier(node: Node<'_>) -> Option<&str> {
    if !node.document.has_identifiers() {
        return None;
    }
    let own = node
        .get("$id")
        .or_else(|| node.parent().is_none().then(|| node.get("$self")).flatten());
    own?.string()
        .map(|id| id.trim_end_matches('#'))
        .filter(|id| !id.is_empty() && !id.starts_with('#'))
}

/// The nearest schema with an `$id` around a node, or else its file.
pub fn resource_of(node: Node<'_>) -> Node<'_> {
    node.ancestors()
        .find(|ancestor| identifier(*ancestor).is_some())
        .unwrap_or(node.document.root())
}

/// The URI that the `$id`s around a node give it; empty without any.
pub fn base_of(node: Node<'_>) -> String {
    let identifiers: Vec<&str> = node.ancestors().filter_map(identifier).collect();
    identifiers
        .into_iter()
        .rev()
        .fold(String::new(), |base, id| uri::join(&base, id))
}
