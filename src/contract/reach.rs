//! Which parts of a spec are used by something other than the errors under check. A fix must leave those alone.

use rustc_hash::FxHashSet;

use super::Spec;
use crate::resolve::reference;
use crate::syntax::Node;

/// The tops of the subtrees that those other users reach.
pub struct Reach<'a>(FxHashSet<Node<'a>>);

impl<'a> Reach<'a> {
    /// Follows everything under the spec's paths and webhooks except the responses whose keys are in `own`.
    /// Files that the check did not need are opened only if `open_files`.
    pub fn of_others(spec: &Spec<'a>, own: &FxHashSet<Node<'a>>, open_files: bool) -> Self {
        let root = spec.resolver.root();
        let way: FxHashSet<Node<'a>> = spec
            .operations
            .iter()
            .flat_map(|operation| {
                operation.trail.iter().copied().chain(operation.node.get("responses")).chain(operation.responses)
            })
            .collect();
        let mut pending: Vec<Node<'a>> =
            ["paths", "webhooks", "x-webhooks"].iter().filter_map(|key| root.get(key)).collect();
        let (mut entered, mut reached) = (FxHashSet::default(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            let mut visit = |child: Node<'a>, is_shared: bool| {
                if (child.is_map() || child.is_list()) && (!is_shared || entered.insert(child)) {
                    pending.push(child);
                }
                if is_shared && !way.contains(&child) {
                    reached.insert(child);
                }
            };
            if let Some(text) = reference(node).filter(|text| open_files || !spec.resolver.would_open(*text)) {
                spec.resolver.target(text).into_iter().for_each(|target| visit(target, true));
            }
            let values =
                node.entries().filter(|(key, _)| !(key.text().len() <= 7 && own.contains(key))).map(|(_, value)| value);
            for child in values.chain(node.items()) {
                visit(child, child.is_aliased() || child.parent() != Some(node));
            }
        }
        Self(reached)
    }

    pub fn covers(&self, node: Node<'a>) -> bool {
        node.ancestors().any(|ancestor| self.0.contains(&ancestor))
    }
}
