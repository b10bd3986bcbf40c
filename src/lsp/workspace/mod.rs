//! What the server knows: the open buffers, which spec uses which files, and the last findings.
//!
//! `changes` notes which files changed. `check_changes` then has `discover` find their spec sets,
//! and `check` check those again.

mod changes;
mod check;
mod discover;
mod file_kinds;
mod spec_set;

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::path::{Path, PathBuf};

use super::buffers::Buffers;
use crate::lint::finding::Finding;
use crate::project::{Files, has_spec_extension};
use file_kinds::{is_configuration, may_be_catalog};

pub use spec_set::SpecSet;

/// Its paths are true paths.
pub struct Workspace {
    pub buffers: Buffers,
    /// The folders that the editor has open.
    pub roots: Vec<PathBuf>,
    /// By the path of the set's catalog, or else of its only file.
    sets: BTreeMap<PathBuf, SpecSet>,
    /// The folders whose specs are all in `sets`.
    walked: BTreeSet<PathBuf>,
    /// The files that changed since the last check.
    changed: BTreeSet<PathBuf>,
    /// Whether a file came or went that may change which spec has which catalog.
    are_sets_stale: bool,
}

impl Workspace {
    pub fn new(files: Files) -> Self {
        Self {
            buffers: Buffers::new(files),
            roots: Vec::new(),
            sets: BTreeMap::new(),
            walked: BTreeSet::new(),
            changed: BTreeSet::new(),
            are_sets_stale: false,
        }
    }

    pub fn sets_using<'w>(&'w self, path: &'w Path) -> impl Iterator<Item = &'w SpecSet> {
        self.sets.values().filter(move |set| set.uses(path))
    }

    /// The findings of the sets that use an open file.
    pub fn findings_to_show(&self) -> impl Iterator<Item = &Finding> {
        self.sets
            .values()
            .filter(|set| set.uses_any(self.buffers.open_paths()))
            .flat_map(|set| &set.findings)
    }

    /// Checks what the changes since the last call affect. Returns the files that count as changed.
    pub fn check_changes(&mut self) -> Vec<PathBuf> {
        let mut changed = Vec::from_iter(mem::take(&mut self.changed));
        if changed.is_empty() {
            return changed;
        }
        let are_sets_stale = mem::take(&mut self.are_sets_stale);
        if are_sets_stale || changed.iter().any(|path| self.affects_all_sets(path)) {
            self.sets.clear();
            self.walked.clear();
            changed.extend(self.buffers.open_paths().cloned());
        }
        for path in &changed {
            self.discover_set_of(path);
        }
        for key in self.keys_of_sets_using(&changed) {
            self.check_set(&key);
        }
        changed
    }

    /// The settings and the baseline do, and so does a new catalog, which may take over any spec.
    fn affects_all_sets(&self, path: &Path) -> bool {
        if is_configuration(path) {
            return true;
        }
        has_spec_extension(path)
            && !self.is_used(path)
            && self.buffers.buffer(path).is_some_and(may_be_catalog)
    }

    fn keys_of_sets_using(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let mut keys = Vec::new();
        for (key, set) in &self.sets {
            if set.uses_any(paths) {
                keys.push(key.clone());
            }
        }
        keys
    }

    fn is_used(&self, path: &Path) -> bool {
        self.sets_using(path).next().is_some()
    }

    fn files(&self) -> &Files {
        self.buffers.files()
    }
}
