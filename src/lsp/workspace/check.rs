//! Runs the pipeline of `errlint check`, and keeps what it found in the spec sets.

use std::collections::BTreeSet;
use std::mem;
use std::path::{Path, PathBuf};

use super::Workspace;
use super::file_kinds::is_configuration;
use super::spec_set::SpecSet;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::project::{
    CatalogResult, CheckRequest, CheckRun, InvalidDocuments, MissingBaseline, SpecSummary, check,
    finish_check, load_baseline, load_settings, true_path,
};

/// Whether the files of a run are known to be all the specs of their catalog. Only then can a slug
/// be called unused.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coverage {
    Whole,
    MaybePartial,
}

impl Workspace {
    pub(super) fn check_set(&mut self, key: &Path) {
        let Some(mut set) = self.sets.remove(key) else {
            return;
        };
        set.forget_deleted_files(self.files());
        let mut run = match self.run_set(key, &set) {
            Ok(run) => run,
            Err(invalid) => {
                set.findings = invalid.into_findings();
                self.sets.insert(key.to_owned(), set);
                return;
            }
        };

        // A spec that could not be read when it was first seen moves to the set of its catalog.
        let lone_spec = run.specs.iter().find(|spec| spec.true_path == key);
        if let Some(catalog) = lone_spec.and_then(catalog_path).map(Path::to_owned) {
            self.add_specs_of(run);
            self.check_set(&catalog);
            return;
        }

        set.findings = mem::take(&mut run.outcome.findings);
        if let Some(catalog) = run.catalog_at(key) {
            set.catalog = Some(catalog.clone());
            set.source_files.clear();
        }
        self.sets.insert(key.to_owned(), set);
        self.add_specs_of(run);
    }

    fn run_set(&self, key: &Path, set: &SpecSet) -> Result<CheckRun, InvalidDocuments> {
        let folder = set.first_spec().unwrap_or(key).parent().unwrap_or(key);
        let paths = set.inputs.iter().filter(|path| !is_configuration(path));
        let paths: Vec<PathBuf> = paths.cloned().collect();
        if paths.is_empty() {
            // There is nothing to check but the settings themselves.
            load_settings(self.files(), None, folder)?;
            return Ok(CheckRun::default());
        }
        let coverage = if self.walked.iter().any(|root| key.starts_with(root)) {
            Coverage::Whole
        } else {
            Coverage::MaybePartial
        };
        self.run(paths, folder, coverage)
    }

    /// Checks files or folders. It fails only if the settings or the baseline are invalid.
    pub(super) fn run(
        &self,
        paths: Vec<PathBuf>,
        settings_folder: &Path,
        coverage: Coverage,
    ) -> Result<CheckRun, InvalidDocuments> {
        let files = self.files();
        let settings = self.nearest_settings(settings_folder)?;
        let request = CheckRequest {
            paths,
            baseline: load_baseline(files, None, &settings, MissingBaseline::StartEmpty)?,
            selection: Selection {
                levels: settings.levels.clone(),
                ..Selection::default()
            },
            settings,
            covers_whole_apis: coverage == Coverage::Whole,
            wants_mentions: true,
            ..CheckRequest::default()
        };
        let mut run = check(files, &request);
        finish_check(files, &request, &mut run);
        Ok(run)
    }

    /// Without a settings file, the root takes the place of the current folder, which means
    /// nothing to an editor. So that is where the baseline is looked for.
    fn nearest_settings(&self, folder: &Path) -> Result<Settings, InvalidDocuments> {
        let settings = load_settings(self.files(), None, folder)?;
        if settings.document.is_some() {
            return Ok(settings);
        }
        let root = self.roots.iter().find(|root| folder.starts_with(root));
        let root = root.map_or(folder, PathBuf::as_path);
        Ok(Settings::without_file(root.to_owned()))
    }

    /// Puts each spec and source of a run into the set of its catalog.
    pub(super) fn add_specs_of(&mut self, mut run: CheckRun) {
        for (key, result) in &run.catalogs {
            self.note_bases(key, result);
        }
        for (key, source_files) in mem::take(&mut run.source_files) {
            let set = self.sets.entry(key.clone()).or_default();
            set.catalog = run.catalog_at(&key).cloned();
            set.source_files = source_files;
            set.inputs.insert(key);
        }
        for blocked in run.blocked_specs {
            let set = self.sets.entry(blocked.catalog.clone()).or_default();
            set.inputs.insert(true_path(&blocked.path));
            set.inputs.insert(blocked.catalog);
        }
        for spec in run.specs {
            let key = catalog_path(&spec).unwrap_or(&spec.true_path).to_owned();
            let set = self.sets.entry(key.clone()).or_default();
            set.inputs.insert(key);
            set.inputs.insert(spec.true_path.clone());
            set.catalog = spec.catalog.clone();
            set.specs.insert(spec.true_path.clone(), spec);
        }
    }

    fn note_bases(&mut self, key: &Path, result: &CatalogResult) {
        let mut bases = BTreeSet::new();
        match result {
            Ok(catalog) => bases.extend(catalog.base_paths().map(Path::to_owned)),
            Err(invalid) => {
                for mistake in invalid.clone() {
                    let name = Path::new(&*mistake.location.file);
                    bases.insert(self.files().true_path_of(name));
                }
            }
        }
        let set = self.sets.entry(key.to_owned()).or_default();
        set.inputs.insert(key.to_owned());
        set.bases = bases;
    }
}

/// `None` if the spec has no catalog file.
fn catalog_path(spec: &SpecSummary) -> Option<&Path> {
    spec.catalog.as_deref()?.path()
}
