//! Loads the files that an older spec refers to, as they were at its revision.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::lookup::{History, Lookup};
use crate::model::resolve::{LoadError, Loader};
use crate::project::against::failures;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::{DiskLoader, LoaderFactory};
use crate::project::files::Files;
use crate::project::git::Repository;
use crate::text::invalid::InvalidDocument;
use crate::text::source::Source;

pub struct RevisionLoader<'a> {
    history: &'a History<'a>,
    /// Says where references may lead, and reads what lies outside git.
    disk: DiskLoader<'a>,
    /// The top of the spec's work tree.
    top: Option<PathBuf>,
    reads_ignored_files: bool,
    gaps: Mutex<Gaps>,
}

/// What the revision could not give. The resolver sees only a broken reference, so the reasons are
/// kept here.
#[derive(Default)]
pub struct Gaps {
    pub failures: Vec<InvalidDocument>,
    /// Files that git ignores.
    ignored: BTreeSet<PathBuf>,
    /// Files outside the repository, which were read as they are today.
    pub from_disk: BTreeSet<PathBuf>,
}

impl Gaps {
    pub fn merge(&mut self, other: Self) {
        self.failures.extend(other.failures);
        self.ignored.extend(other.ignored);
        self.from_disk.extend(other.from_disk);
    }

    /// Makes a failure of each file that git ignores.
    pub fn fail_on_ignored(&mut self, files: &Files) {
        for path in &self.ignored {
            self.failures.extend(failures::ignored_by_git(files, path));
        }
    }
}

impl<'a> RevisionLoader<'a> {
    pub fn new(history: &'a History<'a>, spec: &Path, loaders: LoaderFactory<'a>) -> Self {
        Self {
            history,
            disk: loaders.for_spec(spec, None),
            top: Repository::holding(spec).map(|repository| repository.top),
            reads_ignored_files: false,
            gaps: Mutex::default(),
        }
    }

    /// A file that git ignores is then read as it is today, like one outside the repository.
    pub fn reading_ignored_files(mut self) -> Self {
        self.reads_ignored_files = true;
        self
    }

    pub fn into_gaps(self) -> Gaps {
        self.gaps
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn gaps(&self) -> MutexGuard<'_, Gaps> {
        self.gaps.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns what the resolver is told in place of the failure.
    fn record_failure(&self, failure: InvalidDocuments) -> LoadError {
        self.gaps().failures.extend(failure);
        LoadError::Unreadable("git could not give it".to_owned())
    }

    fn locate_on_disk(&self, path: &Path) -> Result<PathBuf, LoadError> {
        let found = self.disk.locate(path)?;
        self.gaps().from_disk.insert(found.clone());
        Ok(found)
    }

    fn is_outside_work_tree(&self, path: &Path) -> bool {
        self.top.as_ref().is_some_and(|top| !path.starts_with(top))
    }
}

impl Loader for RevisionLoader<'_> {
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError> {
        // The disk's loader refuses it, unless a link leads from there to an allowed place.
        if !self.disk.allows(path) {
            return self.locate_on_disk(path);
        }
        match self.history.look_up(path) {
            Ok(Lookup::Found(file)) if self.disk.allows(&file.path) => Ok(file.path),
            Ok(Lookup::Found(_)) => Err(LoadError::Forbidden),
            Ok(Lookup::New) => Err(LoadError::Missing),
            Ok(Lookup::Ignored) if self.reads_ignored_files => self.locate_on_disk(path),
            Ok(Lookup::Ignored) => {
                self.gaps().ignored.insert(path.to_owned());
                Err(LoadError::Missing)
            }
            Ok(Lookup::OutsideGit(outside)) => self.locate_on_disk(&outside),
            // A clone beside this one need not know this one's revisions.
            Err(_) if self.is_outside_work_tree(path) => self.locate_on_disk(path),
            Err(failure) => Err(self.record_failure(failure)),
        }
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        if self.gaps().from_disk.contains(path) {
            return self.disk.load(path);
        }
        let record = |failure| self.record_failure(failure);
        let Lookup::Found(file) = self.history.look_up(path).map_err(record)? else {
            return Err(LoadError::Missing);
        };
        self.history.read(&file).map_err(record)
    }
}
