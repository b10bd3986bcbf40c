//! Applies edits, and proves the result: the new tree must be the old tree plus exactly what the edits intend.

#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edit::Intent;
use super::{Document, Edit, Kind, Literal, Node, NodeId};
use crate::text::source::Source;

impl Document {
    /// The text after edits that are in order and do not overlap. `None` if it would mean anything but what they intend.
    pub fn edited(&self, edits: &[&Edit]) -> Option<String> {
        let text = splice(&self.source.text, edits)?;
        let edited = Self::parse(Source::new(
            self.source.path.clone(),
            self.source.name.clone(),
            text,
        ))
        .ok()?;
        let is_as_intended = edited.is_json == self.is_json
            && edited.duplicate_keys().count() == self.duplicate_keys().count()
            && further_text(&edited) == further_text(self)
            && Proof::of(edits).holds(self.root(), edited.root());
        is_as_intended.then(|| edited.source.text.to_owned())
    }
}

fn splice(text: &str, edits: &[&Edit]) -> Option<String> {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        result.push_str(text.get(copied..edit.span.start)?);
        result.push_str(&edit.text);
        copied = edit.span.end;
    }
    Some(result + text.get(copied..)?)
}

/// A second YAML document, which is in neither tree.
fn further_text(document: &Document) -> Option<&str> {
    document.source.text.get(document.second_document()?..)
}

/// Walks both trees side by side.
struct Proof<'e, 'd> {
    intents: FxHashMap<NodeId, Vec<&'e Intent>>,
    /// Old nodes and the new ones that must match them.
    pending: Vec<(Node<'d>, Node<'d>)>,
}

impl<'e, 'd> Proof<'e, 'd> {
    fn of(edits: &[&'e Edit]) -> Self {
        let mut intents: FxHashMap<NodeId, Vec<&Intent>> = FxHashMap::default();
        for edit in edits {
            intents.entry(edit.node).or_default().push(&edit.intent);
        }
        Self {
            intents,
            pending: Vec::new(),
        }
    }

    fn holds(mut self, old_root: Node<'d>, new_root: Node<'d>) -> bool {
        // An alias is followed once, however often it is used.
        let mut seen = FxHashSet::default();
        let mut unmet: FxHashSet<NodeId> = self.intents.keys().copied().collect();
        self.pending.push((old_root, new_root));
        while let Some((old, new)) = self.pending.pop() {
            let is_shared = old.is_aliased() || old.parent().is_some_and(Node::is_merged_elsewhere);
            if is_shared && !seen.insert((old.id, new.id)) {
                continue;
            }
            unmet.remove(&old.id);
            let intents = self.intents.get(&old.id).cloned().unwrap_or_default();
            let matches = match old.kind() {
                Kind::Map => new.is_map() && self.maps_match(old, new, &intents),
                Kind::List => new.is_list() && self.lists_match(old, new, &intents),
                _ => scalars_match(old, new, &intents),
            };
            if !matches {
                return false;
            }
        }
        unmet.is_empty()
    }

    /// The old entries keep their order, wherever the new ones go.
    fn maps_match(&mut self, old: Node<'d>, new: Node<'d>, intents: &[&Intent]) -> bool {
        let mut added = FxHashSet::default();
        for intent in intents {
            let Intent::Insert(entries) = intent else {
                return false;
            };
            for (key, value) in entries {
                let is_added = old.get(key).is_none()
                    && new
                        .get(key)
                        .is_some_and(|written| is_literal(written, value));
                if !is_added || !added.insert(key.as_str()) {
                    return false;
                }
            }
        }
        let kept = new.entries().filter(|(key, _)| !added.contains(key.text()));
        for ((old_key, old_value), (new_key, new_value)) in old.entries().zip(kept) {
            self.pending
                .extend([(old_key, new_key), (old_value, new_value)]);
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
        let kept = old.items().len();
        if new.items().len() != kept + added.len() {
            return false;
        }
        let are_added_at = |start| {
            new.items()
                .skip(start)
                .zip(added)
                .all(|(item, text)| item.string() == Some(text))
        };
        let first_kept = if are_added_at(kept) {
            0
        } else if are_added_at(0) {
            added.len()
        } else {
            return false;
        };
        self.pending
            .extend(old.items().zip(new.items().skip(first_kept)));
        true
    }
}

fn scalars_match(old: Node<'_>, new: Node<'_>, intents: &[&Intent]) -> bool {
    match intents {
        [] => old.kind() == new.kind() && old.text() == new.text(),
        [Intent::Rewrite(text)] => new.scalar() == Some(text),
        _ => false,
    }
}

fn is_literal(node: Node<'_>, literal: &Literal) -> bool {
    match literal {
        Literal::Text(text) => node.string() == Some(text),
        Literal::Bare(text) => node.kind() != Kind::String && node.scalar() == Some(text),
        Literal::List(items) => {
            node.is_list()
                && node.items().len() == items.len()
                && node
                    .items()
                    .zip(items)
                    .all(|(written, item)| is_literal(written, item))
        }
        Literal::Map(entries) => {
            node.is_map()
                && node.entries().len() == entries.len()
                && entries.iter().all(|(key, value)| {
                    node.get(key)
                        .is_some_and(|written| is_literal(written, value))
                })
        }
    }
}
