//! A handle on one node of a document: its value, its children and its place.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::successors;
use std::ops::Range;

use memchr::memmem;

use super::document::Document;
use super::tree::{Flags, Kind, NodeData, NodeId, PrefixedInteger, as_entries};

/// Two handles are equal when they are the same node of the same document, not when their values
/// are equal.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub document: &'a Document,
    pub id: NodeId,
}

/// A key that its map has twice. The map keeps only the later entry.
#[derive(Clone, Copy, Debug)]
pub struct DuplicateKey<'a> {
    pub hidden: Node<'a>,
    pub later: Node<'a>,
}

/// The ways into a document's tree.
impl Document {
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::ROOT)
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { document: self, id }
    }

    /// For an id from another reading of the file, which may have changed on the disk since.
    pub fn try_node(&self, id: NodeId) -> Option<Node<'_>> {
        if id.index() >= self.tree.nodes.len() {
            return None;
        }
        Some(self.node(id))
    }

    pub fn duplicates(&self) -> impl Iterator<Item = DuplicateKey<'_>> {
        self.tree.duplicates.iter().map(|duplicate| DuplicateKey {
            hidden: self.node(duplicate.hidden),
            later: self.node(duplicate.later),
        })
    }

    /// The value of every entry called `key`, at any depth.
    pub fn find_all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = Node<'a>> {
        // Searching the text is much faster than walking the tree, and most documents lack the key.
        let is_in_text = memmem::find(self.source.text.as_bytes(), key.as_bytes()).is_some();
        let node_count = if is_in_text { self.tree.nodes.len() } else { 0 };
        (0..node_count)
            .map(|index| self.node(NodeId::new(index)))
            .filter(|node| node.is_map())
            .filter_map(move |map| map.get(key))
    }
}

/// A node's own value.
impl<'a> Node<'a> {
    pub(super) fn data(self) -> &'a NodeData {
        self.document.tree.node(self.id)
    }

    pub(super) fn has(self, flag: Flags) -> bool {
        self.data().has(flag)
    }

    pub fn kind(self) -> Kind {
        if self.has(Flags::PLAIN) {
            Kind::of_plain_scalar(self.text())
        } else {
            self.data().kind()
        }
    }

    pub fn is_map(self) -> bool {
        self.data().kind() == Kind::Map
    }

    pub fn is_list(self) -> bool {
        self.data().kind() == Kind::List
    }

    pub fn is_null(self) -> bool {
        self.kind() == Kind::Null
    }

    /// A scalar's text, whatever its kind. It is empty for a collection.
    pub fn text(self) -> &'a str {
        self.document.tree.text(&self.document.source.text, self.id)
    }

    /// The text of a string, a number or a boolean.
    pub fn scalar(self) -> Option<&'a str> {
        match self.kind() {
            Kind::String | Kind::Number | Kind::Boolean => Some(self.text()),
            Kind::Null | Kind::List | Kind::Map => None,
        }
    }

    pub fn string(self) -> Option<&'a str> {
        match self.kind() {
            Kind::String => Some(self.text()),
            _ => None,
        }
    }

    /// The value of an integer, however it is written: `31`, `+31`, `0x1F` or `0o37`.
    pub fn integer(self) -> Option<i128> {
        if self.kind() != Kind::Number {
            return None;
        }
        match PrefixedInteger::parse(self.text()) {
            Some(integer) => i128::from_str_radix(integer.digits, integer.radix).ok(),
            None => self.text().parse().ok(),
        }
    }

    pub fn boolean(self) -> Option<bool> {
        match self.kind() {
            Kind::Boolean => Some(self.text().eq_ignore_ascii_case("true")),
            _ => None,
        }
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
}

/// A node's children. A node of the wrong kind has none, so callers need not check its kind.
impl<'a> Node<'a> {
    /// A map's value for a key.
    pub fn get(self, key: &str) -> Option<Self> {
        let (_, value) = self.entry(key)?;
        Some(value)
    }

    /// Like `get`, with null read as absent.
    pub fn get_non_null(self, key: &str) -> Option<Self> {
        self.get(key).filter(|value| !value.is_null())
    }

    /// Whether a map has `key: true`.
    pub fn is_true(self, key: &str) -> bool {
        self.get(key).and_then(Self::boolean) == Some(true)
    }

