//! YAML's merge keys: `<<: *base` copies the entries of `base` that a map does not set itself.

use std::slice;

use rustc_hash::FxHashSet;

use crate::text::syntax::error::{MERGE_LIMIT, ParseError, ParseErrorKind};
use crate::text::syntax::tree::{Entry, Flags, Kind, NodeId, Tree, as_entries};

pub const MERGE_KEY: &str = "<<";

/// Merges the maps of one document, and keeps count for `MERGE_LIMIT`.
#[derive(Default)]
pub struct Merger {
    entries_read: usize,
}

impl Merger {
    /// Returns a map's children, with each merge key replaced by the entries that it brings.
    pub fn merge(
        &mut self,
        tree: &mut Tree,
        source: &str,
        entries: &[Entry],
    ) -> Result<Vec<NodeId>, ParseError> {
        let own_keys = entries.iter().map(|&[key, _]| tree.text(source, key));
        let mut taken_keys: FxHashSet<&str> = own_keys.collect();
        let mut children = Vec::with_capacity(2 * entries.len());
        let mut merged_maps = Vec::new();

        for entry in entries {
            let Some(bases) = bases_of(tree, source, entry) else {
                children.extend(entry);
                continue;
            };
            for &base in bases {
                if tree.node(base).kind() != Kind::Map {
                    continue;
                }
                let base_entries = as_entries(tree.children(base));
                self.count(tree, entry, base_entries)?;
                for &[key, value] in base_entries {
                    if taken_keys.insert(tree.text(source, key)) {
                        children.extend([key, value]);
                    }
                }
                merged_maps.push(base);
            }
        }

        for map in merged_maps {
            tree.node_mut(map).flags |= Flags::MERGED;
        }
        Ok(children)
    }

    fn count(&mut self, tree: &Tree, merge: &Entry, base: &[Entry]) -> Result<(), ParseError> {
        // An empty map takes time too.
        self.entries_read += 1 + base.len();
        if self.entries_read <= MERGE_LIMIT {
            return Ok(());
        }
        let [merge_key, _] = *merge;
        let offset = tree.node(merge_key).start as usize;
        Err(ParseError::new(
            offset,
            ParseErrorKind::TooManyMergedEntries,
        ))
    }
}

/// The nodes that an entry merges: one map, or the items of a list. `None` for an ordinary entry.
fn bases_of<'a>(tree: &'a Tree, source: &str, entry: &'a Entry) -> Option<&'a [NodeId]> {
    let [key, value] = entry;
    if tree.text(source, *key) != MERGE_KEY {
        return None;
    }
    match tree.node(*value).kind() {
        Kind::Map => Some(slice::from_ref(value)),
        Kind::List => Some(tree.children(*value)),
        _ => None,
    }
}
