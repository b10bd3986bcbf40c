//! The part of a shape that holds when one field has a certain value, such as the branch for one slug.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Branch, SchemaNode, Shape, Shapes};
use crate::model::catalog::Step;

/// The branches of one `oneOf` by the values that they name.
#[derive(Default)]
struct Index<'a> {
    named: FxHashMap<&'a str, Vec<Branch<'a>>>,
    open: Vec<Branch<'a>>,
}

#[derive(Default)]
pub struct Memory<'a> {
    indexes: FxHashMap<(Shape, Vec<Step>), Rc<Index<'a>>>,
    /// By the shape, and the shape of the field that it is narrowed by.
    shapes: FxHashMap<(Shape, Shape), FxHashMap<String, Shape>>,
}

impl<'a> Shapes<'a> {
    /// Keeps to the alternatives whose field at `by` may be `value`, and takes the steps that both paths share.
    /// Returns where it got to, and how many steps that was.
    pub fn enter_where(
        &self,
        mut shape: Shape,
        steps: &[Step],
        by: &[Step],
        value: &str,
    ) -> (Shape, usize) {
        let shared = steps
            .iter()
            .zip(by)
            .take_while(|(a, b)| a == b)
            .count()
            .min(steps.len().saturating_sub(1));
        for index in 0..shared {
            shape = self.child(self.narrow(shape, &by[index..], value), &steps[index]);
        }
        (self.narrow(shape, &by[shared..], value), shared)
    }

    fn narrow(&self, shape: Shape, by: &[Step], value: &str) -> Shape {
        let entry = self.entry(shape);
        if !matches!(entry.node, SchemaNode::All(_) | SchemaNode::Any(_)) {
            return shape;
        }
        let key = (shape, self.walk(shape, by));
        if let Some(known) = self
            .narrowed
            .borrow()
            .shapes
            .get(&key)
            .and_then(|by_value| by_value.get(value))
        {
            return *known;
        }
        let narrowed = match &entry.node {
            SchemaNode::All(members) => {
                let narrowed: Vec<Shape> = members
                    .iter()
                    .map(|member| self.narrow(*member, by, value))
                    .collect();
                if narrowed == *members {
                    shape
                } else {
                    self.all(narrowed)
                }
            }
            SchemaNode::Any(branches) => {
                let index = self.index(shape, branches, by);
                let fitting = index.named.get(value).unwrap_or(&index.open);
                let narrow = |branch: &Branch<'a>| Branch {
                    shape: self.narrow(branch.shape, by, value),
                    ..*branch
                };
                if fitting.is_empty() {
                    shape
                } else {
                    self.any(fitting.iter().map(narrow).collect())
                }
            }
            _ => shape,
        };
        self.narrowed
            .borrow_mut()
            .shapes
            .entry(key)
            .or_default()
            .insert(value.to_owned(), narrowed);
        narrowed
    }

    fn index(&self, shape: Shape, branches: &[Branch<'a>], by: &[Step]) -> Rc<Index<'a>> {
        let key = (shape, by.to_vec());
        if let Some(known) = self.narrowed.borrow().indexes.get(&key) {
            return known.clone();
        }
        let mut index = Index::default();
        for branch in self.non_null(branches) {
            let facts = self.facts_at(branch.shape, by);
            let examples = facts.examples.iter().filter(|_| !facts.is_closed);
            for value in facts.values.iter().chain(examples) {
                index.named.entry(value.text()).or_default().push(*branch);
            }
            if !facts.is_closed {
                index.open.push(*branch);
            }
        }
        self.narrowed
            .borrow_mut()
            .indexes
            .entry(key)
            .or_insert(Rc::new(index))
            .clone()
    }
}
