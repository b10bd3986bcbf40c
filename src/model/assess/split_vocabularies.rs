//! Finds the copies of a shared list of slugs that differ only because one copy renamed a slug.
//!
//! Where a spec repeats its `enum` in each response, such a copy is no longer a vocabulary, and
//! would pair every slug with its status.

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use super::assessment::Assessment;
use super::response_group::{ResponseGroup, ResponseGroupId};

/// The sum of the hashes of some slugs, which stands for them in any order.
type SlugSum = u64;

impl Assessment<'_> {
    /// The responses whose slugs would be a vocabulary, but for one slug that the catalog lacks.
    pub fn split_vocabularies(&self) -> FxHashSet<ResponseGroupId> {
        let mut renamed: FxHashMap<SlugSum, Vec<&ResponseGroup<'_>>> = FxHashMap::default();
        for response in &self.responses {
            let unknown = response
                .slugs()
                .filter(|slug| slug.error.is_none() && !slug.is_repeat);
            if unknown.count() == 1 && response.pairs_a_slug() {
                renamed
                    .entry(sum_of_known(response))
                    .or_default()
                    .push(response);
            }
        }
        // A lone slug is no list.
        renamed.remove(&0);
        let mut split = FxHashSet::default();
        if renamed.is_empty() {
            return split;
        }
        let mut matched = FxHashSet::default();
        for original in &self.responses {
            let sum = sum_of_known(original);
            for hash in known_hashes(original) {
                let rest = sum.wrapping_sub(hash);
                if let Some(copies) = renamed.get(&rest)
                    && copies[0].status != original.status
                {
                    split.insert(original.id);
                    matched.insert(rest);
                }
            }
        }
        for rest in matched {
            split.extend(renamed[&rest].iter().map(|copy| copy.id));
        }
        split
    }
}

fn sum_of_known(response: &ResponseGroup<'_>) -> SlugSum {
    known_hashes(response).fold(0, u64::wrapping_add)
}

fn known_hashes(response: &ResponseGroup<'_>) -> impl Iterator<Item = u64> {
    response
        .slugs()
        .filter(|slug| slug.error.is_some() && !slug.is_repeat)
        .map(|slug| xxh3_64(slug.name().as_bytes()))
}
