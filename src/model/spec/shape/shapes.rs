//! Steps from a shape to its fields, and keeps each answer.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::branch_index::NarrowingCache;
use super::compile::Compiler;
use super::facts::SchemaFacts;
use super::graph::Graph;
use super::implicit::{Declared, PropertyEvidence};
use super::keywords;
use super::node::{NamedSubtype, SchemaNode, Shape};
use crate::model::catalog::Step;
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::dialect::Dialect;
use crate::model::spec::problem::{Problem, Unread};
use crate::text::syntax::Node;

/// The shapes of one spec.
pub struct Shapes<'a> {
    pub(super) resolver: &'a Resolver<'a>,
    pub(super) dialect: Dialect,
    pub(super) compiler: Compiler<'a>,
    pub(super) narrowing: RefCell<NarrowingCache<'a>>,
    children: RefCell<FxHashMap<(Shape, Step), Shape>>,
    required: RefCell<FxHashMap<(Shape, Step), bool>>,
}

impl<'a> Shapes<'a> {
    pub fn new(resolver: &'a Resolver<'a>, dialect: Dialect) -> Self {
        Self {
            resolver,
            dialect,
            compiler: Compiler::new(resolver, dialect),
            narrowing: RefCell::default(),
            children: RefCell::default(),
            required: RefCell::default(),
        }
    }

