//! Drafts a catalog from specs and from other files.

use std::path::{Path, PathBuf};

use super::from_files::{FromFiles, Gathered, read_from_files};
use super::place::{default_path, drafted_sources};
use super::specs::{DraftEnvelope, add_specs_to_draft, find_specs};
use crate::draft::document::Draft;
use crate::draft::import::Hints;
use crate::lint::settings::Settings;
use crate::model::catalog::{FieldRole, Slug};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::project::files::Files;
use crate::text::syntax::Document;

pub struct InitRequest<'r> {
    /// Specs, or folders to search for them.
    pub paths: &'r [PathBuf],
    pub from: FromFiles<'r>,
    /// The catalog's file, if the user named it.
    pub catalog: Option<&'r Path>,
    pub settings: &'r Settings,
    pub roots: &'r [PathBuf],
}

pub struct NewCatalog {
    pub draft: Draft,
    /// Where it belongs. `None` if the user named no file, and git ignores every place for one.
    pub path: Option<PathBuf>,
    /// The specs that went into it.
    pub specs: Vec<Document>,
    pub notes: Vec<String>,
}

impl<'r> InitRequest<'r> {
    pub(super) fn loaders(&self, files: &'r Files) -> LoaderFactory<'r> {
        LoaderFactory {
            files,
            settings: self.settings,
            roots: self.roots,
        }
    }
}

/// Starts from the other files, if there are any, and adds what the specs say.
pub fn draft_catalog(
    files: &Files,
    request: &InitRequest<'_>,
) -> Result<NewCatalog, InvalidDocuments> {
    let mut specs = Vec::new();
    if request.from.paths.is_empty() || !request.paths.is_empty() {
        specs = find_specs(files, request.paths, request.settings)?;
    }
    let hints = hints_from(files, &specs, request)?;
    let Gathered {
        mut draft,
        has_envelope_from_page,
        listed,
        mut notes,
    } = read_from_files(files, request.from, &hints)?;

    if !specs.is_empty() {
        let has_slug_field = draft.envelope.path_of(FieldRole::Slug).is_some();
        let envelope = if has_envelope_from_page && has_slug_field {
            DraftEnvelope::Keep
        } else {
            DraftEnvelope::Infer
        };
        notes.extend(add_specs_to_draft(
            request.loaders(files),
            &specs,
            &mut draft,
            envelope,
        )?);
    }
    let path = match request.catalog {
        Some(path) => Some(path.to_owned()),
        None => default_path(files, &specs),
    };
    if let Some(path) = &path {
        draft.sources = drafted_sources(&listed, &files.true_path_of(path), request.from);
    }
    Ok(NewCatalog {
        draft,
        path,
        specs,
        notes,
    })
}

/// What the specs alone would draft helps to read the other files.
fn hints_from(
    files: &Files,
    specs: &[Document],
    request: &InitRequest<'_>,
) -> Result<Hints, InvalidDocuments> {
    let mut hints = Hints::default();
    if specs.is_empty() || request.from.paths.is_empty() {
        return Ok(hints);
    }
    let mut draft = Draft::default();
    add_specs_to_draft(
        request.loaders(files),
        specs,
        &mut draft,
        DraftEnvelope::Infer,
    )?;
    hints.set_envelope(&draft.envelope);
    hints.add_slugs(draft.errors.keys().map(Slug::as_str));
    Ok(hints)
}
