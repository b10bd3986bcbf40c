//! Finds the schema in which a field is declared, or in which it ought to be.

use rustc_hash::FxHashSet;

use super::{SchemaNode, Shape, Shapes};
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
    pub schema: Node<'a>,
    pub property: Node<'a>,
}

impl<'a> Shapes<'a> {
    /// Where `path` is missing. Of several `allOf` members, it belongs in the one with most of its `fellows`.
    pub fn missing_fields(
        &self,
        shape: Shape,
        site: Node<'a>,
        path: &[Step],
        fellows: &[&[Step]],
    ) -> Vec<MissingField<'a>> {
        let (mut gaps, mut seen, mut pending) =
            (Vec::new(), FxHashSet::default(), vec![(shape, site, 0)]);
        while let Some((shape, site, depth)) = pending.pop() {
            let rest = &path[depth..];
            if !seen.insert((shape, site, depth)) || self.facts_at(shape, rest).is_declared {
                continue;
            }
            match &self.entry(shape).node {
                SchemaNode::Any(branches) => pending.extend(
                    self.non_null(branches)
                        .map(|branch| (branch.shape, branch.site, depth)),
                ),
                SchemaNode::All(members) => {
                    let has = |member: Shape, steps: &[Step]| {
                        self.facts_at(member, steps).is_declared_somewhere
                    };
                    let kinship = |member: &&Shape| {
                        let reach = (1..=rest.len())
                            .take_while(|length| has(**member, &rest[..*length]))
                            .count();
                        let near = fellows
                            .iter()
                            .filter_map(|fellow| fellow.strip_prefix(&path[..depth]));
                        (
                            self.facts_at(**member, rest).is_write_only,
                            reach,
                            near.filter(|steps| has(**member, steps)).count(),
                        )
                    };
                    pending.extend(
                        members
                            .iter()
                            .rev()
                            .max_by_key(kinship)
                            .map(|member| (*member, site, depth)),
                    );
                }
                SchemaNode::Leaf(home) => match self
                    .member(*home, &rest[0])
                    .filter(|_| rest.len() > 1)
                {
                    Some(property) => pending.push((self.compile(property), property, depth + 1)),
                    None => gaps.push(MissingField {
                        schema: *home,
                        used_at: site,
                        depth,
                    }),
                },
                _ => gaps.push(MissingField {
                    schema: site,
                    used_at: site,
                    depth,
                }),
            }
        }
        gaps.reverse();
        gaps
    }

    /// Every schema of a shape that declares the field.
    pub fn declarations(&self, shape: Shape, step: &Step) -> Vec<FieldDeclaration<'a>> {
        self.leaves(shape)
            .into_iter()
            .filter_map(|home| {
                Some(FieldDeclaration {
                    schema: home,
                    property: self.member(home, step)?,
                })
            })
            .collect()
    }

    /// The schemas that declare the field and, with all that holds beside them, do not require it.
    pub fn schemas_not_requiring(
        &self,
        shape: Shape,
        step: &Step,
        fellows: &[Step],
    ) -> Vec<Node<'a>> {
        let (mut homes, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![shape]);
        while let Some(shape) = pending.pop() {
            match &self.entry(shape).node {
                _ if !seen.insert(shape) || self.requires(shape, step) => {}
                SchemaNode::Any(branches) => {
                    pending.extend(self.non_null(branches).map(|branch| branch.shape))
                }
                SchemaNode::All(members) => {
                    let declares =
                        |member: Shape, step| self.facts(self.child(member, step)).is_declared;
                    let kinship = |member: &&Shape| {
                        fellows
                            .iter()
                            .filter(|fellow| declares(**member, fellow))
                            .count()
                    };
                    pending.extend(
                        members
                            .iter()
                            .rev()
                            .filter(|member| declares(**member, step))
                            .max_by_key(kinship),
                    );
                }
                SchemaNode::Leaf(home) if self.member(*home, step).is_some() => homes.push(*home),
                _ => {}
            }
        }
        homes
    }
}
