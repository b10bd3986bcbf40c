//! Reads `envelope`: a preset's name, a map, or a list of those.

use super::field::{read_field_path, read_fields};
use crate::model::catalog::envelope::{Envelope, FieldRole, OtherEnvelope};
use crate::model::catalog::field::Field;
use crate::model::catalog::grammar;
use crate::model::catalog::place::Placed;
use crate::model::catalog::preset::PRESETS;
use crate::model::catalog::slug::SlugFormat;
use crate::model::config::ConfigReader;
use crate::model::http::MediaType;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub fn read_envelopes(reader: &mut ConfigReader, node: Node<'_>) -> Vec<Envelope> {
    if node.is_list() && node.items().len() == 0 {
        reader.reject(
            node,
            "the list of envelopes is empty",
            "Name a preset, or describe the envelope's fields.",
        );
    }
    let mut envelopes: Vec<Envelope> = Vec::new();
    for item in node.one_or_many() {
        let envelope = read_envelope(reader, item);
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

/// Reads the `other_envelope` of a status's policy.
pub fn read_other_envelope(
    reader: &mut ConfigReader,
    policy: Node<'_>,
) -> Option<Placed<OtherEnvelope>> {
    let node = policy.get_non_null("other_envelope")?;
    let other = if node.text() == "any" {
        OtherEnvelope::Any
    } else {
        let mut envelopes = read_envelopes(reader, node);
        for envelope in &mut envelopes {
            envelope.is_other = true;
        }
        OtherEnvelope::OneOf(envelopes)
    };
    Some(Placed::new(other, node))
}

fn read_envelope(reader: &mut ConfigReader, node: Node<'_>) -> Envelope {
    let preset_name = if node.is_map() {
        node.get_non_null("preset")
    } else {
        Some(node)
    };
    let mut envelope = Envelope::default();
    if let Some(name) = preset_name
        && let Some(preset) = read_preset(reader, name)
    {
        envelope = preset;
    }
    envelope.place = node.into();
    if node.is_map() {
        read_overrides(reader, node, &mut envelope);
    }
    envelope
}

fn read_preset(reader: &mut ConfigReader, name: Node<'_>) -> Option<Envelope> {
    let index = reader.word(name, "preset", PRESETS)?;
    let mut envelope = Envelope::preset(PRESETS[index])?;
    // Its fields are not written in the file, so findings about them point at its name.
    for field in &mut envelope.fields {
        field.place = name.into();
    }
    Some(envelope)
}

/// Lays the keys of an envelope's map over what its preset gave it.
fn read_overrides(reader: &mut ConfigReader, map: Node<'_>, envelope: &mut Envelope) {
    reader.section(map, &grammar::ENVELOPE);
    let media_types = read_media_types(reader, map);
    if !media_types.is_empty() {
        envelope.media_types = media_types;
    }
    for role in FieldRole::ALL {
        let Some(path) = map.get(role.key()) else {
            continue;
        };
        // Null takes a role away from the preset's field.
        envelope.role_paths[role] = if path.is_null() {
            None
        } else {
            read_field_path(reader, path)
        };
    }
    if let Some(written) = map.get_non_null("slug_format")
        && let Some(format) = read_slug_format(reader, written)
    {
        envelope.slug_format = format;
    }
    for field in read_fields(reader, map.get("fields")) {
        replace_or_add(&mut envelope.fields, field);
    }
}

fn read_media_types(reader: &mut ConfigReader, envelope: Node<'_>) -> Vec<MediaType> {
    let mut media_types = Vec::new();
    for (text, node) in reader.texts_of(envelope, "media_type") {
        if !text.contains('/') {
            reader.reject(
                node,
                format!("{} is not a media type", quote(text)),
                "Write a type and a subtype, as in `application/json`.",
            );
        }
        media_types.push(MediaType::new(text));
    }
    media_types
}

fn read_slug_format(reader: &mut ConfigReader, node: Node<'_>) -> Option<SlugFormat> {
    let format = SlugFormat::parse(node.text());
    if format.is_none() {
        reader.reject(
            node,
            "`slug_format` must hold `{slug}` exactly once",
            "Write it in quotes, as in \"https://example.com/errors#{slug}\".",
        );
    }
    format
}

fn replace_or_add(fields: &mut Vec<Field>, field: Field) {
    match fields.iter_mut().find(|known| known.path == field.path) {
        Some(known) => *known = field,
        None => fields.push(field),
    }
}
