//! The flat storage behind a document. An alias is the anchored node itself, never a copy.

use std::ops::{BitOr, BitOrAssign, Range};

use bytemuck::{Pod, Zeroable};

use crate::text::source::Buffer;

/// A map with more entries than this is a large map. It has an index for binary search.
pub const LARGEST_SMALL_MAP: usize = 24;

#[derive(Debug, Default)]
pub struct Tree {
    /// In the order in which they start in the text, so the root is first.
    pub nodes: Buffer<NodeData>,
    /// One stretch for each collection: a list's items, or a map's keys and values in turn.
    ///
    /// A large map's stretch is followed by its index: the positions of its entries, sorted by key.
    /// These are stored as `NodeId`s, but they name no nodes.
    pub children: Buffer<NodeId>,
    /// The text of the scalars that do not read as they are written.
    pub unescaped: String,
    /// The `$ref` keys and the collections that hold an alias, sorted.
    pub links: Vec<NodeId>,
    pub duplicates: Vec<Duplicate>,
    /// The offset at which a second YAML document starts.
    pub second_document: Option<usize>,
    /// How deeply collections nest, apart from those that were grafted on.
    pub depth: usize,
    /// How many trees were grafted on. It shows a test that a text was parsed in parallel.
    #[cfg(test)]
    pub grafts: usize,
}

/// One node. It is plain data, so that it can be kept in a mapped `Buffer`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct NodeData {
    /// A `Kind` as a number.
    pub kind_code: u16,
    pub flags: Flags,
    /// The node's span in the source, with any quotes or brackets.
    pub start: u32,
    pub end: u32,
    /// Where a scalar's text is, or a collection's stretch of `Tree::children`.
    pub content_start: u32,
    pub content_length: u32,
    pub parent: NodeId,
    /// For a map's value the id of its key, and for a list's item its index.
    pub key_or_index: u32,
}

/// A node's position in `Tree::nodes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Null = 0,
    Boolean = 1,
    Number = 2,
    String = 3,
    List = 4,
    Map = 5,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Flags(u16);

impl Flags {
    pub const NONE: Self = Self(0);
    /// A map's key.
    pub const KEY: Self = Self(1);
    /// A scalar whose text is in `Tree::unescaped`, not in the source.
    pub const UNESCAPED: Self = Self(1 << 1);
    /// A YAML scalar without quotes. It is stored as a string, and its kind depends on its text.
    pub const PLAIN: Self = Self(1 << 2);
    /// A collection in brackets or braces.
    pub const FLOW: Self = Self(1 << 3);
    /// The target of an alias.
    pub const ALIASED: Self = Self(1 << 4);
    /// A collection that holds an alias, or a map with a merge key.
    pub const HOLDS_ALIAS: Self = Self(1 << 5);
    /// A map that a merge key copies entries from.
    pub const MERGED: Self = Self(1 << 6);
}

/// A map's key and its value.
pub type Entry = [NodeId; 2];

/// Two equal keys of one map. Only the later one is among the map's children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Duplicate {
    pub hidden: NodeId,
    pub later: NodeId,
}

impl Tree {
    #[inline(always)]
    pub fn node(&self, id: NodeId) -> &NodeData {
        &self.nodes[id.index()]
    }

    #[inline(always)]
    pub fn node_mut(&mut self, id: NodeId) -> &mut NodeData {
        &mut self.nodes[id.index()]
    }

    /// A scalar's text. It is empty for a collection.
    #[inline(always)]
    pub fn text<'a>(&'a self, source: &'a str, id: NodeId) -> &'a str {
        let node = self.node(id);
        if node.is_collection() {
            return "";
        }
        let store = self.text_store(source, node);
        store.get(node.content()).unwrap_or("")
    }

    /// The string that a scalar's `content` is a range of.
    #[inline(always)]
    pub fn text_store<'a>(&'a self, source: &'a str, scalar: &NodeData) -> &'a str {
        if scalar.has(Flags::UNESCAPED) {
            &self.unescaped
        } else {
            source
        }
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let node = self.node(id);
        if node.is_collection() {
            &self.children[node.content()]
        } else {
            &[]
        }
    }

    /// The entry that has this key. `None` also if `map` is no map.
    pub fn find_entry(&self, source: &str, map: NodeId, key: &str) -> Option<Entry> {
        let map = self.node(map);
        if map.kind() != Kind::Map {
            return None;
        }
        let entries = as_entries(&self.children[map.content()]);
        match map.large_map_index() {
            None => self.scan_entries(source, entries, key),
            Some(index) => self.search_index(source, entries, &self.children[index], key),
        }
    }

