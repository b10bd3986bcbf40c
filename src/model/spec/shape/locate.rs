//! Finds the schema in which a field is declared, or in which it ought to be.

use rustc_hash::FxHashSet;

use super::keywords::forbids_other_fields;
use super::node::{SchemaNode, Shape};
use super::shapes::Shapes;
use crate::model::catalog::Step;
use crate::text::syntax::Node;

/// Where a field is missing.
#[derive(Clone, Copy, Debug)]
pub struct MissingField<'a> {
    /// The schema that should declare it.
    pub schema: Node<'a>,
    /// What led there: the body's schema, a branch or a property, which may be a reference.
    pub used_at: Node<'a>,
    /// How many steps of the path exist.
    pub depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldDeclaration<'a> {
    /// The schema that has the field.
    pub schema: Node<'a>,
    /// The field's own schema, as written.
    pub property: Node<'a>,
}

/// A shape in which the search for a missing field has yet to look.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit<'a> {
    shape: Shape,
    used_at: Node<'a>,
    depth: usize,
}

impl<'a> Visit<'a> {
    fn missing_in(self, schema: Node<'a>) -> MissingField<'a> {
        MissingField {
            schema,
            used_at: self.used_at,
            depth: self.depth,
        }
    }
}

/// How well a missing field belongs in one `allOf` member. Earlier criteria count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Suitability {
    /// The member has the field, but keeps it out of responses.
    is_write_only: bool,
    steps_declared: usize,
    related_fields_declared: usize,
}

impl<'a> Shapes<'a> {
    /// Where `path` is missing, once for each branch that lacks it. Of several `allOf` members, it
    /// belongs in the one that has most of the `related` fields.
    pub fn missing_fields(
        &self,
        shape: Shape,
        used_at: Node<'a>,
        path: &[Step],
        related: &[&[Step]],
    ) -> Vec<MissingField<'a>> {
        let mut missing = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![Visit {
            shape,
            used_at,
            depth: 0,
        }];
        while let Some(visit) = pending.pop() {
            let (taken, rest) = path.split_at(visit.depth);
            if !seen.insert(visit) || self.facts_at(visit.shape, rest).is_declared {
                continue;
            }
            match &*self.graph().node(visit.shape) {
                SchemaNode::AnyOf(branches) => {
                    pending.extend(self.graph().non_null(branches).map(|branch| Visit {
                        shape: branch.shape,
                        used_at: branch.written,
                        depth: visit.depth,
                    }));
                }
                SchemaNode::AllOf(members) => {
                    // Reversed, so that the first member wins a tie.
                    let best = members
                        .iter()
                        .rev()
                        .max_by_key(|member| self.suitability(**member, taken, rest, related));
                    if let Some(&shape) = best {
                        pending.push(Visit { shape, ..visit });
                    }
                }
                SchemaNode::Keywords(schema) => match self.container_in(*schema, rest) {
                    Some(property) => pending.push(Visit {
                        shape: self.compile(property),
                        used_at: property,
                        depth: visit.depth + 1,
                    }),
                    None => missing.push(visit.missing_in(*schema)),
                },
                _ => missing.push(visit.missing_in(visit.used_at)),
            }
        }
        // The stack gave the last branch first.
        missing.reverse();
        missing
    }

    /// The property of `schema` that holds the rest of a path of several steps.
    fn container_in(&self, schema: Node<'a>, path: &[Step]) -> Option<Node<'a>> {
        match path {
            [first, _, ..] => self.field_schema(schema, first),
            _ => None,
        }
    }

    /// The steps `taken` led to the member, and `rest` leads on to the missing field.
    fn suitability(
        &self,
        member: Shape,
        taken: &[Step],
        rest: &[Step],
        related: &[&[Step]],
    ) -> Suitability {
        let declares = |steps: &[Step]| self.facts_at(member, steps).is_declared_somewhere;
        let steps_declared = (1..=rest.len())
            .take_while(|length| declares(&rest[..*length]))
            .count();
        let related_here = related.iter().filter_map(|path| path.strip_prefix(taken));
        Suitability {
            is_write_only: self.facts_at(member, rest).is_write_only,
            steps_declared,
            related_fields_declared: related_here.filter(|steps| declares(steps)).count(),
        }
    }

    /// The schemas that allow no fields but their own, in the branches that have none of `fields`.
    pub fn closed_to(
        &self,
        shape: Shape,
        used_at: Node<'a>,
        fields: &[&Step],
    ) -> Vec<MissingField<'a>> {
        let mut closed = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![Visit {
            shape,
            used_at,
            depth: 0,
        }];
        while let Some(visit) = pending.pop() {
            let declares = |step: &&Step| self.facts(self.child(visit.shape, step)).is_declared;
            if !seen.insert(visit.shape) || fields.iter().any(declares) {
                continue;
            }
            match &*self.graph().node(visit.shape) {
                SchemaNode::AnyOf(branches) => {
                    pending.extend(self.graph().non_null(branches).map(|branch| Visit {
                        shape: branch.shape,
                        used_at: branch.written,
                        depth: 0,
                    }));
                }
                SchemaNode::AllOf(members) => {
                    pending.extend(members.iter().map(|&shape| Visit { shape, ..visit }));
                }
                SchemaNode::Keywords(schema) if forbids_other_fields(*schema) => {
                    closed.push(visit.missing_in(*schema));
                }
                _ => {}
            }
        }
        closed.reverse();
        closed
    }

    /// Every schema of a shape that declares the field.
    pub fn declarations(&self, shape: Shape, step: &Step) -> Vec<FieldDeclaration<'a>> {
        let mut declarations = Vec::new();
        for schema in self.graph().schemas(shape) {
            if let Some(property) = self.field_schema(schema, step) {
                declarations.push(FieldDeclaration { schema, property });
            }
        }
        declarations
    }

    /// The schemas that declare the field, where neither they nor an `allOf` around them require
    /// it. Of several members, the one that has most of the `related` fields is chosen.
    pub fn schemas_not_requiring(
        &self,
        shape: Shape,
        step: &Step,
        related: &[Step],
    ) -> Vec<Node<'a>> {
        let mut schemas = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![shape];
        while let Some(shape) = pending.pop() {
            if !seen.insert(shape) || self.requires(shape, step) {
                continue;
            }
            match &*self.graph().node(shape) {
                SchemaNode::AnyOf(branches) => {
                    pending.extend(self.graph().non_null(branches).map(|branch| branch.shape));
                }
                SchemaNode::AllOf(members) => {
                    if let Some(member) = self.member_declaring(members, step, related) {
                        pending.push(member);
                    }
                }
                SchemaNode::Keywords(schema) if self.field_schema(*schema, step).is_some() => {
                    schemas.push(*schema);
                }
                _ => {}
            }
        }
        schemas
    }

    fn member_declaring(&self, members: &[Shape], step: &Step, related: &[Step]) -> Option<Shape> {
        let declares =
            |member: Shape, step: &Step| self.facts(self.child(member, step)).is_declared;
        // Reversed, so that the first member wins a tie.
        members
            .iter()
            .copied()
            .rev()
            .filter(|member| declares(*member, step))
            .max_by_key(|member| {
                related
                    .iter()
                    .filter(|other| declares(*member, other))
                    .count()
            })
    }
}
