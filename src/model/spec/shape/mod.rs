//! Schemas as a graph that answers questions about one field path at a time.
//!
//! `allOf` and `oneOf` are never multiplied out: each schema becomes one shape, and each answer is kept.

mod compile;
mod discriminator;
mod facts;
mod keywords;
mod locate;
mod narrow;
mod siblings;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::catalog::{Step, Types};
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::Problem;
use crate::text::syntax::{NESTING_LIMIT, Node};

pub use facts::SchemaFacts;
pub use locate::MissingField;
pub use siblings::IgnoredKeyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(u32);

impl Shape {
    /// A field that no schema declares.
    pub const ABSENT: Self = Self(0);
    /// A schema that allows everything.
    const ANYTHING: Self = Self(1);
    /// Nothing is known, so nothing is held against it.
    pub const UNKNOWN: Self = Self(2);
}

#[derive(Clone, Copy, Debug)]
struct Branch<'a> {
    shape: Shape,
    /// The item of the `oneOf` or `anyOf`.
    site: Node<'a>,
}

#[derive(Debug)]
enum SchemaNode<'a> {
    /// It has no members and no fields; its facts say all.
    Plain,
    Unknown,
    /// One schema's own keywords.
    Leaf(Node<'a>),
    All(Vec<Shape>),
    Any(Vec<Branch<'a>>),
    /// A discriminator gives this property the values of that shape.
    Tag(&'a str, Shape),
}

impl SchemaNode<'_> {
    fn width(&self) -> usize {
        match self {
            Self::All(members) => members.len(),
            Self::Any(branches) => branches.len(),
            Self::Plain | Self::Unknown | Self::Leaf(_) | Self::Tag(..) => 0,
        }
    }
}

#[derive(Debug)]
struct Entry<'a> {
    node: SchemaNode<'a>,
    facts: Rc<SchemaFacts<'a>>,
}

pub struct Shapes<'a> {
    resolver: &'a Resolver<'a>,
    /// From 3.1 on, keywords beside a `$ref` count.
    siblings_apply: bool,
    entries: RefCell<Vec<Rc<Entry<'a>>>>,
    /// By node, and whether its alternatives are included. `None` while it is being compiled.
    compiled: RefCell<FxHashMap<(Node<'a>, bool), Option<Shape>>>,
    families: RefCell<FxHashMap<Node<'a>, Rc<discriminator::Family<'a>>>>,
    depth: Cell<usize>,
    children: RefCell<FxHashMap<(Shape, Step), Shape>>,
    required: RefCell<FxHashMap<(Shape, Step), bool>>,
    narrowed: RefCell<narrow::Memory<'a>>,
}

impl<'a> Shapes<'a> {
    pub fn new(resolver: &'a Resolver<'a>, siblings_apply: bool) -> Self {
        let entry = |node, facts| {
            Rc::new(Entry {
                node,
                facts: Rc::new(facts),
            })
        };
        let fixed = vec![
            entry(SchemaNode::Plain, SchemaFacts::default()),
            entry(SchemaNode::Plain, SchemaFacts::declared()),
            entry(SchemaNode::Unknown, SchemaFacts::unknown(None)),
        ];
        Self {
            resolver,
            siblings_apply,
            entries: RefCell::new(fixed),
            compiled: RefCell::default(),
            families: RefCell::default(),
            depth: Cell::new(0),
            children: RefCell::default(),
            required: RefCell::default(),
            narrowed: RefCell::default(),
        }
    }

