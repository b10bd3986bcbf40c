//! Builds a tree from a parser's events, and settles merge keys and duplicate keys.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Kind, LINEAR_LOOKUP, NodeId, Slot, Tree, flag};
use super::{NESTING_LIMIT, Refusal};
use crate::text::source::Buffer;

/// Merging copies entries, so many maps that merge one large map would fill the memory.
const MERGE_LIMIT: usize = 10_000_000;

pub struct Builder<'t> {
    source: &'t str,
    pub tree: Tree,
    open: Vec<Open>,
    /// The children of every open collection, innermost last.
    pending: Vec<NodeId>,
    merged_entries: usize,
}

struct Open {
    id: NodeId,
    is_map: bool,
    first_child: usize,
    has_merge_key: bool,
    /// A bit for each key, chosen by a cheap hash. Most maps are cleared of duplicates by this alone.
    key_bits: u64,
    may_repeat_a_key: bool,
}

/// Where a string's text is.
pub enum Kept {
    InSource(Range<usize>),
    Unescaped(Range<usize>),
}

impl<'t> Builder<'t> {
    /// `length` is how much of `source` will be read.
    pub fn new(source: &'t str, length: usize) -> Self {
        let expected = (length / 10).min(1 << 23) + 1;
        let tree = Tree {
            nodes: Buffer::with_capacity(expected),
            children: Buffer::with_capacity(expected),
            ..Tree::default()
        };
        Self {
            source,
            tree,
            open: Vec::new(),
            pending: Vec::new(),
            merged_entries: 0,
        }
    }

    pub fn finish(mut self) -> Tree {
        if self.tree.nodes.is_empty() {
            self.scalar(Kind::Null, 0, 0..0, 0..0);
        }
        self.tree.links.sort();
        self.tree.links.dedup();
        // A spec in many files keeps a tree for each.
        if self.source.len() < 1 << 16 {
            self.tree.nodes.shrink_to_fit();
        }
        self.tree
    }

    /// A scalar whose text stands in the source as it is.
    #[inline(always)]
    pub fn scalar(
        &mut self,
        kind: Kind,
        flags: u16,
        span: Range<usize>,
        text: Range<usize>,
    ) -> NodeId {
        let id = NodeId::new(self.tree.nodes.len());
        let (mut parent, mut place, mut flags) = (NodeId::NONE, 0, flags);
        if let Some(open) = self.open.last_mut() {
            let index = self.pending.len() - open.first_child;
            parent = open.id;
            match (open.is_map, index % 2) {
                (false, _) => place = index as u32,
                (true, 0) => {
                    flags |= flag::KEY;
                    let store = if flags & flag::UNESCAPED == 0 {
                        self.source
                    } else {
                        &self.tree.unescaped
                    };
                    let key = store.as_bytes().get(text.clone()).unwrap_or_default();
                    let [first, last] = [key.first(), key.last()]
                        .map(|byte| usize::from(byte.copied().unwrap_or(0)));
                    let bit = 1 << ((key.len() * 11 + first + last * 5) % 64);
                    open.may_repeat_a_key |= open.key_bits & bit != 0;
                    open.key_bits |= bit;
                    if key == b"$ref" {
                        self.tree.links.push(id);
                    }
                }
                (true, _) => place = self.pending[self.pending.len() - 1].0,
            }
            self.pending.push(id);
        }
        let (start, end, first, length) = (
            span.start as u32,
            span.end as u32,
            text.start as u32,
            text.len() as u32,
        );
        self.tree.nodes.push(Slot {
            code: kind as u16,
            flags,
            start,
            end,
            first,
            length,
            parent,
            place,
        });
        id
    }

    /// `value` is borrowed from `text`, which has the source's offsets, unless it had escapes.
    #[inline(always)]
    pub fn keep(&mut self, text: &str, value: &str) -> Kept {
        let (offset, first) = (
            value.as_ptr().addr().wrapping_sub(text.as_ptr().addr()),
            self.tree.unescaped.len(),
        );
        if (1..text.len()).contains(&offset) {
            return Kept::InSource(offset..offset + value.len());
        }
        self.tree.unescaped.push_str(value);
        Kept::Unescaped(first..first + value.len())
    }

    #[inline(always)]
    pub fn string(&mut self, span: Range<usize>, text: Kept) {
        let (flags, text) = match text {
            Kept::InSource(range) => (0, range),
            Kept::Unescaped(range) => (flag::UNESCAPED, range),
        };
        self.scalar(Kind::String, flags, span, text);
    }

