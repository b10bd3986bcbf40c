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
        while let Some(top) = pending.pop() {
            // The last node of the own response that is being passed over.
            let mut skip_through = None;
            for node in [top].into_iter().chain(top.descendants()) {
                if skip_through.is_some_and(|last| node.id <= last) {
                    continue;
                }
                let text = if node.is_key_named("$ref") { node.parent().and_then(reference) } else { None };
                let target = text
                    .filter(|text| open_files || !spec.resolver.would_open(*text))
                    .and_then(|text| spec.resolver.target(text).ok());
                let is_own = |child: &Node<'a>| {
                    node.entries().take(64).any(|(key, value)| value == *child && own.contains(&key))
                };
                for shared in target.into_iter().chain(node.borrowed_children().filter(|child| !is_own(child))) {
                    if entered.insert(shared) {
                        pending.push(shared);
                        reached.extend((!way.contains(&shared)).then_some(shared));
                    }
                }
                if (node.is_key_of_length(3) || node.is_key_named("default")) && own.contains(&node) {
                    skip_through = node.hidden_value().map(|value| value.descendants().last().unwrap_or(value).id);
                }
            }
        }
        Self(reached)
    }

    pub fn covers(&self, node: Node<'a>) -> bool {
        node.ancestors().any(|ancestor| self.0.contains(&ancestor))
    }
}
