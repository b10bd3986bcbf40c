//! Finds the envelope that prevails in specs that have no catalog.

mod census;
mod errors;
mod parts;

use crate::draft::document::Draft;
use crate::model::catalog::{Catalog, Envelope, Field, FieldPath, FieldRole, PRESETS, Step, Types};
use crate::model::http::MediaType;
use crate::model::spec::Spec;
use crate::text::words::{quote, quoted_list};

use census::FieldStats;
pub use errors::add_errors;
pub use parts::{FieldClues, assign_parts};

#[derive(Clone, Debug)]
pub struct InferredEnvelope {
    pub envelope: Envelope,
    /// How many error bodies have it, and of how many.
    pub share: (usize, usize),
    /// Whether it requires what the spec does not: the slug and the message, or the wrapper around them.
    pub guessed_required: bool,
    /// Paths whose errors are OAuth's, as the standard demands of a token endpoint.
    pub oauth_paths: Vec<String>,
}

impl InferredEnvelope {
    pub fn prevails(&self) -> bool {
        self.share.0 * 2 > self.share.1
    }
}

/// The envelope of more than half of the error bodies.
pub fn prevailing<'a>(specs: &[&'a Spec<'a>]) -> Option<InferredEnvelope> {
    commonest(specs).filter(InferredEnvelope::prevails)
}

pub fn commonest<'a>(specs: &[&'a Spec<'a>]) -> Option<InferredEnvelope> {
    let census = FieldStats::take(specs);
    let (total, oauth_paths) = (census.weight(|_| true), census.oauth_paths());
    let family = census.largest_family();
    let size = family.weight(|_| true);
    let mut fields: Vec<(Field, FieldClues)> = family
        .paths()
        .into_iter()
        .filter_map(|path| family.common_field(path, size))
        .collect();
    let parts = assign_parts(&fields);
    keep_envelope_fields(&mut fields, parts[FieldRole::Slug].as_ref());
    let media_types = family
        .common_media_type(size)
        .filter(|media_type| *media_type != MediaType::json())
        .into_iter()
        .collect();
    let mut envelope = Envelope {
        media_types,
        role_paths: parts,
        fields: fields.into_iter().map(|(field, _)| field).collect(),
        ..Envelope::default()
    };
    envelope.preset = preset_for(&envelope);
    let guessed_required = envelope.preset != Some("rfc9457")
        && !envelope.fields.iter().any(|field| {
            field.required && field.types != Types::OBJECT && field.types != Types::ARRAY
        });
    if guessed_required {
        require_essentials(&mut envelope, |path| {
            family.weight(|body| body.field(path).is_some()) * 10 >= size * 9
        });
    }
    let holds_required = |outer: &Field| {
        envelope.fields.iter().any(|inner| {
            inner.required
                && inner.path != outer.path
                && inner.path.steps().starts_with(outer.path.steps())
        })
    };
    let guessed_required = guessed_required
        || envelope
            .fields
            .iter()
            .any(|field| !field.required && holds_required(field));
    drop_containers(&mut envelope.fields);
    // An optional field may always be null.
    for field in envelope
        .fields
        .iter_mut()
        .filter(|field| !field.required && field.types != Types::ANY)
    {
        field.types = field.types.without(Types::NULL);
    }
    let oauth_paths = if envelope.preset == Some("oauth2") {
        Vec::new()
    } else {
        oauth_paths
    };
    (!envelope.fields.is_empty()).then_some(InferredEnvelope {
        envelope,
        share: (size, total),
        guessed_required,
        oauth_paths,
    })
}

/// Fields within fields belong to the envelope only in the wrapper that holds the slug, or that is all there is.
pub fn keep_envelope_fields(fields: &mut Vec<(Field, FieldClues)>, slug: Option<&FieldPath>) {
    let tops: Vec<Step> = fields
        .iter()
        .filter(|(field, _)| field.path.steps().len() == 1)
        .map(|(field, _)| field.path.steps()[0].clone())
        .collect();
    let is_wrapper = |above: &[Step]| match slug {
        Some(slug) => slug.steps().starts_with(above),
        None => {
            (tops.len() == 1
                || matches!(above.first(), Some(Step::Key(name)) if name.starts_with("error")))
                && above.iter().filter(|step| **step != Step::Items).count() <= 1
        }
    };
    fields.retain(|(field, _)| {
        field.path.steps().len() == 1
            || is_wrapper(&field.path.steps()[..field.path.steps().len() - 1])
    });
}

