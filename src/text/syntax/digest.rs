//! A hash of a node's value, to recognise copies of it.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::node::Node;

/// Aliases can make a value huge, or endless.
const MOST_NODES: usize = 1000;
const MOST_CHILDREN: usize = 100;

impl Node<'_> {
    /// Equal values have equal digests, whatever their style and the order of their keys. Only the
    /// start of a huge value counts.
    pub fn digest(self) -> u64 {
        let mut hasher = FxHasher::default();
        let mut pending = vec![self];
        for _ in 0..MOST_NODES {
            let Some(node) = pending.pop() else {
                break;
            };
            node.kind().hash(&mut hasher);
            node.text().hash(&mut hasher);

            let mut entries: Vec<_> = node.entries().take(MOST_CHILDREN).collect();
            entries.sort_by_key(|(key, _)| key.text());
            for (key, value) in entries {
                key.text().hash(&mut hasher);
                pending.push(value);
            }
            pending.extend(node.items().take(MOST_CHILDREN));
        }
        hasher.finish()
    }
}

#[cfg(test)]
mod tests {
    use crate::text::syntax::testing::parse;

    fn digest(text: &str) -> u64 {
        parse(text).root().digest()
    }

    #[test]
    fn style_and_the_order_of_keys_do_not_count() {
        assert_eq!(digest("a: x\nb:\n- 1\n"), digest(r#"{"b": [1], "a": "x"}"#));
    }

    #[test]
    fn kinds_and_the_order_of_items_count() {
        assert_ne!(digest("a: 1"), digest("a: '1'"));
        assert_ne!(digest("[1, 2]"), digest("[2, 1]"));
    }
}