    pub fn unescaped_scalar(&mut self, flags: u16, span: Range<usize>, text: &str) -> NodeId {
        let first = self.tree.unescaped.len();
        self.tree.unescaped.push_str(text);
        self.scalar(
            Kind::String,
            flags | flag::UNESCAPED,
            span,
            first..first + text.len(),
        )
    }

    /// Marks the scalar just added as a merge key, if it is a key.
    pub fn note_merge_key(&mut self, id: NodeId) {
        if let Some(open) = self.open.last_mut() {
            open.has_merge_key |= self.tree.nodes[id.index()].flags & flag::KEY != 0;
        }
    }

    pub fn alias(&mut self, target: NodeId) {
        self.tree.nodes[target.index()].flags |= flag::ALIASED;
        if let Some(open) = self.open.last_mut() {
            open.may_repeat_a_key = true;
            self.tree.links.push(open.id);
            self.tree.nodes[open.id.index()].flags |= flag::HOLDS_ALIAS;
            self.pending.push(target);
        }
    }

    #[inline]
    pub fn open(&mut self, kind: Kind, flags: u16, start: usize) -> Result<NodeId, Refusal> {
        if self.open.len() >= NESTING_LIMIT {
            return Err(Refusal::too_deep(start));
        }
        let id = self.scalar(kind, flags, start..start, 0..0);
        self.tree.depth = self.tree.depth.max(self.open.len() + 1);
        self.open.push(Open {
            id,
            is_map: kind == Kind::Map,
            first_child: self.pending.len(),
            has_merge_key: false,
            key_bits: 0,
            may_repeat_a_key: false,
        });
        Ok(id)
    }

    /// Adds the entries of another tree's root to the innermost open map.
    pub fn graft(&mut self, part: Tree) {
        let Some(open) = self.open.last_mut() else {
            return;
        };
        open.may_repeat_a_key = true;
        let (map, slots) = (open.id, &*part.nodes);
        let (nodes, children, texts) = (
            self.tree.nodes.len() as u32 - 1,
            self.tree.children.len() as u32,
            self.tree.unescaped.len() as u32,
        );
        let moved = |id: NodeId| if id.0 == 0 { map } else { NodeId(id.0 + nodes) };
        self.tree
            .children
            .extend(part.children.iter().copied().map(moved));
        for original in slots.iter().skip(1) {
            let mut slot = Slot {
                parent: moved(original.parent),
                ..*original
            };
            match slot.kind() {
                Kind::Map | Kind::List => slot.first += children,
                _ if slot.flags & flag::UNESCAPED != 0 => slot.first += texts,
                _ => {}
            }
            if slot.flags & flag::KEY == 0 && slots[original.parent.index()].kind() == Kind::Map {
                slot.place += nodes;
            }
            // A large map's sorted index holds positions, which do not move.
            if slot.kind() == Kind::Map && slot.length as usize / 2 > LINEAR_LOOKUP {
                let (from, size) = (
                    (original.first + slot.length) as usize,
                    slot.length as usize / 2,
                );
                self.tree.children[children as usize + from..][..size]
                    .copy_from_slice(&part.children[from..][..size]);
            }
            self.tree.nodes.push(slot);
        }
        self.pending
            .extend(part.children(part.root).iter().copied().map(moved));
        self.tree.unescaped.push_str(&part.unescaped);
        self.tree
            .links
            .extend(part.links.iter().copied().map(moved));
        self.tree.duplicates.extend(
            part.duplicates
                .iter()
                .map(|(hidden, later)| (moved(*hidden), moved(*later))),
        );
    }

    /// Whether the innermost open collection is a map; `None` at the top.
    pub fn in_map(&self) -> Option<bool> {
        self.open.last().map(|open| open.is_map)
    }

    /// How many collections are open, if all of them are maps.
    pub fn open_maps(&self) -> Option<usize> {
        self.open
            .iter()
            .all(|open| open.is_map)
            .then_some(self.open.len())
    }

