//! Drafts the envelope from a page's sample bodies, or else from its list of fields.

mod descriptions;
mod fields;

use super::hints::Hints;
use super::outline::Outline;
use super::page::Page;
use super::samples::{Sample, SlugField};
use super::words::pattern::Pattern;
use crate::draft::infer::{
    CandidateField, assign_roles, drop_containers, envelope_fields, preset_for, shared_prefix,
};
use crate::model::catalog::{Envelope, Field, FieldPath, FieldRole, SlugFormat, Step, Types};
use crate::model::http::MediaType;
use descriptions::field_descriptions;
use fields::{Wrapper, listed_fields, sampled_fields};

const STANDARD_MEDIA_TYPES: [&str; 2] = ["application/problem+json", "application/vnd.api+json"];

/// As in: every body has an "error" key.
static ERROR_WRAPPER: Pattern = Pattern::new(r#"["`]error["`] (key|object)"#);

pub struct DraftedEnvelope {
    pub envelope: Envelope,
    pub source: EnvelopeSource,
}

#[derive(Clone, Copy, PartialEq)]
pub enum EnvelopeSource {
    Samples,
    ListOfFields,
    Nothing,
}

impl EnvelopeSource {
    /// Tells the user how far to trust the envelope.
    pub fn remark(self) -> &'static str {
        match self {
            Self::Samples => {
                "From the page's sample. Guess: which fields are optional, marked `?`."
            }
            Self::ListOfFields => {
                "Guess, from the page's list of fields: check where each stands in the body."
            }
            Self::Nothing => {
                "Guess: no body was shown. Describe yours here, or run `errlint init` with a spec too."
            }
        }
    }
}

pub fn draft_envelope(page: &Page, hints: &Hints) -> DraftedEnvelope {
    let slug_field = page.slug_field.as_ref();
    let has_slug =
        |sample: &&Sample| slug_field.is_none_or(|field| sample.field(&field.path).is_some());
    let bodies: Vec<&Sample> = page.samples.iter().filter(has_slug).collect();
    let descriptions = field_descriptions(&page.outline);
    let candidates = if bodies.is_empty() {
        listed_fields(&descriptions, described_wrapper(&page.outline))
    } else {
        sampled_fields(&bodies, &descriptions)
    };

    let mut envelope = envelope_of(candidates, slug_field);
    envelope.slug_format = slug_format_of(page, hints);
    envelope.media_types.extend(named_media_type(&page.outline));
    envelope.preset = preset_for(&envelope);

    let source = if !bodies.is_empty() {
        EnvelopeSource::Samples
    } else if !envelope.fields.is_empty() {
        EnvelopeSource::ListOfFields
    } else {
        EnvelopeSource::Nothing
    };
    if envelope.fields.is_empty() {
        propose_code_and_message(&mut envelope);
    }
    DraftedEnvelope { envelope, source }
}

/// Slugs that the page writes as URLs lose the start that they share.
fn slug_format_of(page: &Page, hints: &Hints) -> SlugFormat {
    let slugs: Vec<&str> = page.entries.iter().map(|entry| entry.slug()).collect();
    let urls: Vec<&str> = slugs
        .into_iter()
        .filter(|slug| slug.contains("://") || slug.starts_with('/'))
        .collect();
    let known = page
        .slug_field
        .as_ref()
        .map_or(&hints.slug_format, |field| &field.format);
    match shared_prefix(&urls, &['#', '/']) {
        Some(prefix) if known.is_plain() => SlugFormat {
            prefix: prefix.to_owned(),
            suffix: String::new(),
        },
        _ => known.clone(),
    }
}

/// A field in which a sample has one of the page's slugs is the slug's, whatever its name suggests.
fn envelope_of(candidates: Vec<CandidateField>, slug_field: Option<&SlugField>) -> Envelope {
    let mut envelope = Envelope {
        role_paths: assign_roles(&candidates),
        ..Envelope::default()
    };
    if let Some(slug_field) = slug_field {
        for path in envelope.role_paths.values_mut() {
            if path.as_ref() == Some(&slug_field.path) {
                *path = None;
            }
        }
        envelope.role_paths[FieldRole::Slug] = Some(slug_field.path.clone());
    }
    envelope.fields = envelope_fields(candidates, envelope.path_of(FieldRole::Slug));
    drop_containers(&mut envelope.fields);
    envelope
}

pub fn propose_code_and_message(envelope: &mut Envelope) {
    let code = FieldPath::default().join(Step::Key("code".into()));
    let message = FieldPath::default().join(Step::Key("message".into()));
    envelope.role_paths[FieldRole::Slug] = Some(code.clone());
    envelope.fields = vec![
        Field::required(code, Types::STRING),
        Field::required(message, Types::STRING),
    ];
}

fn described_wrapper(outline: &Outline) -> Wrapper {
    if outline
        .texts()
        .iter()
        .any(|text| ERROR_WRAPPER.is_match(&text.words))
    {
        Wrapper::Error
    } else {
        Wrapper::None
    }
}

fn named_media_type(outline: &Outline) -> Option<MediaType> {
    let texts = outline.texts();
    for name in STANDARD_MEDIA_TYPES {
        if texts.iter().any(|text| text.words.contains(name)) {
            return Some(MediaType::new(name));
        }
    }
    None
}
