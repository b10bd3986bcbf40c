//! Reads the files that `init --from` names: error pages, source files and recordings.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::recorded::recorded_errors;
use crate::draft::document::Draft;
use crate::draft::import::{Hints, Imported, RecordedError, import_page, import_recording};
use crate::draft::listed::errors_in_listing;
use crate::model::catalog::{Slug, SlugCase};
use crate::model::listing::SlugPattern;
use crate::project::files::Files;
use crate::project::recognise::{is_lfs_pointer, lfs_pointer};
use crate::project::recordings::is_recording;
use crate::text::invalid::InvalidDocument;
use crate::text::source::{Encoding, Source};
use crate::text::words::{count, list, quote};

const USE_A_PATTERN: &str = "To read a file of any other form, pass `--pattern REGEX`.";

#[derive(Clone, Debug)]
pub struct WrittenPattern {
    pub written: String,
    pub pattern: SlugPattern,
}

#[derive(Clone, Copy)]
pub struct FromFiles<'r> {
    pub paths: &'r [PathBuf],
    /// For all but the recordings.
    pub pattern: Option<&'r WrittenPattern>,
    pub case: Option<&'r SlugCase>,
}

/// What the files say together.
#[derive(Default)]
pub struct Gathered {
    pub draft: Draft,
    /// Whether a page shows a body with a slug in it.
    pub has_envelope_from_page: bool,
    /// The files that could be sources, by their true paths, with the slugs that each lists.
    pub listed: IndexMap<PathBuf, FxHashSet<Slug>>,
    pub notes: Vec<String>,
}

/// The recordings count as one, so that an error gets every status that it was seen with.
#[derive(Default)]
struct Recordings<'r> {
    paths: Vec<&'r Path>,
    errors: Vec<RecordedError>,
}

/// Of two files that differ, the earlier wins. Recordings come last, and only fill in.
pub fn read_from_files(
    files: &Files,
    from: FromFiles<'_>,
    hints: &Hints,
) -> Result<Gathered, InvalidDocument> {
    let mut gathered = Gathered::default();
    let mut recordings = Recordings::default();
    for path in from.paths {
        let source = files.read_input(path)?;
        if is_lfs_pointer(&source) {
            return Err(lfs_pointer(&source));
        }
        if is_recording(&source) {
            let errors = recorded_errors(files, path, source, &mut gathered.notes)?;
            recordings.paths.push(path);
            recordings.errors.extend(errors);
            continue;
        }
        let imported = read_listing(files, &source, from, hints)?;
        let slugs = imported.draft.errors.keys().cloned().collect();
        gathered.listed.insert(source.path.clone(), slugs);
        let shows_envelope = imported.shows_envelope;
        gathered.add(imported, &source.name);
        gathered.has_envelope_from_page |= shows_envelope;
    }
    gathered.add_recordings(files, &recordings, hints)?;
    Ok(gathered)
}

impl Gathered {
    /// The envelope is the first that a file shows, or else the first guess.
    fn add(&mut self, imported: Imported, file: &str) {
        let Imported {
            draft,
            shows_envelope,
            remarks,
        } = imported;
        self.notes.extend(remarks);
        let is_first_shown = shows_envelope && !self.has_envelope_from_page;
        if is_first_shown || self.draft.envelope.fields.is_empty() {
            self.draft.envelope = draft.envelope;
            self.draft.envelope_remarks = draft.envelope_remarks;
        }
        for advice in draft.advice {
            self.draft.add_advice(advice);
        }
        self.draft.remove_slug_format();
        for (slug, error) in draft.errors {
            let slug = self.draft.slug_in(slug.as_str());
            let known = self.draft.errors.entry(slug.clone()).or_default();
            let is_new = |status| !known.statuses.contains(status);
            if known.has_status() && error.statuses.iter().any(is_new) {
                self.notes.push(format!(
                    "{file} gives {} the status {}, but an earlier file gives it {}, which was kept",
                    quote(&slug),
                    list(&error.statuses, "and"),
                    list(&known.statuses, "and"),
                ));
            }
            known.complete_with(error);
        }
    }

    fn add_recordings(
        &mut self,
        files: &Files,
        recordings: &Recordings<'_>,
        hints: &Hints,
    ) -> Result<(), InvalidDocument> {
        let Some(first) = recordings.paths.first() else {
            return Ok(());
        };
        let name = list(recordings.paths.iter().map(|path| files.name(path)), "and");

        let mut hints = hints.clone();
        hints.add_slugs(self.draft.errors.keys().map(Slug::as_str));
        if self.has_envelope_from_page {
            hints.set_envelope(&self.draft.envelope);
        }
        let mut imported = import_recording(&recordings.errors, &hints);
        if imported.draft.errors.is_empty() {
            let responses = count(recordings.errors.len(), "error response");
            let message = format!("found no slug in the {responses} of {name}");
            let help = "Record responses from 400 to 599 with their JSON bodies.";
            return Err(files.invalid(first, message, help));
        }
        for (slug, error) in &mut imported.draft.errors {
            if !self.listed.is_empty() && !self.draft.errors.contains_key(slug) {
                error
                    .remarks
                    .push("recorded, but in none of the other files".to_owned());
            }
        }
        self.add(imported, &name);
        Ok(())
    }
}

fn read_listing(
    files: &Files,
    source: &Source,
    from: FromFiles<'_>,
    hints: &Hints,
) -> Result<Imported, InvalidDocument> {
    if let Some(pattern) = from.pattern {
        return read_with_pattern(files, source, &pattern.pattern, from.case);
    }
    let mut imported = import_page(source, hints).map_err(|error| {
        let mut invalid = InvalidDocument::from(error);
        invalid.help = format!("{} {USE_A_PATTERN}", invalid.help);
        invalid
    })?;
    if imported.draft.errors.is_empty() {
        let help = format!(
            "errlint looks for slugs, such as `not_found`, in a page's tables, lists, headings and \
             sample bodies. Statuses and messages are no slugs. {USE_A_PATTERN}"
        );
        return Err(files.invalid(
            &source.path,
            format!("found no errors in {}", source.name),
            help,
        ));
    }
    imported.remarks.extend(remark_on_encoding(source));
    Ok(imported)
}

fn read_with_pattern(
    files: &Files,
    source: &Source,
    pattern: &SlugPattern,
    case: Option<&SlugCase>,
) -> Result<Imported, InvalidDocument> {
    let declarations = pattern.read(source, case)?;
    let errors = errors_in_listing(&declarations.listing);
    if errors.is_empty() {
        let message = format!("the pattern finds no slug in {}", source.name);
        let help =
            "Correct the pattern. In a shell, write it in single quotes, which keep each `\\`.";
        return Err(files.invalid(&source.path, message, help));
    }
    let mut imported = Imported::without_envelope(errors);
    for value in declarations.unread {
        let line = source.position(value.offset).line;
        imported.remarks.push(format!(
            "{}:{line}: {}, so it was not used",
            source.name, value.message
        ));
    }
    Ok(imported)
}

/// A code page cannot be told from the bytes, and the page's texts go into the catalog.
fn remark_on_encoding(page: &Source) -> Option<String> {
    let consequence = if page.encoding == Encoding::Windows1252 {
        "was read as Windows-1252"
    } else if page.text.contains(char::REPLACEMENT_CHARACTER) {
        "some bytes were replaced"
    } else {
        return None;
    };
    Some(format!(
        "{} is not UTF-8, and {consequence}. If a text looks wrong, save the file as UTF-8.",
        page.name
    ))
}