    /// `end` is past the closing bracket. A block collection ends with its last child instead.
    pub fn close(&mut self, end: usize) -> Result<(), Refusal> {
        let Some(open) = self.open.pop() else {
            return Ok(());
        };
        let slot = self.tree.nodes[open.id.index()];
        let end = match self.pending.get(open.first_child..) {
            Some(children) if slot.flags & flag::FLOW == 0 => children
                .iter()
                .rev()
                .take(2)
                .map(|child| self.tree.nodes[child.index()].end)
                .fold(slot.start, u32::max),
            _ => end as u32,
        };
        if open.is_map {
            if open.may_repeat_a_key && self.repeats_a_key(open.first_child) {
                self.drop_hidden_entries(open.first_child);
            }
            if open.has_merge_key {
                self.merge(&open)?;
            }
        }
        let first = self.tree.children.len();
        let length = self.pending.len() - open.first_child;
        self.tree
            .children
            .extend(self.pending[open.first_child..].iter().copied());
        if open.is_map && length / 2 > LINEAR_LOOKUP {
            let pairs = &self.pending[open.first_child..];
            let mut sorted: Vec<NodeId> = (0..length / 2).map(NodeId::new).collect();
            sorted.sort_by_cached_key(|entry| self.text(pairs[entry.index() * 2]));
            self.tree.children.extend(sorted);
        }
        self.pending.truncate(open.first_child);
        let slot = &mut self.tree.nodes[open.id.index()];
        (slot.first, slot.length, slot.end) = (first as u32, length as u32, end);
        Ok(())
    }

    fn text(&self, id: NodeId) -> &str {
        self.tree.text(self.source, id)
    }

    fn repeats_a_key(&self, first_child: usize) -> bool {
        let pairs = &self.pending[first_child..];
        let keys = || pairs.iter().step_by(2).copied();
        if pairs.len() > 2 * LINEAR_LOOKUP {
            let mut seen = FxHashSet::with_capacity_and_hasher(pairs.len() / 2, Default::default());
            return !keys().all(|key| seen.insert(self.text(key)));
        }
        let mut texts = [""; LINEAR_LOOKUP];
        keys().enumerate().any(|(index, key)| {
            texts[index] = self.text(key);
            texts[..index].contains(&texts[index])
        })
    }

    fn drop_hidden_entries(&mut self, first_child: usize) {
        let pairs = self.pending.split_off(first_child);
        let last: FxHashMap<&str, usize> = pairs
            .chunks_exact(2)
            .enumerate()
            .map(|(index, pair)| (self.text(pair[0]), index))
            .collect();
        let (mut kept, mut duplicates) = (Vec::new(), Vec::new());
        for (index, pair) in pairs.chunks_exact(2).enumerate() {
            let is_collection = matches!(
                self.tree.nodes[pair[0].index()].kind(),
                Kind::List | Kind::Map
            );
            match last.get(self.text(pair[0])) {
                Some(&winner)
                    if winner != index && !is_collection && self.text(pair[0]) != "<<" =>
                {
                    duplicates.push((pair[0], pairs[winner * 2]))
                }
                _ => kept.extend_from_slice(pair),
            }
        }
        self.pending.extend(kept);
        self.tree.duplicates.extend(duplicates);
    }

    /// Replaces each `<<` entry with the entries of its maps that the map does not set itself.
    fn merge(&mut self, open: &Open) -> Result<(), Refusal> {
        let pairs = self.pending.split_off(open.first_child);
        let (tree, source) = (&self.tree, self.source);
        let mut taken: FxHashSet<&str> = pairs
            .iter()
            .step_by(2)
            .map(|key| tree.text(source, *key))
            .collect();
        let mut merged_maps = Vec::new();
        for pair in pairs.chunks_exact(2) {
            let maps = match (
                tree.text(source, pair[0]),
                tree.nodes[pair[1].index()].kind(),
            ) {
                ("<<", Kind::Map) => &pair[1..],
                ("<<", Kind::List) => tree.children(pair[1]),
                _ => {
                    self.pending.extend_from_slice(pair);
                    continue;
                }
            };
            for &map in maps
                .iter()
                .filter(|map| tree.nodes[map.index()].kind() == Kind::Map)
            {
                self.merged_entries += 1 + tree.children(map).len() / 2;
                if self.merged_entries > MERGE_LIMIT {
                    let cause =
                        "its merge keys copy more than the limit of 10 million entries".to_owned();
                    return Err(Refusal {
                        offset: tree.nodes[pair[0].index()].start as usize,
                        cause,
                        is_limit: true,
                    });
                }
                let inherited = tree
                    .children(map)
                    .chunks_exact(2)
                    .filter(|entry| taken.insert(tree.text(source, entry[0])));
                self.pending.extend(inherited.flatten());
                merged_maps.push(map);
            }
        }
        for map in merged_maps {
            self.tree.nodes[map.index()].flags |= flag::MERGED;
        }
        self.tree.nodes[open.id.index()].flags |= flag::HOLDS_ALIAS;
        self.tree.links.push(open.id);
        Ok(())
    }
}