    pub(super) fn graph(&self) -> &Graph<'a> {
        &self.compiler.graph
    }

    /// The shape of a schema, or of a reference to one. What cannot be read shows in its facts.
    pub fn compile(&self, schema: Node<'a>) -> Shape {
        self.compiler.compile(schema)
    }

    pub fn facts(&self, shape: Shape) -> Rc<SchemaFacts<'a>> {
        self.graph().facts(shape)
    }

    /// The facts of the field at the end of a path.
    pub fn facts_at(&self, shape: Shape, steps: &[Step]) -> Rc<SchemaFacts<'a>> {
        self.facts(self.walk(shape, steps))
    }

    /// The shape of the field at the end of a path.
    pub fn walk(&self, mut shape: Shape, steps: &[Step]) -> Shape {
        for step in steps {
            shape = self.child(shape, step);
        }
        shape
    }

    /// The shape of a property, or of an array's items.
    pub fn child(&self, shape: Shape, step: &Step) -> Shape {
        let key = (shape, step.clone());
        if let Some(known) = self.children.borrow().get(&key) {
            return *known;
        }
        let child = self.find_child(shape, step);
        self.children.borrow_mut().insert(key, child);
        child
    }

    fn find_child(&self, shape: Shape, step: &Step) -> Shape {
        let graph = self.graph();
        if graph.facts(shape).is_write_only {
            return Shape::ABSENT;
        }
        match &*graph.node(shape) {
            SchemaNode::FactsOnly => Shape::ABSENT,
            SchemaNode::Unknown => shape,
            SchemaNode::Keywords(schema) => match self.field_schema(*schema, step) {
                Some(field) => self.compile(field),
                None => Shape::ABSENT,
            },
            SchemaNode::AllOf(members) => {
                let children = members.iter().map(|member| self.child(*member, step));
                graph.all_of(children.collect())
            }
            SchemaNode::AnyOf(branches) => {
                let children = graph
                    .non_null(branches)
                    .map(|branch| branch.with_shape(self.child(branch.shape, step)));
                graph.any_of(children.collect())
            }
            SchemaNode::Discriminator { property, values } => match step {
                Step::Key(name) if **name == **property => *values,
                _ => Shape::ABSENT,
            },
            SchemaNode::Named(subtype) => match step {
                Step::Key(name) if **name == *subtype.property => {
                    self.implicit_value(*subtype, step)
                }
                _ => Shape::ABSENT,
            },
        }
    }

    /// The shape of a discriminator's property in a subtype that only its name selects.
    fn implicit_value(&self, subtype: NamedSubtype<'a>, step: &Step) -> Shape {
        let evidence = self.property_evidence(subtype, step);
        if !evidence.may_hold_a_name() {
            return Shape::ABSENT;
        }
        match subtype.name {
            Some(name) if evidence.holds(name, subtype.parent) => self
                .graph()
                .add(SchemaNode::FactsOnly, SchemaFacts::limited_to(&[name])),
            None if !evidence.is_limited() => self
                .graph()
                .add_problem(Problem::Unread(subtype.schema, Unread::FileName)),
            _ => Shape::ABSENT,
        }
    }

    fn property_evidence(&self, subtype: NamedSubtype<'a>, step: &Step) -> PropertyEvidence<'a> {
        let mut bodies = self.graph().schemas(self.compile(subtype.schema));
        bodies.extend(
            self.graph()
                .schemas(self.compiler.compile_inherited(subtype.parent)),
        );
        let mut evidence = PropertyEvidence::default();
        for &body in &bodies {
            for example in body.items_of("examples").chain(body.get("example")) {
                evidence.shown.extend(example.get(subtype.property));
            }
            let Some(property) = self.field_schema(body, step) else {
                continue;
            };
            let shape = self.compile(property);
            evidence.schemas.extend(self.graph().schemas(shape));
            evidence.declarations.push(Declared {
                is_own: body.ancestors().any(|outer| outer == subtype.schema),
                facts: self.facts(shape),
            });
        }
        let budget = &self.resolver.budget;
        budget.spend(bodies.len() + evidence.schemas.len(), Cost::Value);
        budget.spend(evidence.value_count(), Cost::Visit);
        evidence
    }

    pub(super) fn field_schema(&self, schema: Node<'a>, step: &Step) -> Option<Node<'a>> {
        keywords::field_schema(self.resolver, schema, step)
    }

    /// Whether every value of this shape has the field. An array's items always count as required.
    pub fn requires(&self, shape: Shape, step: &Step) -> bool {
        let Step::Key(name) = step else {
            return true;
        };
        let key = (shape, step.clone());
        if let Some(known) = self.required.borrow().get(&key) {
            return *known;
        }
        let is_required = match &*self.graph().node(shape) {
            SchemaNode::FactsOnly | SchemaNode::Discriminator { .. } | SchemaNode::Named(_) => {
                false
            }
            SchemaNode::Unknown => true,
            SchemaNode::Keywords(schema) => schema
                .items_of("required")
                .any(|item| item.text() == &**name),
            SchemaNode::AllOf(members) => members.iter().any(|member| self.requires(*member, step)),
            SchemaNode::AnyOf(branches) => self
                .graph()
                .non_null(branches)
                .all(|branch| self.requires(branch.shape, step)),
        };
        self.required.borrow_mut().insert(key, is_required);
        is_required
    }

    /// Whether a `then` or an `else` of the shape declares the field.
    pub fn may_declare(&self, shape: Shape, steps: &[Step]) -> bool {
        for schema in self.graph().schemas(shape) {
            for keyword in ["then", "else"] {
                if let Some(conditional) = schema.get(keyword)
                    && self
                        .facts_at(self.compile(conditional), steps)
                        .is_declared_somewhere
                {
                    return true;
                }
            }
        }
        false
    }

    /// The steps that lead to a field in at least one branch, in the order written.
    pub fn steps(&self, shape: Shape) -> Vec<Step> {
        let mut steps = Vec::new();
        for schema in self.graph().schemas(shape) {
            if let Some(properties) = keywords::properties(self.resolver, schema) {
                steps.extend(
                    properties
                        .entries()
                        .map(|(name, _)| Step::Key(name.text().into())),
                );
            }
            if self.field_schema(schema, &Step::Items).is_some() {
                steps.push(Step::Items);
            }
        }
        let mut seen = FxHashSet::default();
        steps.retain(|step| seen.insert(step.clone()));
        steps
    }
}
