//! Keeps the branches of a shape in which one field has a certain value, such as one slug.

use std::rc::Rc;

use super::branch_index::{BranchIndex, IndexKey, NarrowingKey};
use super::node::{Branch, SchemaNode, Shape};
use super::shapes::Shapes;
use crate::model::catalog::Step;

/// A narrowed shape, part of the way down a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeOnPath {
    pub shape: Shape,
    /// How many steps of the path have been taken.
    pub depth: usize,
}

impl<'a> Shapes<'a> {
    /// Goes down `path` for as long as `by` does, and keeps to the branches in which the field at
    /// `by` may be `value`. It never takes the last step of `path`.
    ///
    /// For the path `error.etag`, by `error.code`, this gives the narrowed shape of `error`.
    pub fn narrow_along(
        &self,
        mut shape: Shape,
        path: &[Step],
        by: &[Step],
        value: &str,
    ) -> ShapeOnPath {
        let shared_steps = path
            .iter()
            .zip(by)
            .take_while(|(own, other)| own == other)
            .count();
        let depth = shared_steps.min(path.len().saturating_sub(1));
        for (index, step) in path[..depth].iter().enumerate() {
            let narrowed = self.narrow(shape, &by[index..], value);
            shape = self.child(narrowed, step);
        }
        ShapeOnPath {
            shape: self.narrow(shape, &by[depth..], value),
            depth,
        }
    }

    fn narrow(&self, shape: Shape, by: &[Step], value: &str) -> Shape {
        let node = self.graph().node(shape);
        if !matches!(*node, SchemaNode::AllOf(_) | SchemaNode::AnyOf(_)) {
            return shape;
        }
        let key = NarrowingKey {
            shape,
            field: self.walk(shape, by),
        };
        if let Some(known) = self.narrowing.borrow().result(key, value) {
            return known;
        }
        let narrowed = match &*node {
            SchemaNode::AllOf(members) => self.narrow_members(shape, members, by, value),
            SchemaNode::AnyOf(branches) => self.narrow_branches(shape, branches, by, value),
            _ => shape,
        };
        self.narrowing
            .borrow_mut()
            .keep_result(key, value, narrowed);
        narrowed
    }

    fn narrow_members(&self, shape: Shape, members: &[Shape], by: &[Step], value: &str) -> Shape {
        let narrowed: Vec<Shape> = members
            .iter()
            .map(|member| self.narrow(*member, by, value))
            .collect();
        if narrowed == members {
            return shape;
        }
        self.graph().all_of(narrowed)
    }

    /// If no branch allows the value, all are kept.
    fn narrow_branches(
        &self,
        shape: Shape,
        branches: &[Branch<'a>],
        by: &[Step],
        value: &str,
    ) -> Shape {
        let index = self.branch_index(shape, branches, by);
        let fitting = index.branches_for(value);
        if fitting.is_empty() {
            return shape;
        }
        let narrowed = fitting
            .iter()
            .map(|branch| branch.with_shape(self.narrow(branch.shape, by, value)));
        self.graph().any_of(narrowed.collect())
    }

    fn branch_index(
        &self,
        shape: Shape,
        branches: &[Branch<'a>],
        by: &[Step],
    ) -> Rc<BranchIndex<'a>> {
        let key = IndexKey {
            shape,
            path: by.to_vec(),
        };
        if let Some(known) = self.narrowing.borrow().indexes.get(&key) {
            return known.clone();
        }
        let mut index = BranchIndex::default();
        for branch in self.graph().non_null(branches) {
            index.add(branch, &self.facts_at(branch.shape, by));
        }
        let index = Rc::new(index);
        self.narrowing
            .borrow_mut()
            .indexes
            .insert(key, index.clone());
        index
    }
}
