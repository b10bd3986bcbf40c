//! Which parts of a spec are used by something other than the errors under check. A fix must leave those alone.

use rustc_hash::FxHashSet;

use super::Spec;
use crate::model::resolve::reference;
use crate::text::syntax::Node;

const MAPS_OF_OPERATIONS: [&str; 4] = ["paths", "webhooks", "x-webhooks", "x-ms-paths"];

/// Which files a search for other users may open.
#[derive(Clone, Copy, PartialEq)]
pub enum SearchDepth {
    /// Enough to call a finding fixable.
    FilesReadSoFar,
    /// Before a fix is applied.
    EveryFile,
}

pub struct OtherUses<'a> {
    /// The tops of the subtrees that those other users refer to.
    reached: FxHashSet<Node<'a>>,
    /// The nodes that lead from the root to an operation's responses.
    way: FxHashSet<Node<'a>>,
    /// The keys of the error responses under check.
    own: FxHashSet<Node<'a>>,
    /// Whether another user refers to a file that cannot be parsed, which might refer to anything.
    is_blind: bool,
}

struct Search<'s, 'a> {
    spec: &'s Spec<'a>,
    depth: SearchDepth,
    reach: OtherUses<'a>,
    entered: FxHashSet<Node<'a>>,
    pending: Vec<Node<'a>>,
}

impl<'a> OtherUses<'a> {
    /// Follows everything under the spec's paths and webhooks except the responses whose keys are in `own`.
    pub fn of_others(spec: &Spec<'a>, own: FxHashSet<Node<'a>>, depth: SearchDepth) -> Self {
        let mut way = FxHashSet::default();
        for operation in &spec.operations {
            way.extend(
                operation
                    .trail
                    .iter()
                    .copied()
                    .chain(operation.node.get("responses"))
                    .chain(operation.responses),
            );
        }
        let reach = Self {
            reached: FxHashSet::default(),
            way,
            own,
            is_blind: false,
        };
        let pending = MAPS_OF_OPERATIONS
            .iter()
            .filter_map(|key| spec.resolver.root().get(key))
            .collect();
        let mut search = Search {
            spec,
            depth,
            reach,
            entered: FxHashSet::default(),
            pending,
        };
        while !search.pending.is_empty() {
            search.follow_references();
            if depth == SearchDepth::EveryFile {
                search.follow_discriminators();
            }
        }
        search.reach
    }

    /// Whether another user refers to the node, or has it written in place, as a success response may.
    pub fn covers(&self, node: Node<'a>) -> bool {
        let is_in_operation = node
            .ancestors()
            .any(|ancestor| ancestor.parent().is_some() && self.way.contains(&ancestor));
        node.ancestors()
            .any(|ancestor| self.reached.contains(&ancestor))
            || ((is_in_operation || self.is_blind)
                && !node.ancestors().any(|ancestor| self.is_own(ancestor)))
    }

    fn is_own(&self, node: Node<'a>) -> bool {
        // Most keys are too long to be a status, and need no lookup.
        node.key()
            .is_some_and(|key| key.span().len() <= "'default'".len() && self.own.contains(&key))
    }
}

impl<'a> Search<'_, 'a> {
    fn enter(&mut self, shared: Node<'a>) {
        if !self.entered.insert(shared) {
            return;
        }
        self.pending.push(shared);
        if !self.reach.way.contains(&shared) {
            self.reach.reached.insert(shared);
        }
    }

    fn follow_references(&mut self) {
        while let Some(top) = self.pending.pop() {
            for node in top.links() {
                if node
                    .ancestors()
                    .take_while(|above| *above != top)
                    .any(|above| self.reach.is_own(above))
                {
                    continue;
                }
                if let Some(text) = reference(node) {
                    self.follow(text);
                }
                for (key, child) in node.borrowed_children() {
                    if key.is_none_or(|key| !self.reach.own.contains(&key)) {
                        self.enter(child);
                    }
                }
            }
        }
    }

    fn follow(&mut self, text: Node<'a>) {
        if self.depth == SearchDepth::FilesReadSoFar && self.spec.resolver.would_open(text) {
            return;
        }
        match self.spec.resolver.target(text) {
            Ok(target) => self.enter(target),
            Err(broken) => self.reach.is_blind |= broken.invalid_document().is_some(),
        }
    }

    /// Whoever uses a schema with a discriminator uses its children too, though no `$ref` leads to them.
    fn follow_discriminators(&mut self) {
        let resolver = self.spec.resolver;
        let mut parents = FxHashSet::default();
        for discriminator in resolver
            .documents()
            .into_iter()
            .flat_map(|document| document.find_all("discriminator"))
        {
            let Some(parent) = discriminator
                .parent()
                .filter(|parent| self.reach.covers(*parent))
            else {
                continue;
            };
            parents.insert(parent);
            for (_, target) in discriminator.entries_of("mapping") {
                if let Ok(child) = self.spec.shapes.mapped_schema(parent, target) {
                    self.enter(child);
                }
            }
        }
        if parents.is_empty() {
            return;
        }
        let root = resolver.root();
        let named = root
            .get("components")
            .into_iter()
            .flat_map(|all| all.entries_of("schemas"));
        for (_, written) in named.chain(root.entries_of("definitions")) {
            let Ok(schema) = resolver.follow(written) else {
                continue;
            };
            if schema.items_of("allOf").any(|member| {
                resolver
                    .follow(member)
                    .is_ok_and(|parent| parents.contains(&parent))
            }) {
                self.enter(schema);
            }
        }
    }
}
