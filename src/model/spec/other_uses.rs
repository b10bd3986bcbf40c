//! Finds the parts of a spec that something other than the checked errors uses, such as a success
//! response or a request body. A fix must leave those parts alone.

use rustc_hash::FxHashSet;

use super::document::Spec;
use super::shape::mapped_schema;
use crate::model::resolve::{Resolver, reference};
use crate::text::syntax::Node;

const MAPS_OF_OPERATIONS: [&str; 4] = ["paths", "webhooks", "x-webhooks", "x-ms-paths"];
const LONGEST_STATUS_KEY: usize = "'default'".len();

/// Which files a search for other uses may open.
#[derive(Clone, Copy, PartialEq)]
pub enum SearchDepth {
    /// Enough to call a finding fixable.
    FilesReadSoFar,
    /// Before a fix is applied.
    EveryFile,
}

pub struct OtherUses<'a> {
    /// What the other uses refer to. Everything inside these nodes is used too.
    targets: FxHashSet<Node<'a>>,
    /// The nodes that lead from the root to each operation's responses.
    trails: FxHashSet<Node<'a>>,
    /// The status keys of the checked error responses.
    error_keys: FxHashSet<Node<'a>>,
    /// Whether another use leads to a file that cannot be parsed, which might refer to anything.
    met_unreadable_file: bool,
}

impl<'a> OtherUses<'a> {
    /// Follows everything under the spec's paths and webhooks, except the responses at `error_keys`.
    pub fn of_others(spec: &Spec<'a>, error_keys: FxHashSet<Node<'a>>, depth: SearchDepth) -> Self {
        let root = spec.resolver.root();
        let mut search = Search {
            resolver: spec.resolver,
            depth,
            uses: Self {
                targets: FxHashSet::default(),
                trails: trails_to_responses(spec),
                error_keys,
                met_unreadable_file: false,
            },
            seen: FxHashSet::default(),
            pending: MAPS_OF_OPERATIONS
                .iter()
                .filter_map(|key| root.get(key))
                .collect(),
        };
        while !search.pending.is_empty() {
            search.follow_references();
            if depth == SearchDepth::EveryFile {
                search.follow_discriminators();
            }
        }
        search.uses
    }

    /// Whether another use refers to the node, or has it written in place as a success response may.
    pub fn covers(&self, node: Node<'a>) -> bool {
        if node
            .ancestors()
            .any(|ancestor| self.targets.contains(&ancestor))
        {
            return true;
        }
        let is_in_operation = node
            .ancestors()
            .any(|ancestor| ancestor.parent().is_some() && self.trails.contains(&ancestor));
        if !is_in_operation && !self.met_unreadable_file {
            return false;
        }
        !node
            .ancestors()
            .any(|ancestor| self.is_checked_error(ancestor))
    }

    fn is_checked_error(&self, node: Node<'a>) -> bool {
        let Some(key) = node.key() else {
            return false;
        };
        // Most keys are too long to be a status, and need no lookup.
        key.span().len() <= LONGEST_STATUS_KEY && self.error_keys.contains(&key)
    }
}

fn trails_to_responses<'a>(spec: &Spec<'a>) -> FxHashSet<Node<'a>> {
    let mut trails = FxHashSet::default();
    for operation in &spec.operations {
        trails.extend(operation.trail.iter().copied());
        trails.extend(operation.node.get("responses"));
        trails.extend(operation.responses);
    }
    trails
}

struct Search<'a> {
    resolver: &'a Resolver<'a>,
    depth: SearchDepth,
    uses: OtherUses<'a>,
    seen: FxHashSet<Node<'a>>,
    /// The nodes whose references and aliases have yet to be followed.
    pending: Vec<Node<'a>>,
}

impl<'a> Search<'a> {
    fn reach(&mut self, target: Node<'a>) {
        if !self.seen.insert(target) {
            return;
        }
        self.pending.push(target);
        // A node on a trail holds the errors too, so it is not used as a whole.
        if !self.uses.trails.contains(&target) {
            self.uses.targets.insert(target);
        }
    }

    fn follow_references(&mut self) {
        while let Some(top) = self.pending.pop() {
            for link in top.links() {
                let mut below_top = link.ancestors().take_while(|ancestor| *ancestor != top);
                if below_top.any(|ancestor| self.uses.is_checked_error(ancestor)) {
                    continue;
                }
                if let Some(text) = reference(link) {
                    self.follow_reference(text);
                }
                self.follow_aliases(link);
            }
        }
    }

    fn follow_reference(&mut self, text: Node<'a>) {
        if self.depth == SearchDepth::FilesReadSoFar && self.resolver.would_open(text) {
            return;
        }
        match self.resolver.target(text) {
            Ok(target) => self.reach(target),
            Err(broken) => self.uses.met_unreadable_file |= broken.invalid_document().is_some(),
        }
    }

    fn follow_aliases(&mut self, collection: Node<'a>) {
        for (key, child) in collection.borrowed_children() {
            let is_checked_error = key.is_some_and(|key| self.uses.error_keys.contains(&key));
            if !is_checked_error {
                self.reach(child);
            }
        }
    }

    /// Whatever uses a schema with a discriminator uses its subtypes too, though no `$ref` leads
    /// to them.
    fn follow_discriminators(&mut self) {
        let mut parents = FxHashSet::default();
        for document in self.resolver.documents() {
            for discriminator in document.find_all("discriminator") {
                if let Some(parent) = discriminator.parent()
                    && self.uses.covers(parent)
                {
                    parents.insert(parent);
                    self.follow_mapping(parent, discriminator);
                }
            }
        }
        if !parents.is_empty() {
            self.reach_schemas_extending(&parents);
        }
    }

    fn follow_mapping(&mut self, parent: Node<'a>, discriminator: Node<'a>) {
        let mapped = discriminator
            .entries_of("mapping")
            .map(|(_, target)| target);
        for target in mapped.chain(discriminator.get("defaultMapping")) {
            // A target that leads nowhere uses nothing.
            if let Ok(subtype) = mapped_schema(self.resolver, parent, target) {
                self.reach(subtype);
            }
        }
    }

    /// A named schema that has a parent in its `allOf` is a subtype even without a mapping.
    fn reach_schemas_extending(&mut self, parents: &FxHashSet<Node<'a>>) {
        let resolver = self.resolver;
        let is_parent = |member| {
            resolver
                .follow(member)
                .is_ok_and(|target| parents.contains(&target))
        };
        for written in named_schemas(resolver.root()) {
            if let Ok(schema) = resolver.follow(written)
                && schema.items_of("allOf").any(is_parent)
            {
                self.reach(schema);
            }
        }
    }
}

fn named_schemas(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let components = root.get("components").into_iter();
    components
        .flat_map(|components| components.entries_of("schemas"))
        .chain(root.entries_of("definitions"))
        .map(|(_, schema)| schema)
}
