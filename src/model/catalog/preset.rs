//! The standard envelopes that a catalog can name instead of listing their fields.

use super::envelope::{Envelope, FieldRole};
use super::field::Field;
use super::field_path::FieldPath;
use super::types::Types;
use crate::model::http::MediaType;

/// The names of the presets.
pub const PRESETS: &[&str] = &[RFC_9457.name, JSON_API.name, GOOGLE.name, OAUTH_2.name];

const DEFINITIONS: [Preset; 4] = [RFC_9457, JSON_API, GOOGLE, OAUTH_2];

impl Envelope {
    /// The standard envelope of this name.
    pub fn preset(name: &str) -> Option<Self> {
        let preset = DEFINITIONS.iter().find(|preset| preset.name == name)?;
        Some(preset.to_envelope())
    }
}

struct Preset {
    name: &'static str,
    /// `None` for any JSON.
    media_type: Option<&'static str>,
    role_paths: &'static [(FieldRole, &'static str)],
    required_fields: &'static [(&'static str, Types)],
    optional_fields: &'static [(&'static str, Types)],
}

impl Preset {
    fn to_envelope(&self) -> Envelope {
        let mut envelope = Envelope {
            preset: Some(self.name),
            media_types: self.media_type.into_iter().map(MediaType::new).collect(),
            ..Envelope::default()
        };
        for &(role, path) in self.role_paths {
            envelope.role_paths[role] = FieldPath::parse(path);
        }
        for &(path, types) in self.required_fields {
            if let Some(path) = FieldPath::parse(path) {
                envelope.fields.push(Field::required(path, types));
            }
        }
        for &(path, types) in self.optional_fields {
            if let Some(path) = FieldPath::parse(path) {
                envelope.fields.push(Field::optional(path, types));
            }
        }
        for field in &mut envelope.fields {
            field.from_preset = true;
        }
        envelope
    }
}

const RFC_9457: Preset = Preset {
    name: "rfc9457",
    media_type: Some("application/problem+json"),
    role_paths: &[
        (FieldRole::Slug, "type"),
        (FieldRole::Status, "status"),
        (FieldRole::Title, "title"),
    ],
    required_fields: &[],
    optional_fields: &[
        ("type", Types::STRING),
        ("title", Types::STRING),
        ("status", Types::INTEGER),
        ("detail", Types::STRING),
        ("instance", Types::STRING),
    ],
};

const JSON_API: Preset = Preset {
    name: "jsonapi",
    media_type: Some("application/vnd.api+json"),
    role_paths: &[
        (FieldRole::Slug, "errors[].code"),
        (FieldRole::Status, "errors[].status"),
        (FieldRole::Title, "errors[].title"),
    ],
    required_fields: &[("errors", Types::ARRAY)],
    optional_fields: &[
        ("errors[].code", Types::STRING),
        ("errors[].status", Types::STRING),
        ("errors[].title", Types::STRING),
        ("errors[].detail", Types::STRING),
    ],
};

const GOOGLE: Preset = Preset {
    name: "google",
    media_type: None,
    role_paths: &[
        (FieldRole::Slug, "error.status"),
        (FieldRole::Status, "error.code"),
    ],
    required_fields: &[
        ("error.code", Types::INTEGER),
        ("error.message", Types::STRING),
        ("error.status", Types::STRING),
    ],
    optional_fields: &[("error.details", Types::ARRAY)],
};

const OAUTH_2: Preset = Preset {
    name: "oauth2",
    media_type: None,
    role_paths: &[(FieldRole::Slug, "error")],
    required_fields: &[("error", Types::STRING)],
    optional_fields: &[
        ("error_description", Types::STRING),
        ("error_uri", Types::STRING),
    ],
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_of_a_preset_parses_and_every_role_has_its_field() {
        assert_eq!(DEFINITIONS.map(|preset| preset.name), PRESETS);
        for preset in DEFINITIONS {
            let envelope = preset.to_envelope();
            let listed = preset.required_fields.len() + preset.optional_fields.len();
            assert_eq!(envelope.fields.len(), listed, "{}", preset.name);
            for &(role, path) in preset.role_paths {
                let field = envelope.field(envelope.path_of(role).unwrap());
                assert!(field.is_some(), "{} has no field {path}", preset.name);
            }
        }
    }
}
