//! How much a schema, or one concrete body, is like an envelope.

use std::cmp::Reverse;

use super::fit::SchemaFit;
use super::sample::body_mismatches;
use crate::model::catalog::{Envelope, FieldRole, Step, Types};
use crate::model::spec::{MediaSchema, Shapes, StatedValue};

/// The default is that of a body which has nothing of the envelope.
#[derive(Clone, Copy, Default)]
pub(super) struct Likeness {
    /// How many of the envelope's fields the body has, of whatever type.
    pub fields: usize,
    /// How many of those have the right type.
    right_fields: usize,
    pub mistakes: usize,
    /// Whether it has one of the envelope's outermost fields. An empty list has no inner ones.
    shares_a_field: bool,
    /// Whether it lacks the slug, or most of the required fields.
    lacks_too_much: bool,
}

impl Likeness {
    pub fn of_schema<'a>(
        shapes: &Shapes<'a>,
        schema: MediaSchema<'a>,
        envelope: &'a Envelope,
    ) -> Self {
        let fit = SchemaFit::of(shapes, schema.shape, schema.node, envelope);
        let mut likeness = Self {
            mistakes: fit.mismatches.len(),
            lacks_too_much: fit.is_other_schema,
            ..Self::default()
        };
        likeness.shares_a_field = outermost_fields(envelope)
            .any(|path| shapes.facts_at(schema.shape, path).is_declared_somewhere);
        for field in &envelope.fields {
            let facts = shapes.facts_at(schema.shape, field.path.steps());
            if facts.is_declared_somewhere {
                likeness.fields += 1;
                if facts
                    .types
                    .is_none_or(|types| field.accepted_types().includes(types))
                {
                    likeness.right_fields += 1;
                }
            }
        }
        likeness
    }

    pub fn of_value<'a>(body: StatedValue<'a>, envelope: &'a Envelope) -> Self {
        if Types::of_value(body.value) != envelope.body_type() {
            return Self {
                mistakes: 1,
                ..Self::default()
            };
        }
        let mismatches = body_mismatches(body, &envelope.fields, envelope);
        let mut likeness = Self {
            mistakes: mismatches.len(),
            ..Self::default()
        };
        likeness.shares_a_field =
            outermost_fields(envelope).any(|path| body.values_at(path).next().is_some());
        let mut required = 0;
        let mut absent = 0;
        for field in &envelope.fields {
            let path = field.path.steps();
            let is_right = mismatches
                .iter()
                .all(|wrong| wrong.field.path != field.path);

            required += usize::from(field.required);
            if body.values_at(path).next().is_some() {
                likeness.fields += 1;
                likeness.right_fields += usize::from(is_right);
            } else if !is_right {
                absent += 1;
                likeness.lacks_too_much |= envelope.path_of(FieldRole::Slug) == Some(&field.path);
            }
        }
        likeness.lacks_too_much |= absent * 2 > required;
        likeness
    }

    /// For an envelope that asks for nothing but its media type, such as a proxy's HTML page.
    pub fn by_media_type_alone() -> Self {
        Self {
            shares_a_field: true,
            ..Self::default()
        }
    }

    /// An envelope whose fields are all optional is not had by a body that has none of them.
    pub fn is_exact(self) -> bool {
        self.mistakes == 0 && self.shares_a_field
    }

    /// Whether the body is the envelope, perhaps with small mistakes.
    pub fn is_recognisable(self) -> bool {
        self.is_exact() || (self.right_fields > 0 && !self.lacks_too_much)
    }

    /// The greater, the closer. What is listed first weighs most.
    pub fn closeness(self) -> impl Ord {
        (
            self.is_exact(),
            self.right_fields,
            self.fields,
            Reverse(self.mistakes),
        )
    }
}

/// The first step of each path. The slug's counts even if it is not among the fields.
fn outermost_fields(envelope: &Envelope) -> impl Iterator<Item = &[Step]> {
    let paths = envelope.fields.iter().map(|field| &field.path);
    let paths = paths.chain(envelope.path_of(FieldRole::Slug));
    paths.filter_map(|path| path.steps().get(..1))
}
