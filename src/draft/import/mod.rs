//! Drafts a catalog from the error page or table that a team already has.
//!
//! `formats` turns each kind of file into the same list of blocks: headings, paragraphs, tables and
//! code. `page` finds the errors in those, with the help of `table`. `envelope` drafts the envelope
//! from the sample bodies, and `merge` makes one error of all the entries with the same slug.

mod block;
mod contents;
mod envelope;
mod error;
mod formats;
mod merge;
mod page;
mod samples;
mod table;
mod words;

use crate::draft::document::Draft;
use crate::model::catalog::Catalog;
use crate::model::listing::{ListedError, Listing, Stated, StatedStatuses};

use crate::text::source::Source;
use envelope::{EnvelopeSource, draft_envelope};
use error::ImportError;
use formats::read_blocks;
use merge::merge_entries;
use page::read_page;

pub struct Imported {
    pub draft: Draft,
    /// Whether the page shows a body, so that the envelope is more than a guess.
    pub shows_envelope: bool,
    /// For the user: what was left out and why, each with its file and line.
    pub remarks: Vec<String>,
}

pub fn import_page(source: Source) -> Result<Imported, ImportError> {
    let file_name = source.name.clone();
    let blocks = read_blocks(source)?;
    let mut contents = read_page(&blocks);
    let drafted = draft_envelope(&blocks, &mut contents);
    let errors = merge_entries(contents.entries, &mut contents.remarks);

    contents.remarks.sort();
    let remarks = contents
        .remarks
        .iter()
        .map(|remark| format!("{file_name}:{}: {}", remark.line, remark.text))
        .collect();
    let draft = Draft {
        envelope: drafted.envelope,
        envelope_remarks: vec![drafted.source.remark().to_owned()],
        errors,
        ..Draft::default()
    };
    Ok(Imported {
        draft,
        shows_envelope: drafted.source == EnvelopeSource::Samples,
        remarks,
    })
}

/// What a page states. The catalog only helps to tell which of a table's columns has the slugs.
pub fn list_errors(source: &Source, _catalog: &Catalog) -> Result<Listing, ImportError> {
    let copy = Source::new(
        source.path.clone(),
        source.name.clone(),
        source.text.to_string(),
    );
    let blocks = read_blocks(copy)?;
    let mut contents = read_page(&blocks);
    draft_envelope(&blocks, &mut contents);
    let mut listing = Listing::default();
    for entry in contents.entries {
        let lines = source.text.split_inclusive('\n');
        let line_start: usize = lines.take(entry.line - 1).map(str::len).sum();
        let start = line_start + source.text[line_start..].find(&entry.slug).unwrap_or(0);
        let span = start..start + entry.slug.len();
        let mut statuses = None;
        if entry.error.has_status() {
            let value = StatedStatuses::Each(entry.error.statuses);
            statuses = Some(Stated {
                value,
                span: span.clone(),
            });
        }
        listing.errors.push(ListedError {
            statuses,
            retryable: entry.error.retryable.map(|value| Stated {
                value,
                span: span.clone(),
            }),
            slug: Stated {
                value: entry.slug,
                span,
            },
        });
    }
    Ok(listing)
}
