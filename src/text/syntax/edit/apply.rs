//! Applies edits and checks the result: the new tree must be the old tree plus exactly what the
//! edits intend.

use std::iter::zip;

use rustc_hash::{FxHashMap, FxHashSet};

use super::intent::{Edit, Intent};
use super::literal::Literal;
use crate::text::source::Source;
use crate::text::syntax::document::Document;
use crate::text::syntax::node::Node;
use crate::text::syntax::tree::{Kind, NodeId};

impl Document {
    /// The text after edits that are in order and do not overlap. `None` if it would mean anything
    /// but what they intend.
    pub fn edited(&self, edits: &[&Edit]) -> Option<String> {
        let text = splice(&self.source.text, edits)?;
        let source = Source::new(self.source.path.clone(), self.source.name.clone(), text);
        // A text that does not parse is not what the edits intend.
        let edited = Self::parse(source).ok()?;

        let is_as_intended = edited.is_json == self.is_json
            && edited.duplicates().count() == self.duplicates().count()
            && later_documents(&edited) == later_documents(self)
            && Comparison::new(edits).trees_match(self.root(), edited.root());
        if !is_as_intended {
            return None;
        }
        Some(edited.source.text.to_owned())
    }
}

/// `None` if the edits overlap, are out of order or do not fit the text.
fn splice(text: &str, edits: &[&Edit]) -> Option<String> {
    let mut result = String::with_capacity(text.len());
    let mut copied_up_to = 0;
    for edit in edits {
        result.push_str(text.get(copied_up_to..edit.span.start)?);
        result.push_str(&edit.text);
        copied_up_to = edit.span.end;
    }
    result.push_str(text.get(copied_up_to..)?);
    Some(result)
}

/// The text of any YAML documents after the first. It is in no tree.
fn later_documents(document: &Document) -> Option<&str> {
    document.source.text.get(document.second_document()?..)
}

/// Walks the old and the new tree side by side.
struct Comparison<'e, 'd> {
    /// By the node of the old tree.
    intents: FxHashMap<NodeId, Vec<&'e Intent>>,
    pending: Vec<Pair<'d>>,
}

/// A node of the old tree, and the node of the new tree that must match it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair<'d> {
    old: Node<'d>,
    new: Node<'d>,
}

impl<'e, 'd> Comparison<'e, 'd> {
    fn new(edits: &[&'e Edit]) -> Self {
        let mut intents: FxHashMap<NodeId, Vec<&Intent>> = FxHashMap::default();
        for edit in edits {
            intents.entry(edit.node).or_default().push(&edit.intent);
        }
        Self {
            intents,
            pending: Vec::new(),
        }
    }

    fn trees_match(mut self, old: Node<'d>, new: Node<'d>) -> bool {
        let mut shared_pairs = FxHashSet::default();
        let mut unreached_edits: FxHashSet<NodeId> = self.intents.keys().copied().collect();
        self.pending.push(Pair { old, new });
        while let Some(pair) = self.pending.pop() {
            // An alias is followed once, however often it is used.
            if is_shared(pair.old) && !shared_pairs.insert(pair) {
                continue;
            }
            unreached_edits.remove(&pair.old.id);
            if !self.nodes_match(pair) {
                return false;
            }
        }
        unreached_edits.is_empty()
    }

    /// Compares the two nodes themselves, and leaves their children in `pending`.
    fn nodes_match(&mut self, Pair { old, new }: Pair<'d>) -> bool {
        let intents = self.intents.get(&old.id).cloned().unwrap_or_default();
        match old.kind() {
            Kind::Map => new.is_map() && self.maps_match(old, new, &intents),
            Kind::Null if matches!(intents[..], [Intent::Insert(_)]) => {
                new.is_map() && self.maps_match(old, new, &intents)
            }
            Kind::List => new.is_list() && self.lists_match(old, new, &intents),
            _ => scalars_match(old, new, &intents),
        }
    }

    /// The old entries keep their order, wherever the new ones go.
    fn maps_match(&mut self, old: Node<'d>, new: Node<'d>, intents: &[&Intent]) -> bool {
        let Some(added) = added_keys(old, new, intents) else {
            return false;
        };
        let kept = new.entries().filter(|(key, _)| !added.contains(key.text()));
        for ((old_key, old_value), (new_key, new_value)) in zip(old.entries(), kept) {
            self.compare_later(old_key, new_key);
            self.compare_later(old_value, new_value);
        }
        new.entries().len() == old.entries().len() + added.len()
    }

    /// The new items go last, or first where that spares a line a comma.
    fn lists_match(&mut self, old: Node<'d>, new: Node<'d>, intents: &[&Intent]) -> bool {
        let added: &[String] = match intents {
            [] => &[],
            [Intent::Append(items)] => items,
            _ => return false,
        };
        let old_length = old.items().len();
        if new.items().len() != old_length + added.len() {
            return false;
        }
        let first_kept = if has_strings_at(new, old_length, added) {
            0
        } else if has_strings_at(new, 0, added) {
            added.len()
        } else {
            return false;
        };
        for (old_item, new_item) in zip(old.items(), new.items().skip(first_kept)) {
            self.compare_later(old_item, new_item);
        }
        true
    }

    fn compare_later(&mut self, old: Node<'d>, new: Node<'d>) {
        self.pending.push(Pair { old, new });
    }
}

fn is_shared(node: Node<'_>) -> bool {
    node.is_aliased() || node.parent().is_some_and(Node::is_merged_elsewhere)
}

/// The keys that the edits add to a map. `None` unless each is new, is added once, and has the
/// intended value.
fn added_keys<'e>(
    old: Node<'_>,
    new: Node<'_>,
    intents: &[&'e Intent],
) -> Option<FxHashSet<&'e str>> {
    let mut added = FxHashSet::default();
    for intent in intents {
        let Intent::Insert(entries) = intent else {
            return None;
        };
        for (key, value) in entries {
            let is_new = old.get(key).is_none() && added.insert(key.as_str());
            if !is_new || !has_entry(new, key, value) {
                return None;
            }
        }
    }
    Some(added)
}

