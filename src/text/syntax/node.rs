//! A handle on one node of a document.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::Document;
use super::tree::{Kind, NodeId, Slot, flag};

/// Two handles are equal when they are the same node, not when their values are.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub document: &'a Document,
    pub id: NodeId,
}

impl<'a> Node<'a> {
    pub(super) fn new(document: &'a Document, id: NodeId) -> Self {
        Self { document, id }
    }

    pub(super) fn slot(self) -> &'a Slot {
        &self.document.tree.nodes[self.id.index()]
    }

    pub(super) fn has(self, flag: u16) -> bool {
        self.slot().flags & flag != 0
    }

    fn sibling(self, id: NodeId) -> Self {
        Self::new(self.document, id)
    }

    pub fn kind(self) -> Kind {
        if self.has(flag::PLAIN) {
            plain_kind(self.text())
        } else {
            self.slot().kind()
        }
    }

    pub fn is_map(self) -> bool {
        self.slot().kind() == Kind::Map
    }

    pub fn is_list(self) -> bool {
        self.slot().kind() == Kind::List
    }

    pub fn is_null(self) -> bool {
        self.kind() == Kind::Null
    }

    /// A scalar as it reads, whatever its kind; empty for a collection.
    pub fn text(self) -> &'a str {
        self.document.tree.text(&self.document.source.text, self.id)
    }

    /// The text of a string, a number or a boolean.
    pub fn scalar(self) -> Option<&'a str> {
        matches!(self.kind(), Kind::String | Kind::Number | Kind::Boolean).then(|| self.text())
    }

    pub fn string(self) -> Option<&'a str> {
        (self.kind() == Kind::String).then(|| self.text())
    }

    pub fn boolean(self) -> Option<bool> {
        (self.kind() == Kind::Boolean).then(|| self.text().eq_ignore_ascii_case("true"))
    }

    pub fn is_true(self, key: &str) -> bool {
        self.get(key).and_then(Self::boolean) == Some(true)
    }

    /// What kind of value this is, for a message.
    pub fn describe(self) -> &'static str {
        match self.kind() {
            Kind::Null => "empty",
            Kind::Boolean => "a boolean",
            Kind::Number => "a number",
            Kind::String => "a string",
            Kind::List => "a list",
            Kind::Map => "a map",
        }
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.entry(key).map(|(_, value)| value)
    }

    /// Like `get`, with null read as absent.
    pub fn get_non_null(self, key: &str) -> Option<Self> {
        self.get(key).filter(|value| !value.is_null())
    }

    pub fn entry(self, key: &str) -> Option<(Self, Self)> {
        let (key, value) = self
            .document
            .tree
            .lookup(&self.document.source.text, self.id, key)?;
        Some((self.sibling(key), self.sibling(value)))
    }

    fn children_if(self, wanted: bool) -> &'a [NodeId] {
        if wanted {
            self.document.tree.children(self.id)
        } else {
            &[]
        }
    }

    /// A map's keys and values; nothing for any other kind.
    pub fn entries(
        self,
    ) -> impl DoubleEndedIterator<Item = (Self, Self)> + ExactSizeIterator + use<'a> {
        self.children_if(self.is_map())
            .chunks_exact(2)
            .map(move |pair| (self.sibling(pair[0]), self.sibling(pair[1])))
    }

    /// A list's items; nothing for any other kind.
    pub fn items(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'a> {
        self.children_if(self.is_list())
            .iter()
            .map(move |id| self.sibling(*id))
    }

    pub fn entries_of(self, key: &str) -> impl Iterator<Item = (Self, Self)> + use<'a> {
        self.get(key).into_iter().flat_map(Self::entries)
    }

    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.get(key).into_iter().flat_map(Self::items)
    }

    /// A list's items, or a lone value as a list of one.
    pub fn one_or_many(self) -> impl Iterator<Item = Self> + use<'a> {
        self.items()
            .chain((!self.is_list() && !self.is_null()).then_some(self))
    }

    /// The collection in which the node is written; for an alias, where its anchor is.
    pub fn parent(self) -> Option<Self> {
        let parent = self.slot().parent;
        (parent != NodeId::NONE).then(|| self.sibling(parent))
    }

    /// The node, then the collections around it.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + use<'a> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// The maps with a `$ref` and the collections with an alias that are written in this node, itself included.
    pub fn links(self) -> impl Iterator<Item = Self> + use<'a> {
        let (links, end) = (&self.document.tree.links, self.span().end);
        let within = links[links.partition_point(|id| *id < self.id)..]
            .iter()
            .map(move |id| self.sibling(*id));
        within
            .take_while(move |link| *link == self || link.span().start < end)
            .filter_map(|link| {
                if link.is_key() {
                    link.parent()
                } else {
                    Some(link)
                }
            })
    }

    /// The values and items that it shares through an alias or a merge key, each with its key.
    pub fn borrowed_children(self) -> impl Iterator<Item = (Option<Self>, Self)> + use<'a> {
        let children = self
            .entries()
            .map(|(key, value)| (Some(key), value))
            .chain(self.items().map(|item| (None, item)));
        children
            .take_while(move |_| self.has(flag::HOLDS_ALIAS))
            .filter(move |(_, child)| child.is_aliased() || child.parent() != Some(self))
    }

    pub fn is_key(self) -> bool {
        self.has(flag::KEY)
    }

    /// The key under which the node is written; a key is its own.
    pub fn key(self) -> Option<Self> {
        match self.parent()? {
            _ if self.is_key() => Some(self),
            parent => parent
                .is_map()
                .then(|| self.sibling(NodeId(self.slot().place))),
        }
    }

    /// The value that a key stands for; any other node is its own.
    pub fn value(self) -> Self {
        self.parent()
            .filter(|_| self.is_key())
            .and_then(|map| map.get(self.text()))
            .unwrap_or(self)
    }

    /// The value written right after a key, even if a later duplicate hides it.
    pub fn hidden_value(self) -> Option<Self> {
        let next = NodeId::new(self.id.index() + 1);
        (next.index() < self.document.tree.nodes.len())
            .then(|| self.sibling(next))
            .filter(|value| value.key() == Some(self))
    }

    /// Whether an alias or a merge key uses this very node elsewhere.
    pub fn is_aliased(self) -> bool {
        self.has(flag::ALIASED)
    }

    /// Whether the node is written in `owner` and no alias or merge key uses it elsewhere.
    pub fn is_private_to(self, owner: Self) -> bool {
        self.parent() == Some(owner) && !self.is_aliased() && !self.is_merged_elsewhere()
    }

    /// A hash of the node's value, however it is written. Only so much of a huge value counts.
    pub fn digest(self) -> u64 {
        let (mut hasher, mut pending) = (rustc_hash::FxHasher::default(), vec![self]);
        for _ in 0..1000 {
            let Some(node) = pending.pop() else { break };
            (node.kind(), node.text()).hash(&mut hasher);
            let mut entries: Vec<_> = node.entries().take(100).collect();
            entries.sort_by_key(|(key, _)| key.text());
            entries
                .iter()
                .for_each(|(key, _)| key.text().hash(&mut hasher));
            pending.extend(
                entries
                    .into_iter()
                    .map(|(_, value)| value)
                    .chain(node.items().take(100)),
            );
        }
        hasher.finish()
    }

    pub fn is_merged_elsewhere(self) -> bool {
        self.has(flag::MERGED)
    }

    pub fn span(self) -> Range<usize> {
        self.slot().start as usize..self.slot().end as usize
    }

    /// The short span that a report underlines: a scalar itself, or a collection's key or first entry.
    pub fn highlighted_span(self) -> Range<usize> {
        let start = self.span().start;
        if !self.is_map() && !self.is_list() && !self.span().is_empty() {
            return self.span();
        }
        let first_key = || {
            self.entries()
                .next()
                .map(|(key, _)| key)
                .filter(|key| key.parent() == Some(self))
        };
        self.key()
            .or_else(first_key)
            .map_or(start..start + 1, Self::span)
    }

    /// The JSON Pointer to where the node is written.
    pub fn pointer(self) -> String {
        let mut route: Vec<Self> = self.ancestors().collect();
        route.pop();
        let mut pointer = String::new();
        for node in route.into_iter().rev() {
            pointer.push('/');
            let Some(key) = node.key() else {
                pointer.push_str(&node.slot().place.to_string());
                continue;
            };
            for character in key.text().chars() {
                match character {
                    '~' => pointer.push_str("~0"),
                    '/' => pointer.push_str("~1"),
                    other => pointer.push(other),
                }
            }
        }
        pointer
    }
}

/// YAML 1.2's core schema: `yes`, `on` and dates are strings.
pub(super) fn plain_kind(text: &str) -> Kind {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Kind::Null,
        "true" | "True" | "TRUE" | "false" | "False" | "FALSE" => Kind::Boolean,
        _ => {
            let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
            let numeric = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
                && unsigned.parse::<f64>().is_ok();
            if numeric { Kind::Number } else { Kind::String }
        }
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.document, other.document)
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.document, state);
        self.id.hash(state);
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.document.source.name, self.pointer())
    }
}
