//! Finds the most common envelope among the error bodies of specs.

use super::bodies::error_bodies;
use super::field_roles::{MESSAGE_NAMES, assign_roles};
use super::field_stats::FieldStats;
use super::nesting::{drop_containers, envelope_fields, is_within};
use super::preset::preset_for;
use crate::model::catalog::{Envelope, Field, FieldPath, FieldRole, Types};
use crate::model::http::MediaType;
use crate::model::spec::Spec;

#[derive(Clone, Debug)]
pub struct InferredEnvelope {
    pub envelope: Envelope,
    /// How many error bodies have it. A shared body counts once for each use.
    pub matching_bodies: usize,
    pub all_bodies: usize,
    /// Whether it requires what the spec does not: the slug and the message, or the wrapper around
    /// them.
    pub guessed_required: bool,
    /// The paths whose errors are OAuth's instead, as the standard demands of a token endpoint.
    pub oauth_paths: Vec<String>,
}

impl InferredEnvelope {
    /// Whether more than half of the error bodies have it.
    pub fn has_majority(&self) -> bool {
        self.matching_bodies * 2 > self.all_bodies
    }
}

/// The envelope of more than half of the error bodies.
pub fn majority_envelope<'a>(specs: &[&'a Spec<'a>]) -> Option<InferredEnvelope> {
    most_common_envelope(specs).filter(InferredEnvelope::has_majority)
}

/// The most common envelope, however few bodies have it. `None` if no fields are common.
pub fn most_common_envelope<'a>(specs: &[&'a Spec<'a>]) -> Option<InferredEnvelope> {
    let bodies = error_bodies(specs);
    let all = FieldStats::of(&bodies);
    let similar = all.largest_similar_group();

    let mut envelope = common_envelope(&similar);
    let needs_guess = lacks_required_fields(&envelope);
    if needs_guess {
        require_essential_fields(&mut envelope, &similar);
    }
    let guessed_required = needs_guess || has_optional_wrapper(&envelope.fields);
    drop_containers(&mut envelope.fields);
    drop_implied_nulls(&mut envelope.fields);
    if envelope.fields.is_empty() {
        return None;
    }

    let oauth_paths = if envelope.preset == Some("oauth2") {
        Vec::new()
    } else {
        all.oauth_paths()
    };
    Some(InferredEnvelope {
        envelope,
        matching_bodies: similar.total_uses(),
        all_bodies: all.total_uses(),
        guessed_required,
        oauth_paths,
    })
}

/// The envelope just as the bodies declare it.
fn common_envelope(stats: &FieldStats<'_>) -> Envelope {
    let candidates = stats.common_fields();
    let mut envelope = Envelope {
        role_paths: assign_roles(&candidates),
        ..Envelope::default()
    };
    envelope.fields = envelope_fields(candidates, envelope.path_of(FieldRole::Slug));
    // An envelope that names no media type takes any JSON.
    if let Some(media_type) = stats.common_media_type()
        && *media_type != MediaType::json()
    {
        envelope.media_types.push(media_type.clone());
    }
    envelope.preset = preset_for(&envelope);
    envelope
}

/// Whether the envelope requires no value, so that nearly any body would fit it. In RFC 9457 that
/// is on purpose.
fn lacks_required_fields(envelope: &Envelope) -> bool {
    envelope.preset != Some("rfc9457") && !envelope.fields.iter().any(is_required_value)
}

fn is_required_value(field: &Field) -> bool {
    field.required && field.types != Types::OBJECT && field.types != Types::ARRAY
}

/// Requires the slug and the message, or every field if there is neither, as far as nearly all
/// bodies have them.
fn require_essential_fields(envelope: &mut Envelope, stats: &FieldStats<'_>) {
    let mut essential: Vec<FieldPath> = Vec::new();
    essential.extend(envelope.path_of(FieldRole::Slug).cloned());
    essential.extend(message_path(&envelope.fields).cloned());
    for field in &mut envelope.fields {
        let is_essential = essential.is_empty() || essential.contains(&field.path);
        if is_essential && stats.nearly_all_have(&field.path) {
            field.required = true;
        }
    }
}

fn message_path(fields: &[Field]) -> Option<&FieldPath> {
    for name in MESSAGE_NAMES {
        for field in fields {
            let is_text = field.types.without(Types::NULL) == Types::STRING;
            if is_text && field.path.name().eq_ignore_ascii_case(name) {
                return Some(&field.path);
            }
        }
    }
    None
}

/// Whether an optional field has a required one within it. In a catalog, requiring `error.code`
/// requires `error` too.
fn has_optional_wrapper(fields: &[Field]) -> bool {
    for outer in fields {
        if !outer.required
            && fields
                .iter()
                .any(|inner| inner.required && is_within(inner, outer))
        {
            return true;
        }
    }
    false
}

/// An optional field may always be null, so its type need not say so.
fn drop_implied_nulls(fields: &mut [Field]) {
    for field in fields {
        if !field.required && field.types != Types::ANY {
            field.types = field.types.without(Types::NULL);
        }
    }
}
