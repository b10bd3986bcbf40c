//! Finds the examples and defaults that show one field, and which of them a child overrides.

use rustc_hash::FxHashSet;

use super::node::{SchemaNode, Shape};
use super::shapes::Shapes;
use crate::model::catalog::Step;
use crate::model::resolve::Cost;

/// A schema on the way to a field, whose own examples show the field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SampleSource {
    pub shape: Shape,
    /// How many steps of the field's path lead to it.
    pub depth: usize,
    /// The one schema, among all that make up the object at `holder_depth`, which declares it.
    pub holder: Option<Shape>,
    /// Whether a child, or an object around it, has another sample of the field.
    pub is_overridden: bool,
    /// Whether a child limits the field to some values.
    pub is_narrowed: bool,
    /// Whether it lies in a child, and a parent declares the field too.
    pub is_in_child: bool,
}

impl<'a> Shapes<'a> {
    /// Those that override others come first.
    pub fn sample_sources(
        &self,
        shape: Shape,
        path: &[Step],
        holder_depth: usize,
    ) -> Vec<SampleSource> {
        let mut sources = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![SampleSource {
            shape,
            depth: 0,
            holder: None,
            is_overridden: false,
            is_narrowed: false,
            is_in_child: false,
        }];
        while let Some(mut at) = pending.pop() {
            let rest = &path[at.depth..];
            if !seen.insert(at) || !self.has_sample(at.shape, rest) {
                continue;
            }
            if !self.resolver.budget.spend(1, Cost::Value) {
                break;
            }
            match &*self.graph().node(at.shape) {
                SchemaNode::Keywords(_) => {
                    if self.has_own_sample(at.shape, rest) {
                        sources.push(at);
                        at.is_overridden = true;
                    }
                    if at.depth == holder_depth {
                        at.holder = Some(at.shape);
                    }
                    if let Some(step) = rest.first() {
                        at.shape = self.child(at.shape, step);
                        at.depth += 1;
                        pending.push(at);
                    }
                }
                SchemaNode::AllOf(members) => {
                    pending.extend(self.enter_members(at, members, rest).into_iter().rev());
                }
                SchemaNode::AnyOf(branches) => {
                    for branch in branches.iter().rev() {
                        pending.push(SampleSource {
                            shape: branch.shape,
                            ..at
                        });
                    }
                }
                _ => {}
            }
        }
        sources
    }

    fn enter_members(
        &self,
        mut at: SampleSource,
        members: &[Shape],
        rest: &[Step],
    ) -> Vec<SampleSource> {
        let members = self.children_first(members);
        let last_declaring = members
            .iter()
            .rposition(|member| self.facts_at(*member, rest).is_declared_somewhere);
        let mut entered = Vec::new();
        for (index, shape) in members.into_iter().enumerate() {
            let has_parent = !rest.is_empty() && last_declaring.is_some_and(|last| index < last);
            entered.push(SampleSource {
                shape,
                is_in_child: at.is_in_child || has_parent,
                ..at
            });
            at.is_overridden |= self.has_sample(shape, rest);
            at.is_narrowed |= self.facts_at(shape, rest).is_closed;
        }
        entered
    }

    /// A schema's alternatives, then its own keywords, which are its first member, and then its
    /// `allOf` from the end, since authors list the parent first.
    fn children_first(&self, members: &[Shape]) -> Vec<Shape> {
        let mut ordered = members.to_vec();
        if let Some(all_of) = ordered.get_mut(1..) {
            all_of.reverse();
        }
        ordered.sort_by_key(|member| {
            !matches!(
                *self.graph().node(*member),
                SchemaNode::AnyOf(_) | SchemaNode::Discriminator { .. }
            )
        });
        ordered
    }

    fn has_sample(&self, shape: Shape, path: &[Step]) -> bool {
        (0..=path.len()).any(|depth| {
            let (above, rest) = path.split_at(depth);
            self.has_own_sample(self.walk(shape, above), rest)
        })
    }

    fn has_own_sample(&self, shape: Shape, path: &[Step]) -> bool {
        let examples = &self.facts(shape).examples;
        self.resolver.budget.spend(examples.len(), Cost::Visit);
        examples.iter().any(|example| {
            let bodies = self.bodies_in_example(shape, *example);
            bodies
                .iter()
                .any(|body| body.values_at(path).next().is_some())
        })
    }
}
