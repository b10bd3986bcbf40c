//! One thing that a response no longer promises.

use crate::model::catalog::{FieldPath, Types};
use crate::model::http::{HeaderName, MediaType};
use crate::text::syntax::Node;

#[derive(Clone)]
pub struct Loss<'a> {
    pub lost: LostPromise,
    /// Where the old spec made the promise.
    pub published_at: Node<'a>,
    /// Where in the new spec it would be put back.
    pub place: Node<'a>,
}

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
    /// The JSON body as a whole.
    Body,
    MediaType(MediaType),
    Field(FieldPath),
    /// The field is still declared, but no longer required.
    RequiredField(FieldPath),
    /// The field may have a type that clients do not expect.
    Type {
        path: FieldPath,
        was: Types,
        is: Types,
    },
    /// A reference in the field's place leads nowhere.
    Schema(FieldPath),
}

impl LostPromise {
    /// The field of the body that the promise is about, if any.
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
