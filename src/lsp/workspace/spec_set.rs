//! The specs that are checked together.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::lint::check::SlugMention;
use crate::lint::finding::Finding;
use crate::lint::fix::Fix;
use crate::model::catalog::{Catalog, FileGlob};
use crate::project::{CheckRequest, Files, SpecSummary, is_safe_fix, load_settings};

/// The specs that share a catalog, or one spec that has none.
///
/// `specs` and `catalog` are from the last check that could read them, so hover and completion
/// still work on half-typed text.
#[derive(Default)]
pub struct SpecSet {
    pub(super) specs: BTreeMap<PathBuf, SpecSummary>,
    pub catalog: Option<Arc<Catalog>>,
    pub findings: Vec<Finding>,
    /// The files that a check starts from: the specs and the catalog, readable or not.
    pub(super) inputs: BTreeSet<PathBuf>,
    /// The files of the catalog's `sources`.
    pub(super) source_files: BTreeSet<PathBuf>,
    /// The files that the catalog extends. If it is invalid, those that have the mistakes.
    pub(super) bases: BTreeSet<PathBuf>,
}

impl SpecSet {
    /// Every place where one of the specs names a slug.
    pub fn mentions(&self) -> impl Iterator<Item = &SlugMention> {
        self.specs.values().flat_map(|spec| &spec.mentions)
    }

    /// Whether a fix leaves alone the requests and the successes of every spec that it affects.
    pub fn is_safe(&self, fix: &Fix, files: &Files) -> bool {
        let Some(folder) = self.first_spec().and_then(Path::parent) else {
            return false;
        };
        let Ok(settings) = load_settings(files, None, folder) else {
            return false;
        };
        let request = CheckRequest {
            paths: self.specs.keys().cloned().collect(),
            settings,
            ..CheckRequest::default()
        };
        is_safe_fix(files, &request, &Vec::from_iter(self.specs.values()), fix)
    }

    /// Whether the file is one of its generated specs, or a file that such a spec refers to.
    pub fn has_generated(&self, file: &Path, files: &Files) -> bool {
        let Some(folder) = self.first_spec().and_then(Path::parent) else {
            return false;
        };
        // Invalid settings have a diagnostic of their own.
        let Ok(settings) = load_settings(files, None, folder) else {
            return false;
        };
        self.specs.values().any(|spec| {
            let uses_file = spec.true_path == file || spec.files.iter().any(|used| used == file);
            uses_file && settings.is_generated(&[&spec.path, &spec.true_path])
        })
    }

    /// The set is checked with the settings that are nearest to this spec.
    pub(super) fn first_spec(&self) -> Option<&Path> {
        self.specs.keys().next().map(PathBuf::as_path)
    }

    pub(super) fn uses(&self, path: &Path) -> bool {
        self.inputs.contains(path)
            || self.source_files.contains(path)
            || self.bases.contains(path)
            || self.dependencies().any(|file| file == path)
            || self.has_source(|glob, folder| glob.matches(path, folder))
    }

    /// Whether a folder that came or went may hold one of the catalog's sources.
    pub(super) fn may_have_source_in(&self, other: &Path) -> bool {
        self.has_source(|glob, folder| glob.reaches_into(other, folder))
    }

    /// `test` also gets the catalog's folder. A glob stands for files that no check has read yet, too.
    fn has_source(&self, test: impl Fn(&FileGlob, &Path) -> bool) -> bool {
        let Some(catalog) = &self.catalog else {
            return false;
        };
        let Some(folder) = catalog.path().and_then(Path::parent) else {
            return false;
        };
        let mut globs = catalog.sources.iter().flat_map(|entry| &entry.files);
        globs.any(|glob| test(&glob.value, folder))
    }

    pub(super) fn uses_any<'p>(&self, paths: impl IntoIterator<Item = &'p PathBuf>) -> bool {
        paths.into_iter().any(|path| self.uses(path))
    }

    pub(super) fn used_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.inputs
            .iter()
            .chain(&self.source_files)
            .chain(&self.bases)
            .chain(self.dependencies())
    }

    pub(super) fn forget_deleted_files(&mut self, files: &Files) {
        self.inputs.retain(|path| files.is_file(path));
        self.specs.retain(|path, _| self.inputs.contains(path));
    }

    /// Every path that the check of a spec depended on.
    fn dependencies(&self) -> impl Iterator<Item = &PathBuf> {
        self.specs.values().flat_map(|spec| &spec.files)
    }
}