    /// A map's key and its value.
    pub fn entry(self, key: &str) -> Option<(Self, Self)> {
        let Document { tree, source, .. } = self.document;
        let [key, value] = tree.find_entry(&source.text, self.id, key)?;
        Some((self.document.node(key), self.document.node(value)))
    }

    /// A map's keys and values.
    pub fn entries(
        self,
    ) -> impl DoubleEndedIterator<Item = (Self, Self)> + ExactSizeIterator + use<'a> {
        let document = self.document;
        let entries = as_entries(self.children_of_a(Kind::Map)).iter();
        entries.map(move |&[key, value]| (document.node(key), document.node(value)))
    }

    /// A list's items.
    pub fn items(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'a> {
        let items = self.children_of_a(Kind::List).iter();
        items.map(move |&item| self.document.node(item))
    }

    /// The entries of the map under `key`.
    pub fn entries_of(self, key: &str) -> impl Iterator<Item = (Self, Self)> + use<'a> {
        self.get(key).into_iter().flat_map(Self::entries)
    }

    /// The items of the list under `key`.
    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.get(key).into_iter().flat_map(Self::items)
    }

    /// A list's items, or any other value but null as a list of one.
    pub fn one_or_many(self) -> impl Iterator<Item = Self> + use<'a> {
        let single = match self.kind() {
            Kind::List | Kind::Null => None,
            _ => Some(self),
        };
        self.items().chain(single)
    }

    fn children_of_a(self, kind: Kind) -> &'a [NodeId] {
        if self.data().kind() == kind {
            self.document.tree.children(self.id)
        } else {
            &[]
        }
    }
}

/// Where a node is written. For a node that an alias led to, that is where its anchor is.
impl<'a> Node<'a> {
    pub fn parent(self) -> Option<Self> {
        match self.data().parent {
            NodeId::NONE => None,
            parent => Some(self.document.node(parent)),
        }
    }

    /// The node itself, then the collections around it.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + use<'a> {
        successors(Some(self), |node| node.parent())
    }

    pub fn is_key(self) -> bool {
        self.has(Flags::KEY)
    }

    /// The key under which the node is written. For a key, it is the key itself.
    pub fn key(self) -> Option<Self> {
        let parent = self.parent()?;
        if self.is_key() {
            return Some(self);
        }
        if !parent.is_map() {
            return None;
        }
        let key = NodeId::new(self.data().key_or_index as usize);
        Some(self.document.node(key))
    }

    /// A key's value. For any other node, it is the node itself.
    pub fn value(self) -> Self {
        if self.is_key()
            && let Some(map) = self.parent()
            && let Some(value) = map.get(self.text())
        {
            return value;
        }
        self
    }

    /// The value written right after a key, even if a later duplicate hides it.
    pub fn hidden_value(self) -> Option<Self> {
        let next = self.document.try_node(NodeId::new(self.id.index() + 1));
        next.filter(|value| value.key() == Some(self))
    }

    /// In bytes of the source, with any quotes or brackets.
    pub fn span(self) -> Range<usize> {
        let data = self.data();
        data.start as usize..data.end as usize
    }

    /// The short span that a report underlines: a scalar itself, or else the key that the node is
    /// under, or else its own first key.
    pub fn highlighted_span(self) -> Range<usize> {
        let span = self.span();
        if !self.data().is_collection() && !span.is_empty() {
            return span;
        }
        if let Some(key) = self.key() {
            return key.span();
        }
        if let Some((first_key, _)) = self.entries().next()
            && first_key.parent() == Some(self)
        {
            return first_key.span();
        }
        span.start..span.start + 1
    }

    /// The JSON Pointer from the root to the node.
    pub fn pointer(self) -> String {
        let mut below_root: Vec<Self> = self.ancestors().collect();
        below_root.pop();
        let mut pointer = String::new();
        for node in below_root.into_iter().rev() {
            pointer.push('/');
            match node.key() {
                Some(key) => push_pointer_token(&mut pointer, key.text()),
                None => pointer.push_str(&node.data().key_or_index.to_string()),
            }
        }
        pointer
    }

    /// A document has no id. It cannot move while a node borrows it, so its address tells it from
    /// every other document, such as an older version of the same file.
    fn document_address(self) -> *const Document {
        self.document
    }
}