/// `error` need not be listed beside `error.code`.
pub fn drop_containers(fields: &mut Vec<Field>) {
    let all = fields.clone();
    let is_within = |inner: &Field, outer: &Field| {
        inner.path.steps().len() > outer.path.steps().len()
            && inner.path.steps().starts_with(outer.path.steps())
    };
    fields.retain(|field| {
        field.path.steps().last() != Some(&Step::Items)
            && !all.iter().any(|inner| {
                is_within(inner, field)
                    && inner.path.steps().last() != Some(&Step::Items)
                    && (inner.required || !field.required)
            })
    });
}

fn require_essentials(envelope: &mut Envelope, is_usual: impl Fn(&FieldPath) -> bool) {
    let slug = envelope.path_of(FieldRole::Slug).cloned();
    let message = parts::MESSAGE_NAMES.iter().find_map(|name| {
        envelope.fields.iter().find(|field| {
            field.path.name().eq_ignore_ascii_case(name)
                && field.types.without(Types::NULL) == Types::STRING
        })
    });
    let essentials: Vec<FieldPath> = slug
        .into_iter()
        .chain(message.map(|field| field.path.clone()))
        .collect();
    for field in &mut envelope.fields {
        field.required |=
            is_usual(&field.path) && (essentials.is_empty() || essentials.contains(&field.path));
    }
}

/// The standard that an envelope follows, if any.
pub fn preset_for(envelope: &Envelope) -> Option<&'static str> {
    let fits = |name: &&str| {
        let Some(preset) = Envelope::preset(name) else {
            return false;
        };
        let has = |field: &Field| {
            envelope
                .field(&field.path)
                .is_some_and(|own| field.accepted_types().includes(own.types))
        };
        let clashes = preset
            .fields
            .iter()
            .any(|field| envelope.field(&field.path).is_some() && !has(field));
        match *name {
            "rfc9457" | "jsonapi" => {
                !clashes
                    && envelope.media_types == preset.media_types
                    && preset.fields.iter().any(has)
            }
            "oauth2" => preset.fields.iter().take(2).all(has),
            _ => {
                preset.fields.iter().filter(|field| field.required).all(has)
                    && envelope.path_of(FieldRole::Slug) == preset.path_of(FieldRole::Slug)
            }
        }
    };
    PRESETS.iter().copied().find(fits)
}

/// A catalog that asks for the envelope and nothing else. Without one it checks no body.
pub fn catalog_of(prevailing: Option<&InferredEnvelope>) -> Catalog {
    let catalog = prevailing.and_then(|prevailing| Draft::from(prevailing).to_catalog());
    // It is written in no file, so no finding may point into it.
    catalog.map(Catalog::unwritten).unwrap_or_default()
}

/// What a spec without a catalog is read through.
pub fn catalog_of_spec<'a>(spec: &'a Spec<'a>) -> Catalog {
    catalog_of(prevailing(&[spec]).as_ref())
}

impl From<&InferredEnvelope> for Draft {
    fn from(found: &InferredEnvelope) -> Self {
        let mut draft = Self {
            envelope: found.envelope.clone(),
            oauth_paths: found.oauth_paths.clone(),
            ..Self::default()
        };
        draft.envelope_remarks.push(format!(
            "The shape of {} of the {} error bodies in the spec.",
            found.share.0, found.share.1
        ));
        draft.envelope_remarks.extend(found.guessed_required.then(|| {
            "Guess: the fields without `?` look essential, though the spec does not require them all.".to_owned()
        }));
        draft
    }
}

/// Completes "the spec was checked without a catalog, …".
pub fn describe(prevailing: Option<&InferredEnvelope>) -> String {
    let Some(InferredEnvelope {
        envelope,
        share: (size, total),
        ..
    }) = prevailing
    else {
        return "and no envelope prevails in it, so what its error bodies hold was not checked"
            .to_owned();
    };
    let required: Vec<_> = envelope
        .fields
        .iter()
        .filter(|field| field.required)
        .map(|field| &field.path)
        .collect();
    let name = match envelope.preset {
        Some(preset) => quote(preset),
        None if required.is_empty() => {
            quoted_list(envelope.fields.iter().map(|field| &field.path), "and")
        }
        None => quoted_list(required, "and"),
    };
    format!("against the envelope of {size} of its {total} error bodies: {name}")
}
