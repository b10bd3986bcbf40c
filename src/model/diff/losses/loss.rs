//! One thing that a response no longer promises.

use crate::model::catalog::{FieldPath, Types};
use crate::model::http::{HeaderName, MediaType};
use crate::text::syntax::Node;

#[derive(Clone)]
pub enum LostPromise {
    Header(HeaderName),
    /// The header is still declared, but no longer required.
    RequiredHeader(HeaderName),
    HeaderType {
        name: HeaderName,
        was: Types,
        is: Types,
    },
    Body,
    MediaType(MediaType),
    Field(FieldPath),
    /// The field is still declared, but no longer required.
    RequiredField(FieldPath),
    Type {
        path: FieldPath,
        was: Types,
        is: Types,
    },
    /// A reference in the field's place leads nowhere.
    Schema(FieldPath),
}

impl LostPromise {
    pub fn field(&self) -> Option<&FieldPath> {
        match self {
            Self::Field(path)
            | Self::RequiredField(path)
            | Self::Type { path, .. }
            | Self::Schema(path) => Some(path),
            Self::Header(_)
            | Self::RequiredHeader(_)
            | Self::HeaderType { .. }
            | Self::Body
            | Self::MediaType(_) => None,
        }
    }
}

#[derive(Clone)]
pub struct Loss<'a> {
    pub lost: LostPromise,
    pub published_at: Node<'a>,
    /// Where it would be put back.
    pub place: Node<'a>,
}
