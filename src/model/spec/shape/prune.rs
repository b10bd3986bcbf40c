//! Takes some branches out of a shape's `oneOf` or `anyOf`.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::node::{Branch, SchemaNode, Shape};
use super::shapes::Shapes;
use crate::model::resolve::{Budget, Cost};

/// A shape on the way down, with the `allOf` members that hold beside it.
#[derive(Clone, Copy)]
struct Part {
    shape: Shape,
    beside: Shape,
}

struct Pruner<'s, 'a> {
    graph: &'s Graph<'a>,
    budget: &'s Budget,
    is_unwanted: &'s dyn Fn(Shape) -> bool,
    /// A union that is reached in several ways is pruned only the first time. Otherwise nested
    /// unions would be multiplied out.
    pruned_unions: FxHashMap<Shape, Option<Shape>>,
    has_branches: FxHashMap<Shape, bool>,
}

impl Shapes<'_> {
    /// The shape without the branches that `is_unwanted`. `None` if no branch is left.
    ///
    /// A branch is judged together with what the schemas around it say.
    pub fn without_branches(
        &self,
        shape: Shape,
        is_unwanted: &dyn Fn(Shape) -> bool,
    ) -> Option<Shape> {
        let mut pruner = Pruner {
            graph: self.graph(),
            budget: &self.resolver.budget,
            is_unwanted,
            pruned_unions: FxHashMap::default(),
            has_branches: FxHashMap::default(),
        };
        pruner.prune(Part {
            shape,
            beside: Shape::ABSENT,
        })
    }
}

impl<'a> Pruner<'_, 'a> {
    fn prune(&mut self, part: Part) -> Option<Shape> {
        let node = self.graph.node(part.shape);
        if !self.budget.spend(1 + node.width(), Cost::Value) {
            return Some(part.shape);
        }
        match &*node {
            SchemaNode::AnyOf(branches) => {
                if let Some(known) = self.pruned_unions.get(&part.shape) {
                    return *known;
                }
                let pruned = self.prune_branches(part, branches);
                self.pruned_unions.insert(part.shape, pruned);
                return pruned;
            }
            SchemaNode::AllOf(members) => {
                if let Some(union) = members.iter().position(|member| self.has_branches(*member)) {
                    return self.prune_member(part, members, union);
                }
            }
            _ => {}
        }
        if (self.is_unwanted)(self.graph.all_of(vec![part.beside, part.shape])) {
            return None;
        }
        Some(part.shape)
    }

    fn prune_branches(&mut self, part: Part, branches: &[Branch<'a>]) -> Option<Shape> {
        let mut kept = Vec::new();
        let mut has_changed = false;
        for branch in self.graph.non_null(branches) {
            let pruned = self.prune(Part {
                shape: branch.shape,
                beside: part.beside,
            });
            has_changed |= pruned != Some(branch.shape);
            kept.extend(pruned.map(|shape| branch.with_shape(shape)));
        }
        if !has_changed {
            return Some(part.shape);
        }
        if kept.is_empty() {
            return None;
        }
        Some(self.graph.any_of(kept))
    }

    /// `union` is the position of the member that has branches.
    fn prune_member(&mut self, part: Part, members: &[Shape], union: usize) -> Option<Shape> {
        let mut members = members.to_vec();
        let mut beside = members.clone();
        beside[union] = part.beside;
        let inner = Part {
            shape: members[union],
            beside: self.graph.all_of(beside),
        };
        let pruned = self.prune(inner)?;
        if pruned == inner.shape {
            return Some(part.shape);
        }
        members[union] = pruned;
        Some(self.graph.all_of(members))
    }

    fn has_branches(&mut self, shape: Shape) -> bool {
        if let Some(known) = self.has_branches.get(&shape) {
            return *known;
        }
        let node = self.graph.node(shape);
        self.budget.spend(node.width(), Cost::Value);
        let answer = match &*node {
            SchemaNode::AnyOf(_) => true,
            SchemaNode::AllOf(members) => members.iter().any(|member| self.has_branches(*member)),
            _ => false,
        };
        self.has_branches.insert(shape, answer);
        answer
    }
}
