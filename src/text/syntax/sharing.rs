//! Which nodes are used in more than one place, through `$ref`, an alias or a merge key.

use super::node::Node;
use super::tree::Flags;

impl<'a> Node<'a> {
    /// Whether an alias uses this very node elsewhere.
    pub fn is_aliased(self) -> bool {
        self.has(Flags::ALIASED)
    }

    /// Whether a merge key copies this map's entries into another map.
    pub fn is_merged_elsewhere(self) -> bool {
        self.has(Flags::MERGED)
    }

    /// Whether the node is written in `owner`, and no alias or merge key uses it elsewhere.
    pub fn is_private_to(self, owner: Self) -> bool {
        self.parent() == Some(owner) && !self.is_aliased() && !self.is_merged_elsewhere()
    }

    /// The maps with a `$ref` and the collections with an alias that are written in this node,
    /// itself included.
    pub fn links(self) -> impl Iterator<Item = Self> + use<'a> {
        // Ids follow the order of the text, so the links within a node are next to each other.
        let links = &self.document.tree.links;
        let first = links.partition_point(|&id| id < self.id);
        let end = self.span().end;
        links[first..]
            .iter()
            .map(move |&id| self.document.node(id))
            .take_while(move |&link| link == self || link.span().start < end)
            .filter_map(collection_of_link)
    }

    /// The values and items that it shares through an alias or a merge key, each with its key.
    pub fn borrowed_children(self) -> impl Iterator<Item = (Option<Self>, Self)> + use<'a> {
        let values = self.entries().map(|(key, value)| (Some(key), value));
        let items = self.items().map(|item| (None, item));
        let children_to_check = if self.has(Flags::HOLDS_ALIAS) {
            values.len() + items.len()
        } else {
            0
        };
        values
            .chain(items)
            .take(children_to_check)
            .filter(move |(_, child)| child.is_aliased() || child.parent() != Some(self))
    }
}

/// The tree lists a map with a `$ref` by that key.
fn collection_of_link(link: Node<'_>) -> Option<Node<'_>> {
    if link.is_key() {
        link.parent()
    } else {
        Some(link)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::testing::parse;

    #[test]
    fn an_alias_is_the_anchored_node_itself() {
        let document = parse("a: &shared [1]\nb: *shared\nc: [1]\n");
        let root = document.root();
        assert_eq!(root.get("a"), root.get("b"));
        assert!(!root.get("a").unwrap().is_private_to(root));
        assert!(root.get("c").unwrap().is_private_to(root));
    }

    #[test]
    fn own_keys_beat_merged_ones_and_earlier_maps_beat_later_ones() {
        let document = parse(
            "one: &one { a: 1, b: 1 }\n\
             two: &two { b: 2, c: 2 }\n\
             both: { <<: [*one, *two], a: 3 }\n",
        );
        let both = document.root().get("both").unwrap();
        let entries: Vec<_> = both.entries().map(|(k, v)| (k.text(), v.text())).collect();
        assert_eq!(entries, [("b", "1"), ("c", "2"), ("a", "3")]);

        let borrowed = both.borrowed_children().map(|(_, child)| child.pointer());
        assert_eq!(borrowed.collect::<Vec<_>>(), ["/one/b", "/two/c"]);
        assert!(document.root().get("two").unwrap().is_merged_elsewhere());
    }

    #[test]
    fn a_merge_key_in_quotes_is_an_ordinary_key() {
        let document = parse("'<<': { a: 1 }");
        assert_eq!(document.root().get("a"), None);
    }

    #[test]
    fn links_are_those_written_within_the_node() {
        let document = parse(
            "before: &x { $ref: a }\n\
             within: { one: { $ref: b }, two: [*x] }\n\
             after: { $ref: c }\n",
        );
        let within = document.root().get("within").unwrap();
        let links: Vec<_> = within.links().map(Node::pointer).collect();
        assert_eq!(links, ["/within/one", "/within/two"]);
    }
}
