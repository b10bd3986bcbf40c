//! Makes the branches of a schema that has `oneOf`, `anyOf` or a discriminator's mapping.

use rustc_hash::FxHashSet;

use super::discriminator::{
    Subtypes, default_mapping, discriminating_property, listed_branches, mapping,
};
use super::facts::SchemaFacts;
use super::graph::Graph;
use super::implicit::name_shape;
use super::node::{Branch, SchemaNode, Shape};
use crate::model::resolve::{Resolver, reference};
use crate::text::syntax::Node;

pub struct Alternatives<'c, 'a> {
    pub graph: &'c Graph<'a>,
    pub resolver: &'c Resolver<'a>,
    pub parent: Node<'a>,
    pub subtypes: &'c Subtypes<'a>,
    /// Gives the shape of one branch's schema.
    pub compile: &'c dyn Fn(Node<'a>) -> Shape,
}

impl<'a> Alternatives<'_, 'a> {
    /// The shapes that apply to the parent beside its own keywords.
    pub fn members(&self) -> Vec<Shape> {
        let mut members = Vec::new();
        for keyword in ["oneOf", "anyOf"] {
            if let Some(list) = self.parent.get(keyword) {
                members.push(self.any_listed(list));
            }
        }
        if members.is_empty() {
            members.push(self.any_mapped());
        }
        // Inlining leaves a mapping that points past the branches. That is no fault of the spec.
        if !self.has_inline_branch() {
            for problem in &self.subtypes.broken_targets {
                members.push(self.graph.add_problem(problem.clone()));
            }
        }
        members
    }

    fn has_inline_branch(&self) -> bool {
        listed_branches(self.parent).any(|branch| branch.is_map() && reference(branch).is_none())
    }

    /// A parent that lists no branches is one of the subtypes that it maps.
    fn any_mapped(&self) -> Shape {
        let mut branches = Vec::new();
        let mut used_values = FxHashSet::default();
        for (subtype, values) in &self.subtypes.values_by_schema {
            let discriminator = mapped_shape(self.graph, self.parent, self.subtypes, *subtype);
            branches.push(self.branch(*subtype, discriminator));
            used_values.extend(values.iter().copied());
        }
        let leftover = self.leftover_values(&used_values);
        if leftover != Shape::ABSENT {
            branches.push(self.branch_without_schema(leftover));
        }
        branches.extend(self.broken_default());
        self.graph.any_of(branches)
    }

    /// The values that select no listed schema go to the listed schemas that no value selects.
    fn any_listed(&self, list: Node<'a>) -> Shape {
        let values_of = |written| self.subtypes.values_selecting(self.resolver, written);
        let used_values = listed_branches(self.parent)
            .flat_map(values_of)
            .copied()
            .collect();
        let leftover = self.leftover_values(&used_values);

        let mut branches = Vec::new();
        let mut is_leftover_placed = false;
        let mut unlisted_default = self.subtypes.default;
        for written in list.items() {
            // A broken branch is reported when it is compiled.
            let schema = self.resolver.follow(written).unwrap_or(written);
            let is_default = self.subtypes.default == Some(schema);
            if is_default {
                unlisted_default = None;
            }
            let discriminator = if is_default || !values_of(written).is_empty() {
                mapped_shape(self.graph, self.parent, self.subtypes, schema)
            } else if leftover != Shape::ABSENT {
                is_leftover_placed = true;
                leftover
            } else {
                self.implicit_shape(written, schema)
            };
            branches.push(self.branch(written, discriminator));
        }
        if !is_leftover_placed && leftover != Shape::ABSENT {
            branches.push(self.branch_without_schema(leftover));
        }
        if let Some(schema) = unlisted_default {
            branches.push(self.branch(schema, Shape::ABSENT));
        }
        branches.extend(self.broken_default());
        self.graph.any_of(branches)
    }

    /// An inline branch has no name, and so no implicit value.
    fn implicit_shape(&self, written: Node<'a>, schema: Node<'a>) -> Shape {
        if let Some(text) = reference(written)
            && let Ok(named) = self.resolver.target(text)
            && self.subtypes.selects_by_name(schema)
        {
            return name_shape(self.graph, self.resolver, self.parent, named);
        }
        Shape::ABSENT
    }

    /// A `defaultMapping` allows any value, even if its schema is not found.
    fn broken_default(&self) -> Option<Branch<'a>> {
        if default_mapping(self.parent).is_none() || self.subtypes.default.is_some() {
            return None;
        }
        Some(self.branch_without_schema(Shape::ABSENT))
    }

    fn branch(&self, written: Node<'a>, discriminator: Shape) -> Branch<'a> {
        let schema = (self.compile)(written);
        Branch {
            shape: self.graph.all_of(vec![schema, discriminator]),
            written,
        }
    }

    /// Values whose schema is not known still count as named. Their branch may have any field.
    fn branch_without_schema(&self, discriminator: Shape) -> Branch<'a> {
        let any_fields = self.graph.add(SchemaNode::Unknown, SchemaFacts::declared());
        Branch {
            shape: self.graph.all_of(vec![any_fields, discriminator]),
            written: self.parent,
        }
    }

    /// The discriminator shape for the mapping's values that are not among `used`.
    fn leftover_values(&self, used: &FxHashSet<Node<'a>>) -> Shape {
        let leftover: Vec<Node<'a>> = mapping(self.parent)
            .map(|(value, _)| value)
            .filter(|value| !used.contains(value))
            .collect();
        discriminator_shape(self.graph, self.parent, SchemaFacts::limited_to(&leftover))
    }
}

/// The shape that gives the discriminator's property the values that are mapped to one subtype.
pub fn mapped_shape<'a>(
    graph: &Graph<'a>,
    parent: Node<'a>,
    subtypes: &Subtypes<'a>,
    subtype: Node<'a>,
) -> Shape {
    let Some(values) = subtypes.values_by_schema.get(&subtype) else {
        return Shape::ABSENT;
    };
    let facts = SchemaFacts {
        // The default takes any other value too.
        is_closed: subtypes.default != Some(subtype),
        ..SchemaFacts::limited_to(values)
    };
    discriminator_shape(graph, parent, facts)
}

/// The shape in which the property of `parent`'s discriminator has these facts.
/// It is absent if there is no such property, or no value.
fn discriminator_shape<'a>(graph: &Graph<'a>, parent: Node<'a>, facts: SchemaFacts<'a>) -> Shape {
    if let Some(property) = discriminating_property(parent)
        && !facts.values.is_empty()
    {
        let node = SchemaNode::Discriminator {
            property,
            values: graph.add(SchemaNode::FactsOnly, facts),
        };
        return graph.add(node, SchemaFacts::default());
    }
    Shape::ABSENT
}
