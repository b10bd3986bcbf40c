//! Drafts a catalog from recorded errors. Bodies may hold secrets, so only the names of their
//! fields, their slugs and their retry flags are taken.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::as_draft::Imported;
use super::block::{Block, Text};
use super::envelope::{EnvelopeSource, draft_envelope};
use super::hints::Hints;
use super::outline::Outline;
use super::page::Page;
use super::samples::is_code;
use crate::draft::document::{Draft, DraftedError};
use crate::model::catalog::{Envelope, FieldRole, Slug, values_at};
use crate::model::http::Status;
use crate::text::syntax::{Document, Node};

/// So many bodies of each status are enough to tell the envelope.
const MAX_SAMPLES_OF_A_STATUS: usize = 50;

pub struct RecordedError {
    pub status: Status,
    pub body: String,
}

pub fn import_recording(responses: &[RecordedError], hints: &Hints) -> Imported {
    let drafted = draft_envelope(&Page::of_samples(as_outline(responses), hints), hints);
    let mut draft = Draft {
        envelope: drafted.envelope,
        envelope_remarks: vec![
            "From the recorded bodies. Guess: that each field is always there.".to_owned(),
        ],
        ..Draft::default()
    };
    let shows_envelope = drafted.source == EnvelopeSource::Samples;
    for response in responses {
        if let Some(body) = Document::from_json(&response.body)
            && shows_envelope
        {
            add_errors(
                body.root(),
                response.status,
                &draft.envelope,
                &mut draft.errors,
            );
        }
    }
    Imported {
        draft,
        shows_envelope,
        remarks: Vec::new(),
    }
}

/// A page that shows each body below its status line.
fn as_outline(responses: &[RecordedError]) -> Outline {
    let mut counts: FxHashMap<Status, usize> = FxHashMap::default();
    let mut blocks = Vec::new();
    for RecordedError { status, body } in responses {
        let count = counts.entry(*status).or_default();
        if *count < MAX_SAMPLES_OF_A_STATUS && Document::from_json(body).is_some() {
            *count += 1;
            blocks.push(Block::Code {
                info: String::new(),
                code: Text::new(0, &format!("HTTP {status}\n{body}")),
            });
        }
    }
    Outline::new(blocks, "errors")
}

fn add_errors(
    body: Node<'_>,
    status: Status,
    envelope: &Envelope,
    errors: &mut IndexMap<Slug, DraftedError>,
) {
    let values_of = |role| match envelope.path_of(role) {
        Some(path) => values_at(body, path.steps()),
        None => Vec::new(),
    };
    for value in values_of(FieldRole::Slug) {
        let Some(slug) = envelope.slug_format.extract(value.text()) else {
            continue;
        };
        if !is_code(value.text()) {
            continue;
        }
        let error = errors.entry(Slug::new(slug)).or_default();
        if !error.statuses.contains(&status) {
            error.statuses.push(status);
            error.statuses.sort();
        }
        let flag = values_of(FieldRole::Retryable)
            .first()
            .and_then(|flag| flag.boolean());
        error.retryable = error.retryable.or(flag);
    }
}
