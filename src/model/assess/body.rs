//! One body of a response, and how its schema compares with the envelope.

use std::rc::Rc;

use enum_map::EnumMap;

use super::fit::SchemaFit;

use crate::model::catalog::{Envelope, ErrorDefinition, FieldPath, FieldRole};
use crate::model::spec::{Media, SchemaFacts, Shape, ShapeOnPath, Shapes, StatedValue};
use crate::text::syntax::Node;

/// What a response's bodies come to, taken together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyVerdict {
    /// HEAD, `envelope: none`, or a body for which no envelope could be inferred.
    Exempt,
    /// A reference on the way to the body leads nowhere.
    Unreadable,
    NoBody,
    WrongMediaType,
    /// The body is something other than the envelope.
    OtherSchema,
    /// The body is the envelope, perhaps with mismatches.
    Envelope,
    /// A body that a framework or a gateway writes, and that the catalog accepts. It names no slug
    /// and needs no extra field.
    OtherEnvelope,
}

impl BodyVerdict {
    /// One finding says all there is to say of such a body.
    pub fn is_wrong(self) -> bool {
        !matches!(self, Self::Exempt | Self::Envelope | Self::OtherEnvelope)
    }
}

/// One media type of a response, with the envelope that it is checked against.
pub struct Body<'a> {
    pub media: &'a Media<'a>,
    pub envelope: &'a Envelope,
    /// As written under `schema`, which may be a reference.
    pub schema: Node<'a>,
    pub shape: Shape,
    pub analysis: Rc<SchemaAnalysis<'a>>,
}

oxc_index::define_index_type! {
    /// Tells the schema analyses of one assessment apart.
    pub struct AnalysisId = usize;
}

/// One schema compared with one envelope. All the bodies that have both share it.
pub struct SchemaAnalysis<'a> {
    pub id: AnalysisId,
    pub fit: SchemaFit<'a>,
    /// What the schema says of the slug field.
    pub slugs: Rc<SchemaFacts<'a>>,
    pub example_values: EnumMap<FieldRole, Vec<ExampleValue<'a>>>,
}

/// A value that an example or a default, on a schema or on a property, gives one field of the
/// envelope.
#[derive(Clone, Copy)]
pub struct ExampleValue<'a> {
    pub stated: StatedValue<'a>,
    /// The slug that is written beside it, in the same example or among the same `properties`.
    pub slug: Option<SlugBeside<'a>>,
    /// The whole example.
    pub example: Node<'a>,
    /// The schema that has the example.
    pub schema: Shape,
    /// How many steps of the field's path lead to that schema.
    pub depth: usize,
    /// Whether a child, or an object around it, has another sample of the field.
    pub is_overridden: bool,
    /// Whether a child limits the field to some values.
    pub is_narrowed: bool,
    /// Whether it lies in a child, and a parent declares the field too.
    pub is_in_child: bool,
}

#[derive(Clone, Copy)]
pub enum SlugBeside<'a> {
    /// The only value that the slug field allows.
    Constant(Node<'a>),
    Sample(Node<'a>),
}

impl<'a> SlugBeside<'a> {
    pub fn text(self) -> &'a str {
        match self {
            Self::Constant(value) | Self::Sample(value) => value.text(),
        }
    }
}

impl<'a> Body<'a> {
    pub fn fit(&self) -> &SchemaFit<'a> {
        &self.analysis.fit
    }

    /// The part of the schema that holds for one error, or the whole schema for `None`.
    ///
    /// It goes down `path` for as long as the slug's path does, and keeps to the alternatives that
    /// have the error's slug.
    pub fn branch_for(
        &self,
        shapes: &Shapes<'a>,
        error: Option<&ErrorDefinition>,
        path: &FieldPath,
    ) -> ShapeOnPath {
        if let Some(error) = error
            && let Some(slug_path) = self.envelope.path_of(FieldRole::Slug)
        {
            let slug = self.envelope.slug_format.apply(error.slug.as_str());
            return shapes.narrow_along(self.shape, path.steps(), slug_path.steps(), &slug);
        }
        ShapeOnPath {
            shape: self.shape,
            depth: 0,
        }
    }
}
