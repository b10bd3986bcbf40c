//! Drafts the envelope from a page's sample bodies, or else from its list of fields.

mod fields;
mod slugs;

use super::block::{Block, BlockKind};
use super::contents::PageContents;
use super::samples::{Sample, samples};
use super::words::pattern::Pattern;
use crate::draft::infer::{
    CandidateField, assign_roles, drop_containers, envelope_fields, preset_for,
};
use crate::model::catalog::{Envelope, Field, FieldPath, FieldRole, Step, Types};
use crate::model::http::MediaType;
use fields::{Wrapper, listed_fields, sampled_fields};
use slugs::{PageSlugs, SlugField, add_sampled_statuses, take_url_prefix};

/// A sample with a field of one of these names is taken for an error body.
const ERROR_FIELD_NAMES: [&str; 5] = ["error", "errors", "code", "message", "detail"];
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

/// It also changes the entries: slugs that are URLs lose the start that they share, and errors
/// without a status take the one in their sample.
pub fn draft_envelope(blocks: &[Block], contents: &mut PageContents) -> DraftedEnvelope {
    let url_prefix = take_url_prefix(&mut contents.entries);
    let samples = samples(blocks);
    let slugs = PageSlugs::of(&contents.entries);
    let slug_field = slugs.find_field(&samples);
    let bodies: Vec<&Sample> = samples
        .iter()
        .filter(|sample| is_error_body(sample, slug_field.as_ref()))
        .collect();
    let candidates = if bodies.is_empty() {
        listed_fields(&contents.fields, described_wrapper(blocks))
    } else {
        sampled_fields(&bodies, &contents.fields)
    };

    let mut envelope = envelope_of(candidates, slug_field.as_ref());
    envelope.slug_format.prefix = slug_field.map_or(url_prefix, |field| field.prefix);
    envelope.media_types.extend(named_media_type(blocks));
    envelope.preset = preset_for(&envelope);

    let sampled_statuses = slugs.statuses_in(&bodies, &envelope);
    add_sampled_statuses(&mut contents.entries, sampled_statuses);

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

fn is_error_body(sample: &Sample, slug_field: Option<&SlugField>) -> bool {
    if let Some(slug_field) = slug_field {
        return sample.value_at(&slug_field.path).is_some();
    }
    let fields = sample.fields();
    fields
        .iter()
        .any(|field| ERROR_FIELD_NAMES.contains(&field.path.name()))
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

fn propose_code_and_message(envelope: &mut Envelope) {
    let code = FieldPath::default().join(Step::Key("code".into()));
    let message = FieldPath::default().join(Step::Key("message".into()));
    envelope.role_paths[FieldRole::Slug] = Some(code.clone());
    envelope.fields = vec![
        Field::required(code, Types::STRING),
        Field::required(message, Types::STRING),
    ];
}

fn described_wrapper(blocks: &[Block]) -> Wrapper {
    if texts(blocks).any(|text| ERROR_WRAPPER.is_match(text)) {
        Wrapper::Error
    } else {
        Wrapper::None
    }
}

fn named_media_type(blocks: &[Block]) -> Option<MediaType> {
    for name in STANDARD_MEDIA_TYPES {
        if texts(blocks).any(|text| text.contains(name)) {
            return Some(MediaType::new(name));
        }
    }
    None
}

/// The page's prose and code.
fn texts(blocks: &[Block]) -> impl Iterator<Item = &str> {
    blocks.iter().filter_map(|block| match &block.kind {
        BlockKind::Paragraph(text) | BlockKind::ListItem(text) | BlockKind::Code(text) => {
            Some(text.as_str())
        }
        BlockKind::Heading { .. } | BlockKind::Table(_) => None,
    })
}
