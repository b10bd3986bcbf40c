//! An envelope: the body that every error shares.

use enum_map::EnumMap;

use super::field::Field;
use super::field_path::{FieldPath, Step};
use super::place::CatalogPlace;
use super::slug::SlugFormat;
use super::types::Types;
use crate::model::http::MediaType;
use crate::text::words::{list, quote};

#[derive(Clone, Debug, Default)]
pub struct Envelope {
    /// Assigned after the whole catalog is read.
    pub id: EnvelopeId,
    /// The name of the standard envelope that this one starts from.
    pub preset: Option<&'static str>,
    /// Empty for any JSON.
    pub media_types: Vec<MediaType>,
    /// Which field plays each role. It need not be among `fields`: a catalog may say where the
    /// title is without asking for one.
    pub role_paths: EnumMap<FieldRole, Option<FieldPath>>,
    pub slug_format: SlugFormat,
    pub fields: Vec<Field>,
    /// Whether it is the `other_envelope` of a status.
    pub is_other: bool,
    pub place: CatalogPlace,
}

impl Envelope {
    pub fn path_of(&self, role: FieldRole) -> Option<&FieldPath> {
        self.role_paths[role].as_ref()
    }

    pub fn field(&self, path: &FieldPath) -> Option<&Field> {
        self.fields.iter().find(|field| field.path == *path)
    }

    pub fn slug_field(&self) -> Option<&Field> {
        self.field(self.path_of(FieldRole::Slug)?)
    }

    /// A wildcard, such as `*/*`, accepts and is accepted by every type that it covers.
    pub fn accepts(&self, media_type: &MediaType) -> bool {
        if self.media_types.is_empty() {
            return media_type.admits_json();
        }
        self.media_types.iter().any(|own| own.overlaps(media_type))
    }

    /// The media type to write when one must be chosen: the first that has no wildcard.
    pub fn main_media_type(&self) -> MediaType {
        self.media_types
            .iter()
            .find(|media_type| !media_type.as_str().contains('*'))
            .cloned()
            .unwrap_or_else(MediaType::json)
    }

    /// What the body itself must be: an array if the first path starts with `[]`, or an object.
    pub fn body_type(&self) -> Types {
        self.fields
            .iter()
            .find_map(|field| field.path.steps().first())
            .map_or(Types::OBJECT, Step::container)
    }

    /// Such as "`error`, `error_uri` (optional)".
    pub fn describe_fields(&self) -> String {
        let mut fields = Vec::new();
        for field in &self.fields {
            let remark = if field.required { "" } else { " (optional)" };
            fields.push(format!("`{}`{remark}", field.path));
        }
        fields.join(", ")
    }

    /// What a message calls the acceptable media types of these envelopes.
    pub fn describe_media_types(envelopes: &[Self]) -> String {
        let mut names = Vec::new();
        if envelopes
            .iter()
            .any(|envelope| envelope.media_types.is_empty())
        {
            names.push("JSON".to_owned());
        }
        for envelope in envelopes {
            names.extend(envelope.media_types.iter().map(quote));
        }
        list(names, "or")
    }
}

/// The body that a framework or a gateway sends for a status, in place of the catalog's envelope.
#[derive(Clone, Debug)]
pub enum OtherEnvelope {
    /// Any body, or none.
    Any,
    /// These are told apart by media type.
    OneOf(Vec<Envelope>),
}

impl OtherEnvelope {
    pub fn accepts(&self, media_type: &MediaType) -> bool {
        match self {
            Self::Any => true,
            Self::OneOf(envelopes) => envelopes
                .iter()
                .any(|envelope| envelope.accepts(media_type)),
        }
    }

    /// Empty for `any`.
    pub fn envelopes(&self) -> &[Envelope] {
        match self {
            Self::Any => &[],
            Self::OneOf(envelopes) => envelopes,
        }
    }
}

/// Tells the envelopes of one catalog apart, even if two are written alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct EnvelopeId(pub(super) usize);

/// A role that one field of the envelope can play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, enum_map::Enum)]
pub enum FieldRole {
    /// Names the error.
    Slug,
    /// Repeats the HTTP status.
    Status,
    /// Holds the error's title.
    Title,
    /// Says whether to retry.
    Retryable,
    /// Says how long to wait.
    RetryAfter,
}

impl FieldRole {
    pub const ALL: [Self; 5] = [
        Self::Slug,
        Self::Status,
        Self::Title,
        Self::Retryable,
        Self::RetryAfter,
    ];

    /// The key under which an envelope gives the path of the field.
    pub fn key(self) -> &'static str {
        match self {
            Self::Slug => "slug",
            Self::Status => "status",
            Self::Title => "title",
            Self::Retryable => "retryable",
            Self::RetryAfter => "retry_after",
        }
    }
}