    #[inline]
    fn scan_entries(&self, source: &str, entries: &[Entry], wanted: &str) -> Option<Entry> {
        let nodes = &*self.nodes;
        for &[key, value] in entries {
            // The length rules out most keys without a look at their text.
            let length = nodes[key.index()].content_length as usize;
            if length == wanted.len() && self.text(source, key) == wanted {
                return Some([key, value]);
            }
        }
        None
    }

    fn search_index(
        &self,
        source: &str,
        entries: &[Entry],
        index: &[NodeId],
        wanted: &str,
    ) -> Option<Entry> {
        let found = index.binary_search_by(|position| {
            let [key, _] = entries[position.index()];
            self.text(source, key).cmp(wanted)
        });
        let position = index[found.ok()?];
        Some(entries[position.index()])
    }
}

/// A map's children, two by two.
#[inline]
pub fn as_entries(children: &[NodeId]) -> &[Entry] {
    let (entries, _) = children.as_chunks();
    entries
}

impl NodeData {
    #[inline]
    pub fn kind(&self) -> Kind {
        match self.kind_code {
            0 => Kind::Null,
            1 => Kind::Boolean,
            2 => Kind::Number,
            3 => Kind::String,
            4 => Kind::List,
            _ => Kind::Map,
        }
    }

    #[inline]
    pub fn is_collection(&self) -> bool {
        matches!(self.kind(), Kind::List | Kind::Map)
    }

    #[inline]
    pub fn has(&self, flag: Flags) -> bool {
        self.flags.contains(flag)
    }

    #[inline]
    pub fn content(&self) -> Range<usize> {
        self.content_start as usize..(self.content_start + self.content_length) as usize
    }

    /// Where a large map's index is in `Tree::children`. `None` for any other node.
    #[inline]
    pub fn large_map_index(&self) -> Option<Range<usize>> {
        let entry_count = self.content_length as usize / 2;
        if self.kind() != Kind::Map || entry_count <= LARGEST_SMALL_MAP {
            return None;
        }
        let start = self.content().end;
        Some(start..start + entry_count)
    }
}

impl NodeId {
    pub(super) const ROOT: Self = Self(0);
    /// The root's parent.
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Kind {
    /// The kind of a YAML scalar without quotes. By YAML 1.2, `yes`, `on` and dates are strings.
    pub(super) fn of_plain_scalar(text: &str) -> Self {
        match text {
            "" | "~" | "null" | "Null" | "NULL" => Self::Null,
            "true" | "True" | "TRUE" | "false" | "False" | "FALSE" => Self::Boolean,
            other if is_number(other) => Self::Number,
            _ => Self::String,
        }
    }
}

/// An integer in YAML's other bases, such as `0x1F` and `0o17`.
pub(super) struct PrefixedInteger<'t> {
    pub digits: &'t str,
    pub radix: u32,
}

impl<'t> PrefixedInteger<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        let (prefix, digits) = text.split_at_checked(2)?;
        let radix = match prefix {
            "0x" => 16,
            "0o" => 8,
            _ => return None,
        };
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        Some(Self { digits, radix })
    }
}

fn is_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    // Rust would also parse `inf` and `nan`.
    let starts_as_number = matches!(unsigned.as_bytes(), [b'0'..=b'9' | b'.', ..]);
    starts_as_number && (unsigned.parse::<f64>().is_ok() || PrefixedInteger::parse(text).is_some())
}

impl Flags {
    #[inline]
    pub fn contains(self, Self(bit): Self) -> bool {
        self.0 & bit != 0
    }
}

impl BitOr for Flags {
    type Output = Self;

    #[inline]
    fn bitor(self, Self(bits): Self) -> Self {
        Self(self.0 | bits)
    }
}

impl BitOrAssign for Flags {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

#[cfg(test)]
impl Tree {
    /// Fails unless a reader could not tell the two trees apart. Their storage may differ.
    pub fn assert_same_as(&self, expected: &Self, source: &str) {
        assert_eq!(self.nodes.len(), expected.nodes.len());
        for id in (0..self.nodes.len()).map(NodeId::new) {
            assert_eq!(self.describe(source, id), expected.describe(source, id));
        }
        assert_eq!(self.links, expected.links);
        assert_eq!(self.duplicates, expected.duplicates);
        assert_eq!(self.second_document, expected.second_document);
    }

    fn describe(&self, source: &str, id: NodeId) -> String {
        let node = self.node(id);
        let without_storage = NodeData {
            content_start: 0,
            ..*node
        };
        let text = self.text(source, id);
        let children = self.children(id);
        let index = node.large_map_index().map(|index| &self.children[index]);
        format!("{id:?} {without_storage:?} {text:?} {children:?} {index:?}")
    }
}
