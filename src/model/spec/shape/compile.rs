//! From a schema's node to its shape.

use super::discriminator::has_alternatives;
use super::{SchemaFacts, SchemaNode, Shape, Shapes};
use crate::model::resolve::reference;
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::{Problem, expect_map};
use crate::text::syntax::{NESTING_LIMIT, Node};

/// Keywords beside a `$ref` that change nothing errlint asks about.
pub(super) const ANNOTATIONS: [&str; 5] = ["$ref", "description", "summary", "title", "deprecated"];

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
            None if self.resolver.budget.is_spent() => return Shape::UNKNOWN,
            None if self.depth.get() > NESTING_LIMIT => {
                return self.unknown(Problem::TooDeep(schema));
            }
            None => {}
        }
        self.compiled.borrow_mut().insert((schema, whole), None);
        let shape = self.build(schema, whole);
        self.compiled
            .borrow_mut()
            .insert((schema, whole), Some(shape));
        shape
    }

    fn unknown(&self, problem: Problem<'a>) -> Shape {
        self.add(SchemaNode::Unknown, SchemaFacts::unknown(Some(problem)))
    }

    /// A member that says nothing of a value, and only carries a problem to the rules.
    pub(super) fn remark(&self, problem: Problem<'a>) -> Shape {
        self.add(SchemaNode::Plain, SchemaFacts::with_problem(problem))
    }

    fn build(&self, schema: Node<'a>, whole: bool) -> Shape {
        if let Some(allows) = self.resolver.follow(schema).ok().and_then(Node::boolean) {
            return if allows {
                Shape::ANYTHING
            } else {
                self.add(SchemaNode::Plain, SchemaFacts::forbidden())
            };
        }
        let target = match expect_map(self.resolver, schema, Expected::Schema) {
            Ok(target) => target,
            Err(problem) => return self.unknown(problem),
        };
        if target == schema {
            return self.compose(schema, whole);
        }
        let mut members = Vec::new();
        let mut link = schema;
        while let Some(Ok(next)) = reference(link)
            .filter(|_| self.siblings_apply)
            .map(|text| self.resolver.target(text))
        {
            if link
                .entries()
                .any(|(key, _)| !ANNOTATIONS.contains(&key.text()))
            {
                members.push(self.compose(link, whole));
            }
            link = next;
        }
        members.push(self.compile_as(target, whole));
        self.all(members)
    }

    pub(super) fn compose(&self, schema: Node<'a>, whole: bool) -> Shape {
        let listed = self.keyword(schema, "enum");
        let mut members = vec![self.add(
            SchemaNode::Leaf(schema),
            SchemaFacts::of_schema(schema, listed),
        )];
        for problem in self.hidden_members(schema) {
            members.push(self.unknown(problem));
        }
        for problem in self.unreadable_keywords(schema) {
            members.push(self.remark(problem));
        }
        self.depth.set(self.depth.get() + 1);
        members.extend(
            schema
                .items_of("allOf")
                .map(|member| self.inherit(schema, member, whole)),
        );
        if whole {
            members.extend(self.alternatives(schema));
        }
        self.depth.set(self.depth.get() - 1);
        self.all(members)
    }

    /// A child that its parent lists takes the parent's fields and its own tag, and not its siblings.
    fn inherit(&self, child: Node<'a>, member: Node<'a>, whole: bool) -> Shape {
        let parent = self
            .resolver
            .follow(member)
            .ok()
            .filter(|parent| has_alternatives(*parent));
        match parent
            .and_then(|parent| Some((parent, self.family(parent).children.get(&child)?.clone())))
        {
            Some((parent, tags)) => self.all(vec![
                self.compile_as(member, false),
                self.tag(parent, &tags),
            ]),
            None => self.compile_as(member, whole),
        }
    }
}