    fn entry(&self, shape: Shape) -> Rc<Entry<'a>> {
        self.entries.borrow()[shape.0 as usize].clone()
    }

    pub fn facts(&self, shape: Shape) -> Rc<SchemaFacts<'a>> {
        self.entries.borrow()[shape.0 as usize].facts.clone()
    }

    fn add(&self, node: SchemaNode<'a>, facts: SchemaFacts<'a>) -> Shape {
        // Every walk over shapes recurses, so their depth is bounded here.
        if facts.depth > 4 * NESTING_LIMIT + 16 {
            return self.add(
                SchemaNode::Unknown,
                SchemaFacts::unknown(Some(Problem::TooDeep(self.resolver.root()))),
            );
        }
        let budget = &self.resolver.budget;
        if !budget.spend(1, Cost::Part)
            || !budget.spend(node.width() + facts.own_items(), Cost::Value)
        {
            return Shape::UNKNOWN;
        }
        let mut entries = self.entries.borrow_mut();
        entries.push(Rc::new(Entry {
            node,
            facts: Rc::new(facts),
        }));
        Shape(entries.len() as u32 - 1)
    }

    fn all(&self, mut members: Vec<Shape>) -> Shape {
        let mut seen = FxHashSet::default();
        members.retain(|member| *member != Shape::ABSENT && seen.insert(*member));
        match members[..] {
            [] => Shape::ABSENT,
            [only] => only,
            _ => {
                let facts = SchemaFacts::all(
                    &members
                        .iter()
                        .map(|member| self.facts(*member))
                        .collect::<Vec<_>>(),
                );
                self.add(SchemaNode::All(members), facts)
            }
        }
    }

    fn any(&self, branches: Vec<Branch<'a>>) -> Shape {
        if branches.iter().all(|branch| branch.shape == Shape::ABSENT) {
            return Shape::ABSENT;
        }
        let facts = SchemaFacts::any(
            &branches
                .iter()
                .map(|branch| self.facts(branch.shape))
                .collect::<Vec<_>>(),
        );
        self.add(SchemaNode::Any(branches), facts)
    }

    /// The branches that can have fields: `null` as an alternative only makes a value nullable.
    fn non_null<'b>(&self, branches: &'b [Branch<'a>]) -> impl Iterator<Item = &'b Branch<'a>> {
        branches
            .iter()
            .filter(|branch| self.facts(branch.shape).types != Some(Types::NULL))
    }

    pub fn child(&self, shape: Shape, step: &Step) -> Shape {
        if let Some(known) = self.children.borrow().get(&(shape, step.clone())) {
            return *known;
        }
        let entry = self.entry(shape);
        let child = match &entry.node {
            _ if entry.facts.is_write_only => Shape::ABSENT,
            SchemaNode::Unknown => shape,
            SchemaNode::Leaf(schema) => self
                .member(*schema, step)
                .map_or(Shape::ABSENT, |member| self.compile(member)),
            SchemaNode::All(members) => self.all(
                members
                    .iter()
                    .map(|member| self.child(*member, step))
                    .collect(),
            ),
            SchemaNode::Any(branches) => self.any(
                self.non_null(branches)
                    .map(|branch| Branch {
                        shape: self.child(branch.shape, step),
                        ..*branch
                    })
                    .collect(),
            ),
            SchemaNode::Tag(property, values) if matches!(step, Step::Key(name) if **name == **property) => {
                *values
            }
            SchemaNode::Tag(..) | SchemaNode::Plain => Shape::ABSENT,
        };
        self.children
            .borrow_mut()
            .insert((shape, step.clone()), child);
        child
    }

    pub fn walk(&self, shape: Shape, steps: &[Step]) -> Shape {
        steps
            .iter()
            .fold(shape, |shape, step| self.child(shape, step))
    }

    pub fn facts_at(&self, shape: Shape, steps: &[Step]) -> Rc<SchemaFacts<'a>> {
        self.facts(self.walk(shape, steps))
    }

    /// Whether every value of this shape has the field.
    pub fn requires(&self, shape: Shape, step: &Step) -> bool {
        let Step::Key(name) = step else { return true };
        if let Some(known) = self.required.borrow().get(&(shape, step.clone())) {
            return *known;
        }
        let answer = match &self.entry(shape).node {
            SchemaNode::Unknown => true,
            SchemaNode::Leaf(schema) => schema
                .items_of("required")
                .any(|item| item.text() == &**name),
            SchemaNode::All(members) => members.iter().any(|member| self.requires(*member, step)),
            SchemaNode::Any(branches) => self
                .non_null(branches)
                .all(|branch| self.requires(branch.shape, step)),
            SchemaNode::Tag(..) | SchemaNode::Plain => false,
        };
        self.required
            .borrow_mut()
            .insert((shape, step.clone()), answer);
        answer
    }

    /// The schemas that make up a shape, each once.
    fn leaves(&self, shape: Shape) -> Vec<Node<'a>> {
        let (mut leaves, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![shape]);
        while let Some(shape) = pending.pop() {
            match &self.entry(shape).node {
                _ if !seen.insert(shape) => {}
                SchemaNode::Leaf(schema) => leaves.push(*schema),
                SchemaNode::All(members) => pending.extend(members.iter().rev()),
                SchemaNode::Any(branches) => {
                    pending.extend(branches.iter().rev().map(|branch| branch.shape))
                }
                _ => {}
            }
        }
        leaves
    }

    /// Whether a `then` or an `else` of the shape declares the field.
    pub fn may_declare(&self, shape: Shape, steps: &[Step]) -> bool {
        let mut conditionals = self
            .leaves(shape)
            .into_iter()
            .flat_map(|schema| [schema.get("then"), schema.get("else")])
            .flatten();
        conditionals.any(|schema| {
            self.facts_at(self.compile(schema), steps)
                .is_declared_somewhere
        })
    }

    /// The steps that lead to a field in at least one alternative, in the order written.
    pub fn steps(&self, shape: Shape) -> Vec<Step> {
        let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
        for schema in self.leaves(shape) {
            let properties = self
                .keyword(schema, "properties")
                .into_iter()
                .flat_map(Node::entries);
            let names = properties.map(|(key, _)| Step::Key(key.text().into()));
            let items = self.member(schema, &Step::Items).map(|_| Step::Items);
            steps.extend(names.chain(items).filter(|step| seen.insert(step.clone())));
        }
        steps
    }
}
