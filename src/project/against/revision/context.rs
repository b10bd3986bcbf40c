//! What every step of `--against REV` needs to know.

use std::path::Path;
use std::sync::Arc;

use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::project::against::history::{
    History, OldCatalog, OldFile, RevisionLoader, read_old_settings,
};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::project::files::Files;
use crate::project::git::Repository;
use crate::project::paths::true_path;
use crate::project::recognise::catalog_document_in;
use crate::project::run::{CheckRequest, CheckRun, Selections};
use crate::text::source::Source;
use crate::text::syntax::Document;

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
        Some(self.read_catalog(document).ok()?.catalog)
    }

    pub fn read_catalog(&self, old: Document) -> Result<OldCatalog, InvalidDocuments> {
        OldCatalog::read(
            self.history,
            self.loaders(),
            self.old_settings.as_ref(),
            old,
        )
    }

    /// The loader for the references of an older spec.
    pub fn loader_for(&self, spec: &OldFile) -> RevisionLoader<'a> {
        RevisionLoader::new(self.history, &spec.path, self.loaders())
    }
}

fn has_any_repository(files: &Files, run: &CheckRun) -> bool {
    let is_in_git = |path: &Path| Repository::holding(&true_path(path)).is_some();
    run.contract_paths().any(|path| is_in_git(path)) || is_in_git(files.current_folder())
}
