//! Joins trees that were parsed on several threads.
//!
//! A large text is cut between the entries of maps. Each part is parsed as a map of its own, and
//! its entries are then grafted onto the map that they belong to.

use crate::text::syntax::error::NESTING_LIMIT;
use crate::text::syntax::tree::{Duplicate, Flags, Kind, NodeData, NodeId, Tree};

/// How many maps deep a text may be cut.
pub const DEEPEST_CUT: usize = 4;

/// Whether grafting `part` gives the tree that parsing the whole text would.
pub fn can_be_grafted(part: &Tree) -> bool {
    let root = part.node(NodeId::ROOT);
    let is_run_of_entries =
        root.kind() == Kind::Map && !root.has(Flags::FLOW) && !root.has(Flags::HOLDS_ALIAS);
    // The last of the equal keys may be in another part.
    let root_has_duplicates = part
        .duplicates
        .iter()
        .any(|duplicate| part.node(duplicate.hidden).parent == NodeId::ROOT);
    is_run_of_entries
        && !root_has_duplicates
        && part.second_document.is_none()
        && part.depth + DEEPEST_CUT < NESTING_LIMIT
}

/// Copies all of `part` but its root into `tree`, where `map` takes the root's place. The root's
/// keys and values are added to `map_children`.
pub fn copy_into_map(part: &Tree, tree: &mut Tree, map: NodeId, map_children: &mut Vec<NodeId>) {
    let shift = Shift {
        map,
        // The root is not copied.
        nodes: tree.nodes.len() - 1,
        children: tree.children.len(),
        unescaped: tree.unescaped.len(),
    };

    tree.children.extend(shift.ids(&part.children));
    let nodes = &*part.nodes;
    for node in nodes.iter().skip(1) {
        let parent = &nodes[node.parent.index()];
        tree.nodes.push(shift.node(node, parent));
        // An index holds positions and not ids, so the shift above is undone for it.
        if let Some(index) = node.large_map_index() {
            let copy = shift.children + index.start..shift.children + index.end;
            tree.children[copy].copy_from_slice(&part.children[index]);
        }
    }
    map_children.extend(shift.ids(part.children(NodeId::ROOT)));

    tree.unescaped.push_str(&part.unescaped);
    tree.links.extend(shift.ids(&part.links));
    for duplicate in &part.duplicates {
        tree.duplicates.push(Duplicate {
            hidden: shift.id(duplicate.hidden),
            later: shift.id(duplicate.later),
        });
    }
    #[cfg(test)]
    {
        tree.grafts += 1;
    }
}

/// How far a part's contents move in each of the tree's stores.
#[derive(Clone, Copy)]
struct Shift {
    /// What the part's root becomes.
    map: NodeId,
    nodes: usize,
    children: usize,
    unescaped: usize,
}

impl Shift {
    #[inline]
    fn id(self, id: NodeId) -> NodeId {
        if id == NodeId::ROOT {
            self.map
        } else {
            NodeId::new(id.index() + self.nodes)
        }
    }

    fn ids(self, ids: &[NodeId]) -> impl Iterator<Item = NodeId> {
        ids.iter().map(move |&id| self.id(id))
    }

    #[inline]
    fn node(self, node: &NodeData, parent: &NodeData) -> NodeData {
        let mut moved = *node;
        moved.parent = self.id(node.parent);
        if node.is_collection() {
            moved.content_start += self.children as u32;
        } else if node.has(Flags::UNESCAPED) {
            moved.content_start += self.unescaped as u32;
        }
        let is_map_value = !node.has(Flags::KEY) && parent.kind() == Kind::Map;
        if is_map_value {
            moved.key_or_index += self.nodes as u32;
        }
        moved
    }
}
