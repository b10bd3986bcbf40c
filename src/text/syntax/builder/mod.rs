//! Builds a tree from what a parser finds: scalars, aliases, and the ends of collections.

mod duplicates;
mod graft;
mod merge;

use std::ops::Range;

use duplicates::{KeyFilter, has_duplicates, remove_duplicates};
pub use graft::{DEEPEST_CUT, can_be_grafted};
pub use merge::MERGE_KEY;
use merge::Merger;

use super::error::{NESTING_LIMIT, ParseError, ParseErrorKind};
use super::tree::{Flags, Kind, LARGEST_SMALL_MAP, NodeData, NodeId, Tree, as_entries};
use crate::text::source::Buffer;

/// Few specs have less text for each node, so the room reserved at the start is mostly enough.
const BYTES_PER_NODE: usize = 10;
const MOST_RESERVED_NODES: usize = 1 << 23;
/// In bytes. A spec in many files keeps a tree for each, so a small one gives back its spare room.
const SMALL_FILE: usize = 64 << 10;

pub struct Builder<'t> {
    source: &'t str,
    tree: Tree,
    /// The collections that have started and not ended, innermost last.
    open: Vec<OpenCollection>,
    /// The children of all open collections. They move into the tree when their collection ends.
    pending: Vec<NodeId>,
    merger: Merger,
}

struct OpenCollection {
    id: NodeId,
    kind: Kind,
    /// Where its children start in `Builder::pending`.
    first_child: usize,
    has_merge_key: bool,
    keys: KeyFilter,
}

/// Where a scalar's text is.
pub enum ScalarText {
    InSource(Range<usize>),
    /// In `Tree::unescaped`.
    Unescaped(Range<usize>),
}

impl<'t> Builder<'t> {
    /// `length` is how many bytes of `source` will be parsed.
    pub fn new(source: &'t str, length: usize) -> Self {
        let expected_nodes = (length / BYTES_PER_NODE).min(MOST_RESERVED_NODES) + 1;
        Self {
            source,
            tree: Tree {
                nodes: Buffer::with_capacity(expected_nodes),
                children: Buffer::with_capacity(expected_nodes),
                ..Tree::default()
            },
            open: Vec::new(),
            pending: Vec::new(),
            merger: Merger::default(),
        }
    }

    /// The tree always has a root. That of an empty text is null.
    pub fn finish(mut self) -> Tree {
        if !self.has_root() {
            self.add_node(Kind::Null, Flags::NONE, 0..0, 0..0);
        }
        self.tree.links.sort();
        self.tree.links.dedup();
        if self.source.len() < SMALL_FILE {
            self.tree.nodes.shrink_to_fit();
        }
        self.tree
    }

    pub fn has_root(&self) -> bool {
        !self.tree.nodes.is_empty()
    }

    /// The kind of the innermost open collection. `None` outside the root.
    #[inline]
    pub fn innermost_kind(&self) -> Option<Kind> {
        Some(self.open.last()?.kind)
    }

    /// Whether exactly `count` collections are open, and all of them are maps.
    pub fn is_within_maps(&self, count: usize) -> bool {
        self.open.len() == count && self.open.iter().all(|open| open.kind == Kind::Map)
    }

    /// Keeps the text of a scalar that does not read as it is written.
    #[inline]
    pub fn store_unescaped(&mut self, text: &str) -> ScalarText {
        let start = self.tree.unescaped.len();
        self.tree.unescaped.push_str(text);
        ScalarText::Unescaped(start..start + text.len())
    }

    #[inline(always)]
    pub fn add_scalar(
        &mut self,
        kind: Kind,
        mut flags: Flags,
        span: Range<usize>,
        text: ScalarText,
    ) -> NodeId {
        let content = match text {
            ScalarText::InSource(range) => range,
            ScalarText::Unescaped(range) => {
                flags |= Flags::UNESCAPED;
                range
            }
        };
        self.add_node(kind, flags, span, content)
    }

    /// Notes that the scalar just added is `<<`. That means something only if it is a key.
    pub fn note_merge_key(&mut self, scalar: NodeId) {
        if self.tree.node(scalar).has(Flags::KEY)
            && let Some(map) = self.open.last_mut()
        {
            map.has_merge_key = true;
        }
    }

    /// Adds an earlier node to the innermost open collection.
    pub fn add_alias(&mut self, target: NodeId) {
        self.tree.node_mut(target).flags |= Flags::ALIASED;
        let Some(parent) = self.open.last_mut() else {
            return;
        };
        parent.keys.add_unknown();
        self.tree.node_mut(parent.id).flags |= Flags::HOLDS_ALIAS;
        self.tree.links.push(parent.id);
        self.pending.push(target);
    }

    /// Adds the entries of another tree's root to the innermost open map.
    pub fn graft(&mut self, part: &Tree) {
        let Some(map) = self.open.last_mut() else {
            return;
        };
        map.keys.add_unknown();
        graft::copy_into_map(part, &mut self.tree, map.id, &mut self.pending);
    }

