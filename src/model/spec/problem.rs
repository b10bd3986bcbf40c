//! A part of a spec that errlint needs and cannot read.

use std::rc::Rc;

use super::expected::Expected;
use crate::model::resolve::Broken;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{NESTING_LIMIT, Node};

/// Reading goes on after a problem. The rules report it later.
#[derive(Clone, Debug)]
pub enum Problem<'a> {
    /// A reference that leads nowhere.
    Broken(Rc<Broken<'a>>),
    /// Something other than what OpenAPI has at this place.
    Malformed {
        at: Node<'a>,
        expected: Expected,
        /// For a message, such as "a list".
        found: &'static str,
    },
    /// Schemas composed of schemas, past the limit of nesting.
    TooDeep(Node<'a>),
    /// It need not be a fault, but errlint does not read it, and says so.
    Unread(Node<'a>, Unread),
}

impl<'a> Problem<'a> {
    pub fn malformed(at: Node<'a>, expected: Expected) -> Self {
        Self::Malformed {
            at,
            expected,
            found: at.describe(),
        }
    }

    /// A key or a word that is not among those allowed there.
    pub fn unknown_word(at: Node<'a>, expected: Expected) -> Self {
        Self::Malformed {
            at,
            expected,
            found: "something else",
        }
    }

    /// Where the problem is reported.
    pub fn node(&self) -> Node<'a> {
        match self {
            Self::Broken(broken) => broken.reference,
            Self::Malformed { at, .. } | Self::TooDeep(at) | Self::Unread(at, _) => *at,
        }
    }

    /// The error for a problem so serious that the spec cannot be checked.
    pub fn invalid_document(&self) -> Option<InvalidDocument> {
        match self {
            Self::Broken(broken) => broken.invalid_document(),
            Self::Malformed { .. } | Self::Unread(..) => None,
            Self::TooDeep(at) => {
                let message = format!(
                    "cannot read {}: its schemas nest deeper than the limit of {NESTING_LIMIT} levels",
                    at.document.source.name
                );
                Some(InvalidDocument::new(
                    Location::of(*at),
                    message,
                    "Flatten the chain of `allOf`, `oneOf` or `anyOf`.",
                ))
            }
        }
    }
}

/// Why errlint passes over a part of a spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unread {
    /// An `externalValue` that is a URL without a local copy, or a file that holds no JSON or YAML.
    ExternalExample,
    /// An example of a sequence, in a string that is not JSON Lines.
    SerializedItems,
    /// A discriminator's subtype that is a whole file, and has no name and no mapping.
    FileName,
    /// A schema's `examples` as a map, where JSON Schema has a list.
    NamedSchemaExamples,
    /// An example on a response, in a form that its OpenAPI version does not have there.
    MisplacedExample,
    /// A path, an operation, a response or its slugs, one level too high or too deep.
    WrongLevel,
    /// `content` in Swagger 2.0, or a response's `schema` in a later version.
    OtherVersion,
    /// What is written beside the `$ref` of a response or an example.
    BesideReference,
    DynamicReference,
    /// A response under a key such as 600.
    NoStatus,
    /// Operations under a key such as `x-amazon-apigateway-any-method`.
    Extension,
}

impl Unread {
    /// Completes "errlint does not read …".
    pub fn describe(self) -> &'static str {
        match self {
            Self::ExternalExample => {
                "an example's `externalValue` that is not a local JSON or YAML file"
            }
            Self::SerializedItems => {
                "an example of a sequence that is neither a list nor JSON Lines"
            }
            Self::FileName => {
                "a file's name as the value of a discriminator that has no `mapping` for it"
            }
            Self::NamedSchemaExamples => "a schema's `examples` that are not a list",
            Self::MisplacedExample => "an example that stands under no media type",
            Self::BesideReference => "a body that stands beside a `$ref`",
            Self::WrongLevel => "a part that is indented to the wrong level",
            Self::OtherVersion => "a body that is written as another version of OpenAPI has it",
            Self::DynamicReference => "a `$dynamicRef`",
            Self::NoStatus => "a response whose key is no HTTP status",
            Self::Extension => "operations under an `x-` key",
        }
    }
}
