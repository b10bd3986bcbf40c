//! Chooses the node that a violation is reported at.

use crate::model::assess::SchemaMismatch;
use crate::model::resolve::reference;
use crate::text::syntax::Node;

/// The text of a `$ref`, or the node itself if it is no reference.
pub fn reference_or_node(node: Node<'_>) -> Node<'_> {
    reference(node).unwrap_or(node)
}

/// The node that all the mismatches are at, if there is one. A missing field is at no node.
pub fn common_place<'a>(mismatches: &[&SchemaMismatch<'a>]) -> Option<Node<'a>> {
    let place = mismatches.first()?.place;
    for mismatch in mismatches {
        if mismatch.place != place || mismatch.is_missing() {
            return None;
        }
    }
    Some(place)
}

/// The key of one of a map's entries, or the map itself if it lacks that entry.
pub fn key_or_map<'a>(map: Node<'a>, name: &str) -> Node<'a> {
    match map.entry(name) {
        Some((key, _)) => key,
        None => map,
    }
}
