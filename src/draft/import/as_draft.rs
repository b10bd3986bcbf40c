//! A page as the start of a catalog.

use indexmap::IndexMap;

use super::advice::PageAdvice;
use super::envelope::{EnvelopeSource, draft_envelope, propose_code_and_message};
use super::error::ImportError;
use super::hints::Hints;
use super::merge::merge_entries;
use super::page::Page;
use crate::draft::document::{Draft, DraftedAdvice, DraftedError};
use crate::model::catalog::Slug;
use crate::model::listing::Advice;
use crate::text::source::Source;

pub struct Imported {
    pub draft: Draft,
    /// Whether the page shows a body, so that the envelope is more than a guess.
    pub shows_envelope: bool,
    /// For the user: what was left out and why, each with its file and line.
    pub remarks: Vec<String>,
}

impl Imported {
    /// For a file that lists errors and says nothing of their body.
    pub fn without_envelope(errors: IndexMap<Slug, DraftedError>) -> Self {
        let mut draft = Draft {
            envelope_remarks: vec![EnvelopeSource::Nothing.remark().to_owned()],
            errors,
            ..Draft::default()
        };
        propose_code_and_message(&mut draft.envelope);
        Self {
            draft,
            shows_envelope: false,
            remarks: Vec::new(),
        }
    }
}

pub fn import_page(source: &Source, hints: &Hints) -> Result<Imported, ImportError> {
    let mut page = Page::read(source, hints)?;
    let drafted = draft_envelope(&page, hints);
    let errors = merge_entries(&mut page, &drafted.envelope.slug_format, source);

    page.remarks.extend(page.unlisted);
    page.remarks.sort_by_key(|remark| remark.offset);
    let mut remarks = Vec::new();
    for remark in &page.remarks {
        let line = source.position(remark.offset).line;
        remarks.push(format!("{}:{line}: {}", source.name, remark.text));
    }
    let mut draft = Draft {
        envelope: drafted.envelope,
        envelope_remarks: vec![drafted.source.remark().to_owned()],
        errors,
        ..Draft::default()
    };
    for advice in page.status_advice {
        draft.add_advice(drafted_advice(advice));
    }
    Ok(Imported {
        draft,
        shows_envelope: drafted.source == EnvelopeSource::Samples,
        remarks,
    })
}

/// In a catalog, an error that only new credentials can mend is not retryable.
fn drafted_advice(page_advice: PageAdvice) -> DraftedAdvice {
    let PageAdvice {
        codes,
        advice,
        retry,
    } = page_advice;
    let advice = if retry.after_reauthentication {
        Advice::DoNotRetry
    } else {
        advice.value
    };
    DraftedAdvice {
        codes,
        advice,
        retry,
    }
}
