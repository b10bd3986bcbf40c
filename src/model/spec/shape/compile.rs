//! Turns a schema into a shape. It follows `$ref` and `allOf`, and leaves the fields for later.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::alternatives::{Alternatives, mapped_shape};
use super::discriminator::{Subtypes, discriminating_property, has_subtypes, lists_branches};
use super::facts::SchemaFacts;
use super::graph::Graph;
use super::implicit::{has_name, name_shape};
use super::keywords;
use super::node::{SchemaNode, Shape};
use crate::model::resolve::{Resolver, reference};
use crate::model::spec::dialect::Dialect;
use crate::model::spec::expect::expect_map;
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::Problem;
use crate::text::syntax::{NESTING_LIMIT, Node};

/// How far up a line of `allOf`s a discriminator is looked for.
const MOST_GENERATIONS: usize = 8;
/// How many members of each of them are tried as the base.
const MOST_BASES: usize = 8;

/// How much of a schema goes into its shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extent {
    Whole,
    /// What a subtype inherits from its parent: everything but the parent's alternatives, and the
    /// discriminator value that the parent has by its name.
    Inherited,
}

#[derive(Clone, Copy)]
enum Progress {
    /// Meeting the schema again in this state means that it contains itself.
    Started,
    Finished(Shape),
}

