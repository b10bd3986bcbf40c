//! The nodes of the graph of shapes.

use crate::text::syntax::Node;

/// The id of a node in the graph. It means something only to the `Shapes` that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(u32);

impl Shape {
    /// A field that no schema declares.
    pub const ABSENT: Self = Self(0);
    /// A schema that allows everything.
    pub(super) const ANYTHING: Self = Self(1);
    /// A schema that could not be read. It passes every check.
    pub const UNKNOWN: Self = Self(2);

    /// The budget keeps the number of shapes within 32 bits.
    pub(super) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One alternative of a `oneOf`, an `anyOf` or a discriminator.
#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    pub shape: Shape,
    /// The item of the list, or the schema that the discriminator maps.
    pub written: Node<'a>,
}

impl Branch<'_> {
    pub fn with_shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }
}

/// What a shape is made of.
#[derive(Debug)]
pub enum SchemaNode<'a> {
    /// It has no members and no fields. Its facts say everything.
    FactsOnly,
    /// It may have any field.
    Unknown,
    /// One schema's own keywords, without its `allOf`, `oneOf` and `anyOf`.
    Keywords(Node<'a>),
    /// Every member applies.
    AllOf(Vec<Shape>),
    /// At least one branch applies. This stands for `oneOf` too.
    AnyOf(Vec<Branch<'a>>),
    /// The values that a discriminator's property has in one branch.
    Discriminator { property: &'a str, values: Shape },
    /// A subtype whose name may be the value of a discriminator's property.
    Named(NamedSubtype<'a>),
}

/// A subtype for which a discriminator's mapping has no entry.
#[derive(Clone, Copy, Debug)]
pub struct NamedSubtype<'a> {
    /// The schema that has the discriminator.
    pub parent: Node<'a>,
    pub property: &'a str,
    /// The subtype, past any reference.
    pub schema: Node<'a>,
    /// `None` for a whole file that has no name in the spec.
    pub name: Option<Node<'a>>,
}

impl SchemaNode<'_> {
    /// How many members or branches it has.
    pub fn width(&self) -> usize {
        match self {
            Self::AllOf(members) => members.len(),
            Self::AnyOf(branches) => branches.len(),
            Self::FactsOnly
            | Self::Unknown
            | Self::Keywords(_)
            | Self::Discriminator { .. }
            | Self::Named(_) => 0,
        }
    }
}