fn push_pointer_token(pointer: &mut String, key: &str) {
    for character in key.chars() {
        match character {
            '~' => pointer.push_str("~0"),
            '/' => pointer.push_str("~1"),
            other => pointer.push(other),
        }
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.document_address() == other.document_address()
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.document_address().hash(state);
        self.id.hash(state);
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.document.source.name, self.pointer())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::testing::parse;

    fn highlighted(node: Node<'_>) -> &str {
        &node.document.source.text[node.highlighted_span()]
    }

    #[test]
    fn a_scalar_without_quotes_has_the_kind_that_yaml_1_2_gives_it() {
        let cases = [
            ("", Kind::Null),
            ("~", Kind::Null),
            ("TRUE", Kind::Boolean),
            ("-.5e3", Kind::Number),
            ("404", Kind::Number),
            ("+404", Kind::Number),
            ("0x1F", Kind::Number),
            ("0o17", Kind::Number),
            ("-0x1F", Kind::String),
            ("0o18", Kind::String),
            ("0x", Kind::String),
            ("'404'", Kind::String),
            ("!!str 404", Kind::String),
            ("yes", Kind::String),
            ("inf", Kind::String),
            ("2024-01-02", Kind::String),
        ];
        for (written, kind) in cases {
            let document = parse(&format!("a: {written}\n"));
            assert_eq!(document.root().get("a").unwrap().kind(), kind, "{written}");
        }
    }

    #[test]
    fn every_key_is_found_in_small_and_large_maps() {
        for size in [1, 24, 25, 100] {
            let lines: String = (0..size).rev().map(|n| format!("k{n}: {n}\n")).collect();
            let document = parse(&lines);
            for number in 0..size {
                let value = document.root().get(&format!("k{number}"));
                assert_eq!(value.map(Node::text), Some(&*number.to_string()));
            }
            assert_eq!(document.root().get("k"), None);
        }
    }

    #[test]
    fn a_pointer_escapes_keys_and_counts_items() {
        let document = parse("/a~b: [x, { c: 1 }]");
        let node = document.find_all("c").next().unwrap();
        assert_eq!(node.pointer(), "/~1a~0b/1/c");
        assert_eq!(node.key().unwrap().pointer(), "/~1a~0b/1/c");
        assert_eq!(document.root().pointer(), "");
    }

    #[test]
    fn a_collection_is_highlighted_by_a_key() {
        let document = parse("list:\n- first: 'x'\n- [1]\n");
        let list = document.root().get("list").unwrap();
        let items: Vec<_> = list.items().collect();
        assert_eq!(highlighted(list), "list");
        assert_eq!(highlighted(items[0]), "first");
        assert_eq!(highlighted(items[0].get("first").unwrap()), "'x'");
        assert_eq!(highlighted(items[1]), "[");
    }

    #[test]
    fn the_last_of_equal_keys_hides_the_others() {
        let document = parse("a: 1\nb: 2\na: 3\n'a': 4\n");
        assert_eq!(document.root().get("a").unwrap().text(), "4");
        let mut hidden_values = Vec::new();
        for duplicate in document.duplicates() {
            assert_eq!(highlighted(duplicate.later), "'a'");
            hidden_values.push(duplicate.hidden.hidden_value().unwrap().text());
        }
        assert_eq!(hidden_values, ["1", "3"]);
    }

    #[test]
    fn nodes_of_two_documents_are_never_equal() {
        let document = parse("a: 1");
        assert_eq!(document.root(), document.root());
        assert_ne!(document.root(), parse("a: 1").root());
    }

    #[test]
    fn a_pointer_keeps_empty_keys_and_escapes_a_tilde_only_once() {
        let document = parse(r#"{ "": { "~1": { "é %": 1 } } }"#);
        let node = document.find_all("é %").next().unwrap();
        assert_eq!(node.pointer(), "//~01/é %");
    }

    #[test]
    fn a_pointer_leads_to_the_anchor_and_counts_aliases_as_items() {
        let document = parse("a: &x 1\nb: [*x, 2]\n");
        let items = document.root().items_of("b");
        assert_eq!(items.map(Node::pointer).collect::<Vec<_>>(), ["/a", "/b/1"]);
    }
}