    /// Starts a list or a map. What is added from here on goes into it, until `close`.
    #[inline]
    pub fn open(&mut self, kind: Kind, flags: Flags, start: usize) -> Result<NodeId, ParseError> {
        if self.open.len() >= NESTING_LIMIT {
            return Err(ParseError::new(start, ParseErrorKind::TooDeep));
        }
        let id = self.add_node(kind, flags, start..start, 0..0);
        self.open.push(OpenCollection {
            id,
            kind,
            first_child: self.pending.len(),
            has_merge_key: false,
            keys: KeyFilter::default(),
        });
        self.tree.depth = self.tree.depth.max(self.open.len());
        Ok(id)
    }

    /// Ends the innermost open collection. `bracket_end` is the offset past its closing bracket.
    /// A block collection ignores it, and ends with its last child.
    pub fn close(&mut self, bracket_end: usize) -> Result<(), ParseError> {
        let Some(collection) = self.open.pop() else {
            return Ok(());
        };
        let end = if self.tree.node(collection.id).has(Flags::FLOW) {
            bracket_end as u32
        } else {
            self.end_of_block(&collection)
        };
        if collection.kind == Kind::Map {
            self.settle_keys(&collection)?;
        }
        let content = self.store_children(&collection);

        let node = self.tree.node_mut(collection.id);
        node.end = end;
        node.content_start = content.start as u32;
        node.content_length = content.len() as u32;
        Ok(())
    }

    #[inline(always)]
    fn add_node(
        &mut self,
        kind: Kind,
        flags: Flags,
        span: Range<usize>,
        content: Range<usize>,
    ) -> NodeId {
        let id = NodeId::new(self.tree.nodes.len());
        let mut node = NodeData {
            kind_code: kind as u16,
            flags,
            start: span.start as u32,
            end: span.end as u32,
            content_start: content.start as u32,
            content_length: content.len() as u32,
            parent: NodeId::NONE,
            key_or_index: 0,
        };
        self.attach_to_parent(id, &mut node);
        self.tree.nodes.push(node);
        id
    }

    /// Makes a new node the next item, key or value of the innermost open collection.
    #[inline(always)]
    fn attach_to_parent(&mut self, id: NodeId, node: &mut NodeData) {
        let Some(parent) = self.open.last_mut() else {
            return;
        };
        node.parent = parent.id;
        let position = self.pending.len() - parent.first_child;
        if parent.kind == Kind::List {
            node.key_or_index = position as u32;
        } else if position.is_multiple_of(2) {
            node.flags |= Flags::KEY;
            let store = self.tree.text_store(self.source, node).as_bytes();
            let key = store.get(node.content()).unwrap_or(b"");
            parent.keys.add(key);
            if key == b"$ref" {
                self.tree.links.push(id);
            }
        } else {
            let key = self.pending[self.pending.len() - 1];
            node.key_or_index = key.index() as u32;
        }
        self.pending.push(id);
    }

    /// The last child may be an alias, whose span is its anchor's. So the one before counts too.
    fn end_of_block(&self, block: &OpenCollection) -> u32 {
        let mut end = self.tree.node(block.id).start;
        for &child in self.pending[block.first_child..].iter().rev().take(2) {
            end = end.max(self.tree.node(child).end);
        }
        end
    }

    /// Drops the entries that a later duplicate hides, and replaces merge keys.
    #[inline]
    fn settle_keys(&mut self, map: &OpenCollection) -> Result<(), ParseError> {
        let entries = as_entries(&self.pending[map.first_child..]);
        if map.keys.may_have_duplicates() && has_duplicates(&self.tree, self.source, entries) {
            let kept = remove_duplicates(&mut self.tree, self.source, entries);
            self.pending.truncate(map.first_child);
            self.pending.extend(kept);
        }
        if map.has_merge_key {
            let entries = as_entries(&self.pending[map.first_child..]);
            let merged = self.merger.merge(&mut self.tree, self.source, entries)?;
            self.pending.truncate(map.first_child);
            self.pending.extend(merged);
            self.tree.node_mut(map.id).flags |= Flags::HOLDS_ALIAS;
            self.tree.links.push(map.id);
        }
        Ok(())
    }

    /// Moves a collection's children to `Tree::children`, and returns where they are.
    #[inline]
    fn store_children(&mut self, collection: &OpenCollection) -> Range<usize> {
        let children = &self.pending[collection.first_child..];
        let start = self.tree.children.len();
        let stored = start..start + children.len();
        self.tree.children.extend(children.iter().copied());
        if collection.kind == Kind::Map && children.len() / 2 > LARGEST_SMALL_MAP {
            let index = self.index_of_large_map(children);
            self.tree.children.extend(index);
        }
        self.pending.truncate(collection.first_child);
        stored
    }

    /// The positions of a map's entries, sorted by key.
    fn index_of_large_map(&self, children: &[NodeId]) -> Vec<NodeId> {
        let entries = as_entries(children);
        let mut positions: Vec<NodeId> = (0..entries.len()).map(NodeId::new).collect();
        positions.sort_by_cached_key(|position| {
            let [key, _] = entries[position.index()];
            self.tree.text(self.source, key)
        });
        positions
    }
}