pub struct Compiler<'a> {
    pub graph: Graph<'a>,
    resolver: &'a Resolver<'a>,
    dialect: Dialect,
    progress: RefCell<FxHashMap<(Node<'a>, Extent), Progress>>,
    subtypes_by_parent: RefCell<FxHashMap<Node<'a>, Rc<Subtypes<'a>>>>,
    /// How many schemas are being compiled around the current one.
    nesting: Cell<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(resolver: &'a Resolver<'a>, dialect: Dialect) -> Self {
        Self {
            graph: Graph::new(resolver),
            resolver,
            dialect,
            progress: RefCell::default(),
            subtypes_by_parent: RefCell::default(),
            nesting: Cell::new(0),
        }
    }

    pub fn compile(&self, schema: Node<'a>) -> Shape {
        self.compile_once(schema, Extent::Whole)
    }

    /// The shape of the keywords beside a `$ref`, without what it refers to. It is not cached.
    pub fn compile_siblings(&self, link: Node<'a>) -> Shape {
        self.compile_keywords(link, Extent::Whole)
    }

    /// The shape of a parent without its alternatives.
    pub fn compile_inherited(&self, parent: Node<'a>) -> Shape {
        self.compile_once(parent, Extent::Inherited)
    }

    fn compile_once(&self, schema: Node<'a>, extent: Extent) -> Shape {
        let key = (schema, extent);
        let progress = self.progress.borrow().get(&key).copied();
        match progress {
            Some(Progress::Finished(shape)) => return shape,
            Some(Progress::Started) => return self.break_cycle(schema, extent),
            None => {}
        }
        if self.resolver.budget.is_spent() {
            return Shape::UNKNOWN;
        }
        if self.nesting.get() > NESTING_LIMIT {
            return self.graph.add_unknown(Problem::TooDeep(schema));
        }
        self.progress.borrow_mut().insert(key, Progress::Started);
        let shape = self.compile_written(schema, extent);
        self.progress
            .borrow_mut()
            .insert(key, Progress::Finished(shape));
        shape
    }

    /// Most cycles lead from a parent through one of its alternatives back to the parent, so the
    /// second visit leaves the alternatives out. A third visit has nothing to add.
    fn break_cycle(&self, schema: Node<'a>, extent: Extent) -> Shape {
        match extent {
            Extent::Whole => self.compile_once(schema, Extent::Inherited),
            Extent::Inherited => Shape::ANYTHING,
        }
    }

    /// `written` may be a schema, a boolean, a reference or a mistake.
    fn compile_written(&self, written: Node<'a>, extent: Extent) -> Shape {
        if let Ok(target) = self.resolver.follow(written)
            && let Some(allows_everything) = target.boolean()
        {
            if allows_everything {
                return Shape::ANYTHING;
            }
            return self
                .graph
                .add(SchemaNode::FactsOnly, SchemaFacts::forbidden());
        }
        let target = match expect_map(self.resolver, written, Expected::Schema) {
            Ok(target) => target,
            Err(problem) => return self.graph.add_unknown(problem),
        };
        if target == written {
            return self.compile_keywords(target, extent);
        }
        let mut members = Vec::new();
        if self.dialect.applies_reference_siblings() {
            members = self.siblings_along(written, extent);
        }
        members.push(self.compile_once(target, extent));
        self.graph.all_of(members)
    }

    /// The shapes of the keywords beside each `$ref` of a chain that is known to end.
    fn siblings_along(&self, mut link: Node<'a>, extent: Extent) -> Vec<Shape> {
        let mut shapes = Vec::new();
        while let Some(text) = reference(link)
            && let Ok(next) = self.resolver.target(text)
        {
            if keywords::has_siblings(link) {
                shapes.push(self.compile_keywords(link, extent));
            }
            link = next;
        }
        shapes
    }

    /// A schema is all of: its own keywords, its `allOf` members and its alternatives.
    fn compile_keywords(&self, schema: Node<'a>, extent: Extent) -> Shape {
        let mut members = self.own_members(schema);
        self.nesting.set(self.nesting.get() + 1);
        for member in schema.items_of("allOf") {
            members.push(self.compile_member(schema, member, extent));
        }
        if extent == Extent::Whole && has_subtypes(schema) {
            let alternatives = Alternatives {
                graph: &self.graph,
                resolver: self.resolver,
                parent: schema,
                subtypes: &self.subtypes(schema),
                compile: &|branch| self.compile(branch),
            };
            members.extend(alternatives.members());
        }
        self.nesting.set(self.nesting.get() - 1);
        self.graph.all_of(members)
    }

    /// The shape of a schema's own keywords, and one for each problem with them.
    fn own_members(&self, schema: Node<'a>) -> Vec<Shape> {
        let facts = SchemaFacts::of_keywords(schema, keywords::enumeration(self.resolver, schema));
        let mut members = vec![self.graph.add(SchemaNode::Keywords(schema), facts)];
        for problem in keywords::problems_hiding_fields(self.resolver, schema) {
            members.push(self.graph.add_unknown(problem));
        }
        for problem in keywords::problems_hiding_values(self.resolver, schema) {
            members.push(self.graph.add_problem(problem));
        }
        members
    }

    /// One item of `schema`'s `allOf`. If that is a parent which has `schema` as a subtype, `schema`
    /// takes the parent's fields and its own discriminator values, but not the other subtypes.
    fn compile_member(&self, schema: Node<'a>, member: Node<'a>, extent: Extent) -> Shape {
        if let Some(parent) = self.ancestor_selecting_by_name(schema, member) {
            let mut members = vec![self.compile_inherited(member)];
            if extent == Extent::Whole {
                members.push(name_shape(&self.graph, self.resolver, parent, schema));
            }
            return self.graph.all_of(members);
        }
        if let Ok(parent) = self.resolver.follow(member)
            && has_subtypes(parent)
            && self.subtypes(parent).values_by_schema.contains_key(&schema)
        {
            let inherited = self.compile_inherited(member);
            let discriminator = mapped_shape(&self.graph, parent, &self.subtypes(parent), schema);
            return self.graph.all_of(vec![inherited, discriminator]);
        }
        self.compile_once(member, extent)
    }

    /// The schema that `schema` extends through `member`, if its discriminator selects `schema` by
    /// name. A parent that lists its subtypes selects no others.
    fn ancestor_selecting_by_name(&self, schema: Node<'a>, member: Node<'a>) -> Option<Node<'a>> {
        let mut line = vec![schema];
        let mut ancestor = self.resolver.follow(member).ok()?;
        while discriminating_property(ancestor).is_none() {
            if line.len() == MOST_GENERATIONS || lists_branches(ancestor) {
                return None;
            }
            line.push(ancestor);
            let base = ancestor
                .get("allOf")?
                .items()
                .take(MOST_BASES)
                .find(|item| reference(*item).is_some())?;
            ancestor = self.resolver.follow(base).ok()?;
        }
        let subtypes = self.subtypes(ancestor);
        let is_subtype =
            !lists_branches(ancestor) || subtypes.values_by_schema.contains_key(&schema);
        let is_unmapped = line.iter().all(|heir| subtypes.selects_by_name(*heir));
        if is_subtype && is_unmapped && has_name(self.resolver, schema) {
            return Some(ancestor);
        }
        None
    }

    fn subtypes(&self, parent: Node<'a>) -> Rc<Subtypes<'a>> {
        self.subtypes_by_parent
            .borrow_mut()
            .entry(parent)
            .or_insert_with(|| Rc::new(Subtypes::of(self.resolver, parent)))
            .clone()
    }
}
