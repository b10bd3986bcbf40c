//! Finds the keys that a map has more than once. The last of them counts.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::merge::MERGE_KEY;
use crate::text::syntax::tree::{Duplicate, Entry, LARGEST_SMALL_MAP, NodeId, Tree};

/// A Bloom filter of one map's keys. It shows for most maps that they have no duplicates, without
/// comparing any text.
#[derive(Default)]
pub struct KeyFilter {
    /// One bit for each key, chosen by a cheap hash.
    bits: u64,
    has_collision: bool,
}

impl KeyFilter {
    #[inline(always)]
    pub fn add(&mut self, key: &[u8]) {
        let first = usize::from(key.first().copied().unwrap_or(0));
        let last = usize::from(key.last().copied().unwrap_or(0));
        let hash = key.len() * 11 + first + last * 5;
        let bit = 1 << (hash % u64::BITS as usize);
        self.has_collision |= self.bits & bit != 0;
        self.bits |= bit;
    }

    /// The map may have got keys that did not pass through `add`.
    pub fn add_unknown(&mut self) {
        self.has_collision = true;
    }

    pub fn may_have_duplicates(&self) -> bool {
        self.has_collision
    }
}

pub fn has_duplicates(tree: &Tree, source: &str, entries: &[Entry]) -> bool {
    let mut keys = entries.iter().map(|&[key, _]| tree.text(source, key));
    if entries.len() > LARGEST_SMALL_MAP {
        let mut seen = FxHashSet::with_capacity_and_hasher(entries.len(), FxBuildHasher);
        return keys.any(|key| !seen.insert(key));
    }
    // A small map needs no allocation.
    let mut seen = [""; LARGEST_SMALL_MAP];
    for (position, key) in keys.enumerate() {
        if seen[..position].contains(&key) {
            return true;
        }
        seen[position] = key;
    }
    false
}

/// Returns the map's children without the hidden entries, which it lists in `Tree::duplicates`.
pub fn remove_duplicates(tree: &mut Tree, source: &str, entries: &[Entry]) -> Vec<NodeId> {
    let mut last_positions = FxHashMap::with_capacity_and_hasher(entries.len(), FxBuildHasher);
    for (position, &[key, _]) in entries.iter().enumerate() {
        last_positions.insert(tree.text(source, key), position);
    }

    let mut kept = Vec::new();
    let mut duplicates = Vec::new();
    for (position, &[key, value]) in entries.iter().enumerate() {
        let text = tree.text(source, key);
        let last_position = last_positions[text];
        // A collection that serves as a key has no text to compare.
        let may_repeat = text == MERGE_KEY || tree.node(key).is_collection();
        if position == last_position || may_repeat {
            kept.extend([key, value]);
        } else {
            let [later, _] = entries[last_position];
            duplicates.push(Duplicate { hidden: key, later });
        }
    }
    tree.duplicates.extend(duplicates);
    kept
}
