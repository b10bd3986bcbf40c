//! Finds the branches in which a field may have a value, without a search of all branches.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::facts::SchemaFacts;
use super::node::{Branch, Shape};
use crate::model::catalog::Step;

/// The branches of one shape, by the values of one field.
#[derive(Default)]
pub struct BranchIndex<'a> {
    by_value: FxHashMap<&'a str, Vec<Branch<'a>>>,
    /// Those in which the field may have any value.
    open: Vec<Branch<'a>>,
}

impl<'a> BranchIndex<'a> {
    /// `field` is what the branch says about the field.
    pub fn add(&mut self, branch: Branch<'a>, field: &SchemaFacts<'a>) {
        for value in field.values.iter() {
            self.by_value.entry(value.text()).or_default().push(branch);
        }
        if field.is_closed {
            return;
        }
        for example in field.examples.iter() {
            self.by_value
                .entry(example.text())
                .or_default()
                .push(branch);
        }
        self.open.push(branch);
    }

    /// The branches that name the value or, if none does, those that allow any.
    pub fn branches_for(&self, value: &str) -> &[Branch<'a>] {
        self.by_value.get(value).unwrap_or(&self.open)
    }
}

/// A shape, and the shape of the field by which it is narrowed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NarrowingKey {
    pub shape: Shape,
    pub field: Shape,
}

/// A shape that has branches, and the path of the field by which they are indexed.
#[derive(PartialEq, Eq, Hash)]
pub struct IndexKey {
    pub shape: Shape,
    pub path: Vec<Step>,
}

/// What narrowing has worked out so far.
#[derive(Default)]
pub struct NarrowingCache<'a> {
    pub indexes: FxHashMap<IndexKey, Rc<BranchIndex<'a>>>,
    results: FxHashMap<NarrowingKey, FxHashMap<String, Shape>>,
}

impl NarrowingCache<'_> {
    pub fn result(&self, key: NarrowingKey, value: &str) -> Option<Shape> {
        self.results.get(&key)?.get(value).copied()
    }

    pub fn keep_result(&mut self, key: NarrowingKey, value: &str, narrowed: Shape) {
        self.results
            .entry(key)
            .or_default()
            .insert(value.to_owned(), narrowed);
    }
}
