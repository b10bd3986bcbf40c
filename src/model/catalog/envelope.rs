//! The body that every error shares, and the standard ones.

use super::field::{Field, FieldPath, Types};
use super::slug::SlugFormat;
use super::{CatalogPlace, grammar};
use crate::model::config::ConfigReader;
use crate::model::http::MediaType;
use crate::text::syntax::Node;
use crate::text::words::{list, quote};
use enum_map::EnumMap;

pub const PRESETS: &[&str] = &["rfc9457", "jsonapi", "google", "oauth2"];

/// A role that one field of the envelope can play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, enum_map::Enum)]
pub enum FieldRole {
    Slug,
    Status,
    Title,
    Retryable,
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

    pub fn key(self) -> &'static str {
        ["slug", "status", "title", "retryable", "retry_after"][self as usize]
    }
}

/// Tells the envelopes of one catalog apart, even if two are written alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct EnvelopeId(pub(super) usize);

#[derive(Clone, Debug, Default)]
pub struct Envelope {
    /// Given once the whole catalog is read.
    pub id: EnvelopeId,
    pub preset: Option<&'static str>,
    /// Empty for any JSON.
    pub media_types: Vec<MediaType>,
    pub role_paths: EnumMap<FieldRole, Option<FieldPath>>,
    pub slug_format: SlugFormat,
    pub fields: Vec<Field>,
    pub place: CatalogPlace,
}

impl Envelope {
    pub fn preset(name: &str) -> Option<Self> {
        let (text, integer, array) = (Types::STRING, Types::INTEGER, Types::ARRAY);
        let (media_type, parts, required, optional): (_, &[&str], &[_], &[_]) = match name {
            "rfc9457" => (
                Some("application/problem+json"),
                &["type", "status", "title"],
                &[],
                &[
                    ("type", text),
                    ("title", text),
                    ("status", integer),
                    ("detail", text),
                    ("instance", text),
                ],
            ),
            "jsonapi" => (
                Some("application/vnd.api+json"),
                &["errors[].code", "errors[].status", "errors[].title"],
                &[("errors", array)],
                &[
                    ("errors[].code", text),
                    ("errors[].status", text),
                    ("errors[].title", text),
                    ("errors[].detail", text),
                ],
            ),
            "google" => (
                None,
                &["error.status", "error.code"],
                &[
                    ("error.code", integer),
                    ("error.message", text),
                    ("error.status", text),
                ],
                &[("error.details", array)],
            ),
            "oauth2" => (
                None,
                &["error"],
                &[("error", text)],
                &[("error_description", text), ("error_uri", text)],
            ),
            _ => return None,
        };
        let field = |(path, types): &(&str, Types), required| {
            Some(Field {
                from_preset: true,
                ..Field::new(FieldPath::parse(path)?, *types, required)
            })
        };
        Some(Self {
            preset: PRESETS.iter().copied().find(|known| *known == name),
            media_types: media_type.map(MediaType::new).into_iter().collect(),
            role_paths: EnumMap::from_fn(|role| FieldPath::parse(parts.get(role as usize)?)),
            fields: required
                .iter()
                .filter_map(|entry| field(entry, true))
                .chain(optional.iter().filter_map(|entry| field(entry, false)))
                .collect(),
            ..Self::default()
        })
    }

    pub fn path_of(&self, part: FieldRole) -> Option<&FieldPath> {
        self.role_paths[part].as_ref()
    }

    pub fn field(&self, path: &FieldPath) -> Option<&Field> {
        self.fields.iter().find(|field| field.path == *path)
    }

    pub fn slug_field(&self) -> Option<&Field> {
        self.field(self.path_of(FieldRole::Slug)?)
    }

    pub fn accepts(&self, media_type: &MediaType) -> bool {
        match self.media_types.as_slice() {
            [] => media_type.admits_json(),
            acceptable => acceptable.iter().any(|own| own.overlaps(media_type)),
        }
    }

    /// The media type to write when one must be chosen.
    pub fn main_media_type(&self) -> MediaType {
        self.media_types
            .iter()
            .find(|media_type| !media_type.as_str().contains('*'))
            .cloned()
            .unwrap_or_else(MediaType::json)
    }

    /// What the body itself must be.
    pub fn body_type(&self) -> Types {
        self.fields
            .iter()
            .find_map(|field| field.path.steps().first())
            .map_or(Types::OBJECT, |step| step.container())
    }

    /// What a message calls the acceptable media types of these envelopes.
    pub fn describe_media_types(envelopes: &[Self]) -> String {
        let any_json = envelopes
            .iter()
            .any(|envelope| envelope.media_types.is_empty())
            .then(|| "JSON".to_owned());
        list(
            any_json.into_iter().chain(
                envelopes
                    .iter()
                    .flat_map(|envelope| &envelope.media_types)
                    .map(quote),
            ),
            "or",
        )
    }

    pub(super) fn read_all(reader: &mut ConfigReader, node: Node<'_>) -> Vec<Self> {
        if node.is_list() && node.items().len() == 0 {
            reader.reject(
                node,
                "the list of envelopes is empty",
                "Name a preset, or describe the envelope's fields.",
            );
        }
        let mut envelopes: Vec<Self> = Vec::new();
        for item in node.one_or_many() {
            let envelope = Self::read(reader, item);
            if envelopes
                .iter()
                .any(|earlier| earlier.media_types == envelope.media_types)
            {
                reader.reject(
                    item,
                    "two envelopes have the same media type",
                    "Envelopes in a list are told apart by `media_type`: give each its own.",
                );
            }
            envelopes.push(envelope);
        }
        envelopes
    }

    fn read(reader: &mut ConfigReader, node: Node<'_>) -> Self {
        let preset_name = if node.is_map() {
            node.get_non_null("preset")
        } else {
            Some(node)
        };
        let preset = preset_name
            .and_then(|name| reader.word(name, "preset", PRESETS))
            .and_then(|index| Self::preset(PRESETS[index]));
        let mut envelope = Self {
            place: node.into(),
            ..preset.unwrap_or_default()
        };
        for field in &mut envelope.fields {
            field.place = preset_name.unwrap_or(node).into();
        }
        if !node.is_map() {
            return envelope;
        }
        reader.section(node, &grammar::ENVELOPE);
        let media_types = reader.texts_of(node, "media_type");
        for (text, item) in media_types.iter().filter(|(text, _)| !text.contains('/')) {
            reader.reject(
                *item,
                format!("{} is not a media type", quote(text)),
                "Write a type and a subtype, as in `application/json`.",
            );
        }
        if !media_types.is_empty() {
            envelope.media_types = media_types
                .iter()
                .map(|(text, _)| MediaType::new(text))
                .collect();
        }
        for part in FieldRole::ALL {
            if let Some(path) = node.get(part.key()) {
                envelope.role_paths[part] = if path.is_null() {
                    None
                } else {
                    FieldPath::read(reader, path)
                };
            }
        }
        if let Some(format) = node
            .get_non_null("slug_format")
            .and_then(|format| SlugFormat::read(reader, format))
        {
            envelope.slug_format = format;
        }
        for field in Field::read_all(reader, node.get("fields")) {
            match envelope
                .fields
                .iter_mut()
                .find(|known| known.path == field.path)
            {
                Some(known) => *known = field,
                None => envelope.fields.push(field),
            }
        }
        envelope
    }
}
