//! Stores the shapes of one spec. A shape never changes once it is added.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::combine;
use super::facts::SchemaFacts;
use super::node::{Branch, SchemaNode, Shape};
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::problem::Problem;
use crate::text::syntax::{NESTING_LIMIT, Node};

/// Walks over shapes recurse, so their depth has a limit. One level of schemas makes up to four
/// levels of shapes.
const DEPTH_LIMIT: usize = 4 * NESTING_LIMIT + 16;

/// Both parts are shared, so that a caller can hold one while more shapes are added.
struct Entry<'a> {
    node: Rc<SchemaNode<'a>>,
    facts: Rc<SchemaFacts<'a>>,
}

pub struct Graph<'a> {
    resolver: &'a Resolver<'a>,
    entries: RefCell<Vec<Entry<'a>>>,
}

impl<'a> Graph<'a> {
    pub fn new(resolver: &'a Resolver<'a>) -> Self {
        let graph = Self {
            resolver,
            entries: RefCell::default(),
        };
        // `Shape::ABSENT`, `Shape::ANYTHING` and `Shape::UNKNOWN`, in that order.
        graph.store(SchemaNode::FactsOnly, SchemaFacts::default());
        graph.store(SchemaNode::FactsOnly, SchemaFacts::declared());
        graph.store(SchemaNode::Unknown, SchemaFacts::unknown(Vec::new()));
        graph
    }

    pub fn node(&self, shape: Shape) -> Rc<SchemaNode<'a>> {
        self.entries.borrow()[shape.index()].node.clone()
    }

    pub fn facts(&self, shape: Shape) -> Rc<SchemaFacts<'a>> {
        self.entries.borrow()[shape.index()].facts.clone()
    }

    /// Gives an unknown shape instead if this one is too deep, or if the budget is spent.
    pub fn add(&self, node: SchemaNode<'a>, facts: SchemaFacts<'a>) -> Shape {
        if facts.depth > DEPTH_LIMIT {
            return self.add_unknown(Problem::TooDeep(self.resolver.root()));
        }
        let budget = &self.resolver.budget;
        let item_count = node.width() + facts.new_item_count();
        if !budget.spend(1, Cost::Part) || !budget.spend(item_count, Cost::Value) {
            return Shape::UNKNOWN;
        }
        self.store(node, facts)
    }

    fn store(&self, node: SchemaNode<'a>, mut facts: SchemaFacts<'a>) -> Shape {
        let mut entries = self.entries.borrow_mut();
        let shape = Shape::from_index(entries.len());
        facts.values_origin.get_or_insert(shape);
        entries.push(Entry {
            node: Rc::new(node),
            facts: Rc::new(facts),
        });
        shape
    }

    /// A shape in which any field may hide behind the problem.
    pub fn add_unknown(&self, problem: Problem<'a>) -> Shape {
        self.add(SchemaNode::Unknown, SchemaFacts::unknown(vec![problem]))
    }

    /// A shape that says nothing about a value, and only carries a problem to the rules.
    pub fn add_problem(&self, problem: Problem<'a>) -> Shape {
        self.add(SchemaNode::FactsOnly, SchemaFacts::with_problem(problem))
    }

    pub fn all_of(&self, mut members: Vec<Shape>) -> Shape {
        let mut seen = FxHashSet::default();
        members.retain(|member| *member != Shape::ABSENT && seen.insert(*member));
        match members[..] {
            [] => Shape::ABSENT,
            [only] => only,
            _ => {
                let facts: Vec<_> = members.iter().map(|member| self.facts(*member)).collect();
                self.add(SchemaNode::AllOf(members), combine::all_of(&facts))
            }
        }
    }

    pub fn any_of(&self, branches: Vec<Branch<'a>>) -> Shape {
        if branches.iter().all(|branch| branch.shape == Shape::ABSENT) {
            return Shape::ABSENT;
        }
        let facts: Vec<_> = branches
            .iter()
            .map(|branch| self.facts(branch.shape))
            .collect();
        self.add(SchemaNode::AnyOf(branches), combine::any_of(&facts))
    }

    /// The branches that can have fields. A branch of `null` only makes a value nullable.
    pub fn non_null(&self, branches: &[Branch<'a>]) -> impl Iterator<Item = Branch<'a>> {
        branches
            .iter()
            .copied()
            .filter(|branch| !self.facts(branch.shape).is_only_null())
    }

    /// The schemas that make up a shape, in the order written.
    pub fn schemas(&self, shape: Shape) -> Vec<Node<'a>> {
        let mut schemas = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![shape];
        while let Some(shape) = pending.pop() {
            if !seen.insert(shape) {
                continue;
            }
            match &*self.node(shape) {
                SchemaNode::Keywords(schema) => schemas.push(*schema),
                SchemaNode::AllOf(members) => pending.extend(members.iter().rev()),
                SchemaNode::AnyOf(branches) => {
                    pending.extend(branches.iter().rev().map(|branch| branch.shape));
                }
                SchemaNode::FactsOnly
                | SchemaNode::Unknown
                | SchemaNode::Discriminator { .. }
                | SchemaNode::Named(_) => {}
            }
        }
        schemas
    }
}
