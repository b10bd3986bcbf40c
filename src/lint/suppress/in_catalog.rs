//! Which statuses a place in a catalog is about.

use crate::lint::settings::Statuses;
use crate::model::catalog::Catalog;
use crate::text::syntax::Node;

/// Those of the error or of the policy that holds the place. Empty anywhere else.
pub fn statuses_in_catalog(place: Node<'_>) -> Vec<Statuses> {
    let way_up: Vec<Node<'_>> = place.value().ancestors().collect();
    let [.., entry, section, _root] = way_up[..] else {
        return Vec::new();
    };
    if !Catalog::is_claimed_by(place.document) {
        return Vec::new();
    }
    let written: Vec<Node<'_>> = match section.key().map(Node::text) {
        Some("statuses") => entry.key().into_iter().collect(),
        Some("errors") => entry
            .get("status")
            .into_iter()
            .flat_map(Node::one_or_many)
            .collect(),
        _ => Vec::new(),
    };
    written
        .iter()
        .filter_map(|status| Statuses::parse(status.text()))
        .collect()
}