fn has_strings_at(list: Node<'_>, start: usize, strings: &[String]) -> bool {
    zip(list.items().skip(start), strings).all(|(item, text)| item.string() == Some(text))
}

fn scalars_match(old: Node<'_>, new: Node<'_>, intents: &[&Intent]) -> bool {
    match intents {
        [] => old.kind() == new.kind() && old.text() == new.text(),
        [Intent::Rewrite(text)] => new.scalar() == Some(text),
        _ => false,
    }
}

fn has_entry(map: Node<'_>, key: &str, value: &Literal) -> bool {
    map.get(key).is_some_and(|node| has_value(node, value))
}

fn has_value(node: Node<'_>, value: &Literal) -> bool {
    match value {
        Literal::Text(text) => node.string() == Some(text),
        Literal::Bare(text) => node.kind() != Kind::String && node.scalar() == Some(text),
        Literal::List(items) => {
            node.is_list()
                && node.items().len() == items.len()
                && zip(node.items(), items).all(|(node, item)| has_value(node, item))
        }
        Literal::Map(entries) => {
            node.is_map()
                && node.entries().len() == entries.len()
                && entries
                    .iter()
                    .all(|(key, value)| has_entry(node, key, value))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::testing::parse;

    #[test]
    fn edits_must_be_in_order_and_apart() {
        let document = parse("a: 1\nb: 2\n");
        let first = document.root().get("a").unwrap().rewrite("10").unwrap();
        let second = document.root().get("b").unwrap().rewrite("20").unwrap();

        let both = document.edited(&[&first, &second]);
        assert_eq!(both.as_deref(), Some("a: 10\nb: 20\n"));
        assert_eq!(document.edited(&[&second, &first]), None);
        assert_eq!(document.edited(&[&first, &first]), None);
    }

    #[test]
    fn an_edit_that_would_change_another_value_is_declined() {
        for text in [
            "a: |2+\n   kept\n\n",
            "a: |\n  no line end",
            "base: &base\n  a: 1\nother:\n  <<: *base\n",
        ] {
            let document = parse(text);
            let map = document.root().get("base").unwrap_or(document.root());
            let edit = map.insert(&[("b".to_owned(), Literal::bare(2))]);

            let edited = edit.and_then(|edit| document.edited(&[&edit]));
            assert_eq!(edited, None, "{text}");
        }
    }

    #[test]
    fn a_value_that_would_need_quotes_is_declined() {
        let document = parse("{ a: word }");
        for text in ["b, c", "b #c", "null", "[b]"] {
            let edit = document.root().get("a").unwrap().rewrite(text).unwrap();

            assert_eq!(document.edited(&[&edit]), None, "{text}");
        }
    }
}
