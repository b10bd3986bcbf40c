//! The flat storage behind a document. An alias is the anchored node itself, never a copy.

use bytemuck::{Pod, Zeroable};

use crate::text::source::Buffer;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    String,
    List,
    Map,
}

pub mod flag {
    pub const KEY: u16 = 1;
    /// The text is in `Tree::unescaped`, not in the source.
    pub const UNESCAPED: u16 = 2;
    /// Written without quotes, so its kind depends on its text.
    pub const PLAIN: u16 = 4;
    /// A collection in brackets or braces.
    pub const FLOW: u16 = 8;
    /// The target of an alias or a merge key.
    pub const ALIASED: u16 = 16;
    /// A collection that holds an alias, or a map with a merge key.
    pub const HOLDS_ALIAS: u16 = 32;
    /// A map that a merge key copies entries from.
    pub const MERGED: u16 = 64;
}

/// How many maps deep a large text may be cut, to be read in parallel.
pub const DEEPEST_CUT: usize = 4;

/// Maps with more entries carry a sorted index after their children.
pub const LINEAR_LOOKUP: usize = 24;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Slot {
    /// A `Kind`, as plain data.
    pub code: u16,
    pub flags: u16,
    pub start: u32,
    pub end: u32,
    /// A scalar's text, or a collection's run in `Tree::children`.
    pub first: u32,
    pub length: u32,
    pub parent: NodeId,
    /// For a map's value the id of its key, for a list's item its index.
    pub place: u32,
}

impl Slot {
    #[inline]
    pub fn kind(&self) -> Kind {
        match self.code {
            0 => Kind::Null,
            1 => Kind::Boolean,
            2 => Kind::Number,
            3 => Kind::String,
            4 => Kind::List,
            _ => Kind::Map,
        }
    }
}

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Buffer<Slot>,
    /// A list's items, or a map's keys and values in turn.
    pub children: Buffer<NodeId>,
    pub unescaped: String,
    pub root: NodeId,
    /// The `$ref` keys and the collections that hold an alias, in order.
    pub links: Vec<NodeId>,
    pub duplicates: Vec<(NodeId, NodeId)>,
    pub further_document: Option<usize>,
    /// How deeply its collections nest.
    pub depth: usize,
}

impl Tree {
    /// Whether it is a run of entries that, joined to others, gives the tree that reading the whole text would.
    pub fn is_joinable(&self) -> bool {
        let root = &self.nodes[0];
        let repeats_an_entry = self
            .duplicates
            .iter()
            .any(|(hidden, _)| self.nodes[hidden.index()].parent == self.root);
        let is_plain_map =
            root.kind() == Kind::Map && root.flags & (flag::FLOW | flag::HOLDS_ALIAS) == 0;
        is_plain_map
            && !repeats_an_entry
            && self.further_document.is_none()
            && self.depth + DEEPEST_CUT < super::NESTING_LIMIT
    }

    /// For a map with one key and no value, the same without the null that stands for the value.
    pub fn into_lone_key(mut self) -> Option<Self> {
        let is_null = |slot: &Slot| {
            slot.start == slot.end || (slot.flags & flag::UNESCAPED != 0 && slot.length <= 1)
        };
        let [root, key, value] = self.nodes[..] else {
            return None;
        };
        self.nodes = Buffer::Heap(vec![Slot { length: 1, ..root }, key]);
        (value.flags & flag::PLAIN != 0 && is_null(&value)).then_some(self)
    }

    #[inline(always)]
    pub fn text<'a>(&'a self, source: &'a str, id: NodeId) -> &'a str {
        let slot = &self.nodes[id.index()];
        if matches!(slot.kind(), Kind::List | Kind::Map) {
            return "";
        }
        let store = if slot.flags & flag::UNESCAPED == 0 {
            source
        } else {
            &self.unescaped
        };
        store
            .get(slot.first as usize..(slot.first + slot.length) as usize)
            .unwrap_or_default()
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let slot = &self.nodes[id.index()];
        match slot.kind() {
            Kind::List | Kind::Map => {
                &self.children[slot.first as usize..(slot.first + slot.length) as usize]
            }
            _ => &[],
        }
    }

    /// The key and the value of a map's entry.
    pub fn lookup(&self, source: &str, map: NodeId, key: &str) -> Option<(NodeId, NodeId)> {
        let slot = &self.nodes[map.index()];
        if slot.kind() != Kind::Map {
            return None;
        }
        let pairs = self.children(map);
        let size = pairs.len() / 2;
        if size <= LINEAR_LOOKUP {
            let slots = &*self.nodes;
            let is_key = |id: NodeId| {
                slots[id.index()].length as usize == key.len() && self.text(source, id) == key
            };
            return pairs
                .chunks_exact(2)
                .find(|pair| is_key(pair[0]))
                .map(|pair| (pair[0], pair[1]));
        }
        let sorted = &self.children[(slot.first + slot.length) as usize..][..size];
        let found = sorted
            .binary_search_by(|entry| self.text(source, pairs[entry.index() * 2]).cmp(key))
            .ok()?;
        let entry = sorted[found].index() * 2;
        Some((pairs[entry], pairs[entry + 1]))
    }
}
