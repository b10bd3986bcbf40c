//! Recognises the standard envelopes.

use crate::model::catalog::{Envelope, Field, FieldRole, PRESETS};

/// `error` and `error_description`, which the preset lists first. Many envelopes have only `error`.
const TELLING_OAUTH_FIELDS: usize = 2;

const TELLING_PROBLEM_MEMBERS: usize = 3;

/// The name of the standard that an envelope follows, if any.
pub fn preset_for(envelope: &Envelope) -> Option<&'static str> {
    PRESETS.iter().copied().find(|name| follows(envelope, name))
}

fn follows(envelope: &Envelope, name: &str) -> bool {
    let Some(preset) = Envelope::preset(name) else {
        return false;
    };
    match name {
        // These require next to nothing, and are known by their media types.
        "rfc9457" | "jsonapi" => {
            envelope.media_types.first() == preset.media_types.first()
                && shared_fields_agree(envelope, &preset)
        }
        "oauth2" => {
            let mut telling = preset.fields.iter().take(TELLING_OAUTH_FIELDS);
            telling.all(|field| has_field(envelope, field))
        }
        _ => {
            let mut required = preset.fields.iter().filter(|field| field.required);
            required.all(|field| has_field(envelope, field))
                && envelope.path_of(FieldRole::Slug) == preset.path_of(FieldRole::Slug)
        }
    }
}

/// Whether the envelope has some of the preset's fields, and each of them with the right type.
fn shared_fields_agree(envelope: &Envelope, preset: &Envelope) -> bool {
    let mut shares_a_field = false;
    for field in &preset.fields {
        if has_field(envelope, field) {
            shares_a_field = true;
        } else if envelope.field(&field.path).is_some() {
            return false;
        }
    }
    shares_a_field
}

/// Whether the envelope has the preset's field, with a type that the preset accepts.
fn has_field(envelope: &Envelope, of_preset: &Field) -> bool {
    let own = envelope.field(&of_preset.path);
    own.is_some_and(|own| of_preset.accepted_types().includes(own.types))
}

/// Whether it has the `type` of problem details and two of their other members, whatever its media
/// type says.
pub fn has_problem_members(envelope: &Envelope) -> bool {
    let Some(preset) = Envelope::preset("rfc9457") else {
        return false;
    };
    let members = preset
        .fields
        .iter()
        .filter(|field| has_field(envelope, field));
    members.count() >= TELLING_PROBLEM_MEMBERS
        && preset
            .slug_field()
            .is_some_and(|field| has_field(envelope, field))
        && shared_fields_agree(envelope, &preset)
}
