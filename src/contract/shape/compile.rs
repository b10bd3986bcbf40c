//! From a schema's node to its shape.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Branch, Facts, Form, Shape, Shapes};
use crate::contract::problem::{Problem, SCHEMA, expect_map};
use crate::resolve::reference;
use crate::syntax::{NESTING_LIMIT, Node};

/// Keywords beside a `$ref` that change nothing errlint asks about.
const ANNOTATIONS: [&str; 5] = ["$ref", "description", "summary", "title", "deprecated"];

/// A schema's alternatives and mapped children, each with the discriminator values that select it.
pub type Family<'a> = IndexMap<Node<'a>, Vec<Node<'a>>, FxBuildHasher>;

impl<'a> Shapes<'a> {
    pub fn compile(&self, schema: Node<'a>) -> Shape {
        self.compile_as(schema, true)
    }

    /// Without `whole`, a schema's alternatives are left out: that is what a child inherits from its parent.
    fn compile_as(&self, schema: Node<'a>, whole: bool) -> Shape {
        let known = self.compiled.borrow().get(&(schema, whole)).copied();
        match known {
            Some(Some(shape)) => return shape,
            Some(None) if whole => return self.compile_as(schema, false),
            Some(None) => return Shape::ANYTHING,
            None if self.depth.get() > NESTING_LIMIT => return self.unknown(Problem::TooDeep(schema)),
            None => {}
        }
        self.compiled.borrow_mut().insert((schema, whole), None);
        let shape = self.build(schema, whole);
        self.compiled.borrow_mut().insert((schema, whole), Some(shape));
        shape
    }

    fn unknown(&self, problem: Problem<'a>) -> Shape {
        self.add(Form::Unknown, Facts::unknown(Some(problem)))
    }

    fn build(&self, schema: Node<'a>, whole: bool) -> Shape {
        if let Some(allows) = self.resolver.follow(schema).ok().and_then(Node::boolean) {
            return if allows { Shape::ANYTHING } else { self.add(Form::Plain, Facts::forbidden()) };
        }
        let target = match expect_map(self.resolver, schema, SCHEMA) {
            Ok(target) => target,
            Err(problem) => return self.unknown(problem),
        };
        if target == schema {
            return self.compose(schema, whole);
        }
        let mut members = Vec::new();
        let mut link = schema;
        while let Some(Ok(next)) =
            reference(link).filter(|_| self.siblings_apply).map(|text| self.resolver.target(text))
        {
            if link.entries().any(|(key, _)| !ANNOTATIONS.contains(&key.text())) {
                members.push(self.compose(link, whole));
            }
            link = next;
        }
        members.push(self.compile_as(target, whole));
        self.all(members)
    }

    fn compose(&self, schema: Node<'a>, whole: bool) -> Shape {
        let mut members = vec![self.add(Form::Leaf(schema), Facts::of_schema(schema))];
        for (keyword, expected) in [
            ("allOf", "a list of schemas"),
            ("oneOf", "a list of schemas"),
            ("anyOf", "a list of schemas"),
            ("properties", "a map of schemas"),
        ] {
            let wrong = schema
                .present(keyword)
                .filter(|value| if keyword == "properties" { !value.is_map() } else { !value.is_list() });
            members.extend(wrong.map(|value| self.unknown(Problem::malformed(value, expected))));
        }
        // Bundlers accept a whole `properties` map by reference. It is rare, and nothing is held against it.
        if schema.get("properties").and_then(reference).is_some_and(|value| value.string().is_some()) {
            members.push(Shape::UNKNOWN);
        }
        self.depth.set(self.depth.get() + 1);
        members.extend(schema.items_of("allOf").map(|member| self.inherit(schema, member, whole)));
        if whole {
            members.extend(self.alternatives(schema));
        }
        self.depth.set(self.depth.get() - 1);
        self.all(members)
    }

    /// A child that its parent lists takes the parent's fields and its own tag, and not its siblings.
    fn inherit(&self, child: Node<'a>, member: Node<'a>, whole: bool) -> Shape {
        let parent = self.resolver.follow(member).ok().filter(|parent| has_alternatives(*parent));
        match parent.and_then(|parent| Some((parent, self.family(parent).get(&child)?.clone()))) {
            Some((parent, tags)) => self.all(vec![self.compile_as(member, false), self.tag(parent, &tags)]),
            None => self.compile_as(member, whole),
        }
    }

    fn alternatives(&self, schema: Node<'a>) -> Vec<Shape> {
        if !has_alternatives(schema) {
            return Vec::new();
        }
        let family = self.family(schema);
        let branch = |site, tags: &[Node<'a>]| Branch {
            shape: self.all(vec![self.compile(site), self.tag(schema, tags)]),
            site,
        };
        let lists: Vec<Node<'a>> = ["oneOf", "anyOf"].iter().filter_map(|keyword| schema.get(keyword)).collect();
        if lists.is_empty() {
            return vec![self.any(family.iter().map(|(child, tags)| branch(*child, tags)).collect())];
        }
        let tags_of = |site| {
            self.resolver.follow(site).ok().and_then(|target| family.get(&target)).map_or(&[][..], Vec::as_slice)
        };
        // Inlining leaves a mapping that points past the branches. Its values then belong to the untagged ones.
        let claimed: rustc_hash::FxHashSet<Node<'a>> =
            lists.iter().flat_map(|list| list.items()).flat_map(tags_of).copied().collect();
        let unclaimed: Vec<Node<'a>> =
            mapping(schema).map(|(tag, _)| tag).filter(|tag| !claimed.contains(tag)).collect();
        let leftover = self.tag(schema, &unclaimed);
        let listed = |site| match tags_of(site) {
            [] => Branch { shape: self.all(vec![self.compile(site), leftover]), site },
            tags => branch(site, tags),
        };
        lists.iter().map(|list| self.any(list.items().map(listed).collect())).collect()
    }

    fn tag(&self, parent: Node<'a>, values: &[Node<'a>]) -> Shape {
        match parent.get("discriminator").and_then(|discriminator| discriminator.get("propertyName")) {
            Some(property) if !values.is_empty() => {
                let values = self.add(Form::Plain, Facts::pinned(values));
                self.add(Form::Tag(property.text(), values), Facts::default())
            }
            _ => Shape::ABSENT,
        }
    }

    fn family(&self, parent: Node<'a>) -> Rc<Family<'a>> {
        if let Some(known) = self.families.borrow().get(&parent) {
            return known.clone();
        }
        let listed = parent.items_of("oneOf").chain(parent.items_of("anyOf"));
        let mut family: Family<'a> =
            listed.filter_map(|site| Some((self.resolver.follow(site).ok()?, Vec::new()))).collect();
        for (tag, target) in mapping(parent) {
            let by_name = || self.resolver.root().get("components")?.get("schemas")?.get(target.text());
            let child = by_name().or_else(|| self.resolver.target(target).ok());
            if let Some(child) = child.and_then(|child| self.resolver.follow(child).ok()) {
                family.entry(child).or_default().push(tag);
            }
        }
        self.families.borrow_mut().entry(parent).or_insert(Rc::new(family)).clone()
    }
}

fn mapping(schema: Node<'_>) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
    schema.get("discriminator").into_iter().flat_map(|discriminator| discriminator.entries_of("mapping"))
}

fn has_alternatives(schema: Node<'_>) -> bool {
    schema.get("oneOf").or_else(|| schema.get("anyOf")).is_some() || mapping(schema).next().is_some()
}
