//! Which parts of a spec are used by something other than the errors under check. A fix must leave those alone.

use rustc_hash::FxHashSet;

use super::Spec;
use crate::resolve::reference;
use crate::syntax::Node;

pub struct Reach<'a> {
    /// The tops of the subtrees that those other users refer to.
    reached: FxHashSet<Node<'a>>,
    /// The nodes that lead from the root to an operation's responses.
    way: FxHashSet<Node<'a>>,
    own: FxHashSet<Node<'a>>,
}

impl<'a> Reach<'a> {
    /// Follows everything under the spec's paths and webhooks except the responses whose keys are in `own`.
    /// Files that the check did not need are opened only if `open_files`.
    pub fn of_others(spec: &Spec<'a>, own: FxHashSet<Node<'a>>, open_files: bool) -> Self {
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
        let is_own =
            |node: Node<'a>| node.key().is_some_and(|key| key.span().len() <= "'default'".len() && own.contains(&key));
        while let Some(top) = pending.pop() {
            for node in top.links().filter(|node| !node.ancestors().take_while(|above| *above != top).any(is_own)) {
                let text = reference(node).filter(|text| open_files || !spec.resolver.would_open(*text));
                let target = text.and_then(|text| spec.resolver.target(text).ok());
                let borrowed = node.borrowed_children().filter(|(key, _)| key.is_none_or(|key| !own.contains(&key)));
                for shared in target.into_iter().chain(borrowed.map(|(_, child)| child)) {
                    if entered.insert(shared) {
                        pending.push(shared);
                        reached.extend((!way.contains(&shared)).then_some(shared));
                    }
                }
            }
        }
        Self { reached, way, own }
    }

    /// Whether another user refers to the node, or has it written in place, as a success response may.
    pub fn covers(&self, node: Node<'a>) -> bool {
        let is_own = |ancestor: Node<'a>| ancestor.key().is_some_and(|key| self.own.contains(&key));
        let is_in_operation =
            node.ancestors().any(|ancestor| ancestor.parent().is_some() && self.way.contains(&ancestor));
        node.ancestors().any(|ancestor| self.reached.contains(&ancestor))
            || (is_in_operation && !node.ancestors().any(is_own))
    }
}
