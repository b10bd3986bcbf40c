//! Takes some branches out of a shape's `oneOf` or `anyOf`.

use super::node::{Branch, SchemaNode, Shape};
use super::shapes::Shapes;
use crate::model::resolve::Cost;

/// How many levels of members and branches are searched. Real unions lie near the top.
const MOST_LEVELS: usize = 6;

/// A shape on the way down, with the `allOf` members that hold beside it.
#[derive(Clone, Copy)]
struct Part {
    shape: Shape,
    beside: Shape,
    level: usize,
}

impl<'a> Shapes<'a> {
    /// The shape without the branches that `is_unwanted`. `None` if no branch is left.
    ///
    /// A branch is judged together with what the schemas around it say.
    pub fn without_branches(
        &self,
        shape: Shape,
        is_unwanted: &dyn Fn(Shape) -> bool,
    ) -> Option<Shape> {
        let whole = Part {
            shape,
            beside: Shape::ABSENT,
            level: 0,
        };
        self.prune(whole, is_unwanted)
    }

    fn prune(&self, part: Part, is_unwanted: &dyn Fn(Shape) -> bool) -> Option<Shape> {
        let budget = &self.resolver.budget;
        let node = self.graph().node(part.shape);
        if part.level < MOST_LEVELS && budget.spend(node.width(), Cost::Value) {
            match &*node {
                SchemaNode::AnyOf(branches) => {
                    return self.prune_branches(part, branches, is_unwanted);
                }
                SchemaNode::AllOf(members) => {
                    let union = members
                        .iter()
                        .position(|member| self.has_branches(*member, part.level));
                    if let Some(union) = union {
                        return self.prune_member(part, members, union, is_unwanted);
                    }
                }
                _ => {}
            }
        }
        if is_unwanted(self.graph().all_of(vec![part.beside, part.shape])) {
            return None;
        }
        Some(part.shape)
    }

    fn prune_branches(
        &self,
        part: Part,
        branches: &[Branch<'a>],
        is_unwanted: &dyn Fn(Shape) -> bool,
    ) -> Option<Shape> {
        let mut kept = Vec::new();
        let mut has_changed = false;
        for branch in self.graph().non_null(branches) {
            let inner = Part {
                shape: branch.shape,
                beside: part.beside,
                level: part.level + 1,
            };
            let pruned = self.prune(inner, is_unwanted);
            has_changed |= pruned != Some(branch.shape);
            kept.extend(pruned.map(|shape| branch.with_shape(shape)));
        }
        if !has_changed {
            return Some(part.shape);
        }
        if kept.is_empty() {
            return None;
        }
        Some(self.graph().any_of(kept))
    }

    /// `union` is the position of the member that has branches.
    fn prune_member(
        &self,
        part: Part,
        members: &[Shape],
        union: usize,
        is_unwanted: &dyn Fn(Shape) -> bool,
    ) -> Option<Shape> {
        let mut members = members.to_vec();
        let mut beside = members.clone();
        beside[union] = part.beside;
        let inner = Part {
            shape: members[union],
            beside: self.graph().all_of(beside),
            level: part.level + 1,
        };
        let pruned = self.prune(inner, is_unwanted)?;
        if pruned == inner.shape {
            return Some(part.shape);
        }
        members[union] = pruned;
        Some(self.graph().all_of(members))
    }

    fn has_branches(&self, shape: Shape, level: usize) -> bool {
        let node = self.graph().node(shape);
        if level >= MOST_LEVELS || !self.resolver.budget.spend(node.width(), Cost::Visit) {
            return false;
        }
        match &*node {
            SchemaNode::AnyOf(_) => true,
            SchemaNode::AllOf(members) => members
                .iter()
                .any(|member| self.has_branches(*member, level + 1)),
            _ => false,
        }
    }
}
