//! What every step of `--against REV` needs to know.

use std::path::Path;
use std::sync::Arc;

use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::project::against::history::{History, Lookup, OldCatalog, OldFile, RevisionLoader};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::project::files::{Files, parse};
use crate::project::git::Repository;
use crate::project::paths::true_path;
use crate::project::recognise::catalog_document_in;
use crate::project::run::{CheckRequest, CheckRun, Selections};
use crate::text::source::Source;

pub struct Context<'a> {
    pub files: &'a Files,
    pub history: &'a History<'a>,
    pub request: &'a CheckRequest,
    pub run: &'a CheckRun,
    pub selections: Selections<'a>,
    /// The run's settings at the revision. `None` if there were none, or they were invalid.
    pub old_settings: Option<Settings>,
}

impl<'a> Context<'a> {
    pub fn new(
        history: &'a History<'a>,
        request: &'a CheckRequest,
        run: &'a CheckRun,
    ) -> Result<Self, InvalidDocuments> {
        let old_settings = read_old_settings(history, &request.settings)?;
        // One failure says this better than one for each contract.
        if !has_any_repository(history.files, run) {
            return Err(history.explain.no_repository());
        }
        Ok(Self {
            files: history.files,
            history,
            request,
            run,
            selections: Selections::of(request, run),
            old_settings,
        })
    }

    /// The revision, as the user wrote it.
    pub fn revision(&self) -> &'a str {
        self.history.name
    }

    pub fn loaders(&self) -> LoaderFactory<'a> {
        self.request.loaders(self.files)
    }

    /// The catalog that a file of the revision was. `None` for an invalid one too.
    pub fn catalog_in(&self, old: &Source) -> Option<Arc<Catalog>> {
        let document = catalog_document_in(old)?;
        let read = OldCatalog::read(self.history, self.loaders(), document).ok()?;
        Some(read.catalog)
    }

    /// The loader for the references of an older spec.
    pub fn loader_for(&self, spec: &OldFile) -> RevisionLoader<'a> {
        RevisionLoader::new(self.history, &spec.path, self.loaders())
    }
}

fn read_old_settings(
    history: &History<'_>,
    settings: &Settings,
) -> Result<Option<Settings>, InvalidDocuments> {
    let Some(document) = &settings.document else {
        return Ok(None);
    };
    let path = &document.source.path;
    let source = match history.look_up(path)? {
        Lookup::Found(file) => history.read(&file)?,
        Lookup::New => return Ok(None),
        // Git has no version of them, so today's are the best guess.
        Lookup::Ignored | Lookup::OutsideGit(_) => history.files.read_input(path)?,
    };
    // Settings that were invalid cannot be corrected now, and must not fail the run.
    let Ok(document) = parse(source) else {
        return Ok(None);
    };
    Ok(Settings::read(document, &true_path).ok())
}

fn has_any_repository(files: &Files, run: &CheckRun) -> bool {
    let is_in_git = |path: &Path| Repository::holding(&true_path(path)).is_some();
    run.contract_paths().any(|path| is_in_git(path)) || is_in_git(files.current_folder())
}
