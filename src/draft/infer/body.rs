//! An error body as a flat list of fields, with the values seen in each.
//!
//! It borrows nothing from its spec, so the bodies of several specs can be weighed together.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::model::catalog::{FieldPath, Step, Types};
use crate::model::http::{MediaType, StatusKey};

/// One schema under one media type, and how it is used.
#[derive(Clone, Debug)]
pub struct ErrorBody {
    pub fields: IndexMap<FieldPath, BodyField, FxBuildHasher>,
    pub schema: SchemaKind,
    pub media_type: MediaType,
    /// Whether it is one branch of a union of bodies that have no field in common.
    pub is_alternative: bool,
    /// How many responses of operations have it, by status.
    pub uses_by_status: IndexMap<StatusKey, usize>,
    /// If it looks like an OAuth error, the token endpoints that have it.
    pub oauth_paths: IndexSet<String>,
    /// The codes that descriptions list for it, without saying which field holds them.
    pub described_codes: IndexSet<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SchemaKind {
    WithFields,
    /// Such as a bare `type: object`.
    WithoutFields,
    /// It has fields, in a format such as XML or CSV. They are not read.
    NotJson,
    /// The response has only examples.
    None,
}

#[derive(Clone, Debug, Default)]
pub struct BodyField {
    /// `false` if only examples show it.
    pub is_declared: bool,
    /// `None` if the schema gives no type.
    pub types: Option<Types>,
    pub is_required: bool,
    /// Whether the schema lists all its values, with `enum` or `const`.
    pub is_closed: bool,
    /// Whether it is an object or an array.
    pub is_container: bool,
    pub is_deprecated: bool,
    /// From the schema and from examples.
    pub values: IndexSet<String>,
    /// The start of its description, in lower case.
    pub description: String,
}

impl ErrorBody {
    pub fn uses(&self) -> usize {
        self.uses_by_status.values().sum()
    }

    /// The field, if it is part of the body's layout. What examples show beyond the fields of a
    /// schema is not.
    pub fn layout_field(&self, path: &FieldPath) -> Option<&BodyField> {
        let field = self.fields.get(path)?;
        if field.is_declared || self.schema != SchemaKind::WithFields {
            return Some(field);
        }
        None
    }

    pub fn is_oauth_error(&self) -> bool {
        self.has_plain_field("error") && self.has_plain_field("error_description")
    }

    /// Whether it has a top-level field of this name that is not an object.
    fn has_plain_field(&self, name: &str) -> bool {
        let path = FieldPath::default().join(Step::Key(name.into()));
        let field = self.layout_field(&path);
        field.is_some_and(|field| field.types != Some(Types::OBJECT))
    }
}

impl BodyField {
    /// Whether a schema says so. An example may well get the type wrong.
    pub fn is_number(&self) -> bool {
        self.is_declared
            && self
                .types
                .is_some_and(|types| Types::NUMBER.includes(types.without(Types::NULL)))
    }
}
