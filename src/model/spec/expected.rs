//! The things that OpenAPI expects at some place in a spec.

use std::fmt;

/// What belongs at a place where a spec has something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Paths,
    PathItem,
    Method,
    Operation,
    Parameter,
    Responses,
    Status,
    Response,
    Headers,
    MediaTypes,
    MediaTypeObject,
    Examples,
    Example,
    Slug,
    Flag,
    Schema,
    SchemaList,
    SchemaMap,
    Values,
    Type,
    Discriminator,
    Mapping,
}

/// These words are also the subject of a finding, so changing them changes its fingerprint.
impl fmt::Display for Expected {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Paths => "a map of paths",
            Self::PathItem => "a path item",
            Self::Method => "a method",
            Self::Operation => "an operation",
            Self::Parameter => "a parameter",
            Self::Responses => "a map of responses",
            Self::Status => "a status",
            Self::Response => "a response",
            Self::Headers => "a map of headers",
            Self::MediaTypes => "a map of media types",
            Self::MediaTypeObject => "a media type object",
            Self::Examples => "a map of examples",
            Self::Example => "an example with a `value`",
            Self::Slug => "a slug",
            Self::Flag => "`true` or `false`",
            Self::Schema => "a schema",
            Self::SchemaList => "a list of schemas",
            Self::SchemaMap => "a map of schemas",
            Self::Values => "a list of values",
            Self::Type => "a type",
            Self::Discriminator => "a discriminator with a `propertyName`",
            Self::Mapping => "a map from values to schemas",
        })
    }
}
