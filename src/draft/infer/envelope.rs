//! Describes the envelope that an API's own error bodies have.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::body::SchemaKind;
use super::field_roles::assign_roles;
use super::groups::BodyGroup;
use super::names::MESSAGE_NAMES;
use super::nesting::{drop_containers, envelope_fields, is_within};
use super::own_bodies::sort_bodies;
use super::preset::{has_problem_members, preset_for};
use super::stock::stock_bodies_by_status;
use super::survey::Survey;
use crate::draft::document::StockBody;
use crate::model::catalog::{Envelope, Field, FieldPath, FieldRole, Types};
use crate::model::http::{MediaType, StatusKey};

#[derive(Clone, Debug)]
pub struct InferredEnvelope {
    pub envelope: Envelope,
    /// How many error bodies have it. A shared body counts once for each use.
    pub matching_bodies: usize,
    pub all_bodies: usize,
    /// How many of the others are stock bodies.
    pub stock_uses: usize,
    pub stock_bodies: BTreeMap<StatusKey, StockBody>,
    /// `false` if only examples show it.
    pub is_declared: bool,
    /// Whether the spec states a code for it.
    pub has_codes: bool,
    /// Whether it requires what the spec does not: the slug and the message, or the wrapper around
    /// them.
    pub guessed_required: bool,
    /// The paths whose errors are OAuth's instead, as the standard demands of a token endpoint.
    pub oauth_paths: Vec<String>,
    pub health_checks: Vec<String>,
}

impl InferredEnvelope {
    /// Whether more than half of the error bodies have it, not counting stock bodies.
    pub fn has_majority(&self) -> bool {
        self.matching_bodies * 2 + self.stock_uses > self.all_bodies
    }
}

/// The API's own envelope, however few bodies have it. `None` if no fields are common.
pub fn infer_envelope(survey: &Survey) -> Option<InferredEnvelope> {
    let all = BodyGroup::of(survey.bodies());
    let sorted = sort_bodies(&all);
    let own = &sorted.own.group;

    let mut envelope = common_envelope(own);
    let needs_guess = lacks_required_fields(&envelope);
    if needs_guess {
        require_essential_fields(&mut envelope, own);
    }
    let requires_something = envelope.fields.iter().any(|field| field.required);
    let guessed_required =
        (needs_guess && requires_something) || has_optional_wrapper(&envelope.fields);
    drop_containers(&mut envelope.fields);
    drop_implied_nulls(&mut envelope.fields);
    if envelope.fields.is_empty() {
        return None;
    }

    let mut oauth_paths = IndexSet::new();
    if envelope.preset != Some("oauth2") {
        oauth_paths.extend(all.bodies.iter().flat_map(|body| body.oauth_paths.clone()));
    }
    Some(InferredEnvelope {
        envelope,
        matching_bodies: own.uses,
        all_bodies: all.uses,
        stock_uses: sorted.stock.iter().map(|group| group.uses).sum(),
        stock_bodies: stock_bodies_by_status(&sorted.stock),
        is_declared: own
            .is_two_thirds(own.uses_where(|body| body.schema == SchemaKind::WithFields)),
        has_codes: sorted.own.has_codes(),
        guessed_required,
        oauth_paths: oauth_paths.into_iter().collect(),
        health_checks: survey.health_checks.iter().cloned().collect(),
    })
}

/// The envelope just as the bodies declare it: the fields that most have, and the slug.
fn common_envelope(own: &BodyGroup<'_>) -> Envelope {
    let mut candidates = own.candidates();
    let mut envelope = Envelope {
        role_paths: assign_roles(&candidates),
        ..Envelope::default()
    };
    // Its items' `type` says what is wrong with one parameter, and no client switches on it.
    if own.is_generated_validation_error() {
        envelope.role_paths[FieldRole::Slug] = None;
    }
    let slug = envelope.path_of(FieldRole::Slug);
    candidates.retain(|candidate| {
        let path = &candidate.field.path;
        own.most_have(path) || slug.is_some_and(|slug| slug.steps().starts_with(path.steps()))
    });
    envelope.fields = envelope_fields(candidates, slug);
    envelope.media_types = media_types(own, &envelope);
    envelope.preset = preset_for(&envelope);
    envelope
}

/// Empty for any JSON.
fn media_types(own: &BodyGroup<'_>, envelope: &Envelope) -> Vec<MediaType> {
    let mut seen: IndexSet<&MediaType> = own.bodies.iter().map(|body| &body.media_type).collect();
    seen.retain(|media_type| !media_type.as_str().contains('*'));
    let usual = seen.iter().find(|media_type| {
        own.is_two_thirds(own.uses_where(|body| body.media_type == ***media_type))
    });
    if let Some(&usual) = usual
        && *usual == MediaType::problem_json()
    {
        return vec![usual.clone()];
    }
    // Generators label problem details as plain JSON, and the server then sends either.
    if has_problem_members(envelope) {
        let problem = MediaType::problem_json();
        let mut all = IndexSet::from([problem, MediaType::json()]);
        all.extend(seen.into_iter().cloned());
        return all.into_iter().collect();
    }
    match usual {
        Some(&usual) if *usual != MediaType::json() => vec![usual.clone()],
        _ => Vec::new(),
    }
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
fn require_essential_fields(envelope: &mut Envelope, own: &BodyGroup<'_>) {
    let has_slug = envelope.path_of(FieldRole::Slug).is_some();
    let mut essential: Vec<FieldPath> = Vec::new();
    essential.extend(envelope.path_of(FieldRole::Slug).cloned());
    essential.extend(message_path(&envelope.fields).cloned());
    for field in &mut envelope.fields {
        // A `code` matters to clients even where it may only repeat the status.
        let stands_for_slug = !has_slug && field.path.name().eq_ignore_ascii_case("code");
        let is_essential =
            essential.is_empty() || essential.contains(&field.path) || stands_for_slug;
        if is_essential && own.nearly_all_have(&field.path) {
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
