//! Loads the files of an older spec from its revision.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::history::{History, Lookup};
use crate::lint::settings::Settings;
use crate::model::resolve::{LoadError, Loader};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::{DiskLoader, fence};
use crate::project::git::Repository;
use crate::text::invalid::InvalidDocument;
use crate::text::source::Source;

pub struct AtRevision<'h> {
    history: &'h History<'h>,
    fence: DiskLoader<'h>,
    /// The top of the spec's work tree.
    home: Option<PathBuf>,
    gaps: Mutex<Gaps>,
}

/// What the revision could not give. To the resolver it is only a broken reference, which would hide it.
#[derive(Default)]
pub struct Gaps {
    pub failures: Vec<InvalidDocument>,
    pub ignored: BTreeSet<PathBuf>,
    /// Files outside the repository, which were read as they are today.
    pub from_disk: BTreeSet<PathBuf>,
}

impl Gaps {
    pub fn merge(&mut self, other: Self) {
        self.failures.extend(other.failures);
        self.ignored.extend(other.ignored);
        self.from_disk.extend(other.from_disk);
    }
}

impl<'h> AtRevision<'h> {
    pub fn new(
        history: &'h History<'h>,
        spec: &Path,
        settings: &Settings,
        roots: &[PathBuf],
    ) -> Self {
        let fence = fence(history.files, spec, None, settings, roots);
        let home = Repository::holding(spec).map(|repository| repository.top);
        Self {
            history,
            fence,
            home,
            gaps: Mutex::default(),
        }
    }

    pub fn into_gaps(self) -> Gaps {
        self.gaps
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn gaps(&self) -> std::sync::MutexGuard<'_, Gaps> {
        self.gaps.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn failed(&self, failure: InvalidDocuments) -> LoadError {
        self.gaps().failures.extend(failure);
        LoadError::Unreadable("git could not give it".to_owned())
    }

    fn locate_on_disk(&self, path: &Path) -> Result<PathBuf, LoadError> {
        let found = self.fence.locate(path)?;
        self.gaps().from_disk.insert(found.clone());
        Ok(found)
    }
}

impl Loader for AtRevision<'_> {
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError> {
        if !self.fence.allows(path) {
            return self.locate_on_disk(path);
        }
        match self.history.look_up(path) {
            Ok(Lookup::Found(file)) if self.fence.allows(&file.path) => Ok(file.path),
            Ok(Lookup::Found(_)) => Err(LoadError::Forbidden),
            Ok(Lookup::New) => Err(LoadError::Missing),
            Ok(Lookup::Ignored) => {
                self.gaps().ignored.insert(path.to_owned());
                Err(LoadError::Missing)
            }
            Ok(Lookup::OutsideGit(outside)) => self.locate_on_disk(&outside),
            // A clone beside this one need not know this one's revisions.
            Err(_)
                if self
                    .home
                    .as_ref()
                    .is_some_and(|home| !path.starts_with(home)) =>
            {
                self.locate_on_disk(path)
            }
            Err(failure) => Err(self.failed(failure)),
        }
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        if self.gaps().from_disk.contains(path) {
            return self.fence.load(path);
        }
        match self.history.look_up(path) {
            Ok(Lookup::Found(file)) => self
                .history
                .read(&file)
                .map_err(|failure| self.failed(failure)),
            Ok(_) => Err(LoadError::Missing),
            Err(failure) => Err(self.failed(failure)),
        }
    }
}
