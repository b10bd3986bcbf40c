//! Works out which commit the user's revision means in each repository, and opens it once.
//!
//! In a submodule it means the commit that the submodule was at. In any other repository, git
//! resolves the name there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::explain::Explainer;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::{Entry, GitError, ObjectId, Repository, Revision, is_shallow_clone};
use crate::project::memo::remembered;

type Opened = Result<Arc<Revision>, InvalidDocuments>;

/// `None` if git can no longer give it.
type FormerSubmodule = Option<Arc<Revision>>;

pub struct Revisions<'a> {
    files: &'a Files,
    /// The revision, as the user wrote it.
    name: &'a str,
    explain: Explainer<'a>,
    /// By the top of the work tree.
    opened: Mutex<BTreeMap<PathBuf, Opened>>,
    /// By the folder that each was in.
    former_submodules: Mutex<BTreeMap<PathBuf, FormerSubmodule>>,
}

impl<'a> Revisions<'a> {
    pub fn new(files: &'a Files, name: &'a str) -> Self {
        Self {
            files,
            name,
            explain: Explainer::new(files, name),
            opened: Mutex::default(),
            former_submodules: Mutex::default(),
        }
    }

    /// The commit in which this repository's files are looked up.
    pub fn of(&self, repository: &Repository) -> Opened {
        remembered(&self.opened, &repository.top, || self.open(repository))
    }

    /// A submodule of `outer` that is not checked out, if git can still give its commit.
    pub fn of_former_submodule(&self, outer: &Revision, folder: &Path) -> Option<Arc<Revision>> {
        let mut known = self
            .former_submodules
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        known
            .entry(folder.to_owned())
            .or_insert_with(|| open_former_submodule(outer, folder))
            .clone()
    }

    fn open(&self, repository: &Repository) -> Opened {
        let Some(superproject) = self.superproject_of(repository) else {
            return self.open_by_name(repository);
        };
        let outer = match self.of(&superproject) {
            Ok(outer) => outer,
            // The name may be one of the superproject's that was not fetched.
            Err(failure) if is_shallow_clone(&superproject.git) => return Err(failure),
            // The name may be one of the submodule's own tags.
            Err(failure) => return self.open_by_name(repository).or(Err(failure)),
        };
        match outer.entry(&repository.top) {
            Some(Entry::Submodule(commit)) => self.open_submodule(repository, commit),
            // It was no submodule then, so any files that it had were the superproject's.
            _ => Ok(outer),
        }
    }

    fn open_by_name(&self, repository: &Repository) -> Opened {
        match Revision::open(repository.clone(), self.name) {
            Ok(revision) => Ok(Arc::new(revision)),
            Err(error) => Err(self.explain.failure_in(repository, &error)),
        }
    }

    fn open_submodule(&self, submodule: &Repository, commit: &ObjectId) -> Opened {
        match Revision::open(submodule.clone(), commit.as_str()) {
            Ok(revision) => Ok(Arc::new(revision)),
            Err(GitError::UnknownRevision | GitError::MissingObject) => {
                Err(self.explain.submodule_lacks_commit(submodule, commit))
            }
            Err(error) => Err(self.explain.failure_in(submodule, &error)),
        }
    }

    /// `None` for a clone that merely lies in another, and for the repository that errlint runs in.
    fn superproject_of(&self, repository: &Repository) -> Option<Repository> {
        if self.files.current_folder().starts_with(&repository.top) {
            return None;
        }
        let outer = Repository::holding(repository.top.parent()?)?;
        match outer.has_submodule(&repository.top) {
            Ok(false) => None,
            // If git cannot tell, opening the outer revision reports why.
            Ok(true) | Err(_) => Some(outer),
        }
    }
}

/// Whatever goes wrong, callers report the same: the submodule cannot be read.
fn open_former_submodule(outer: &Revision, folder: &Path) -> Option<Arc<Revision>> {
    let Some(Entry::Submodule(commit)) = outer.entry(folder) else {
        return None;
    };
    let Ok(Some(submodule)) = outer.repository.former_submodule(folder) else {
        return None;
    };
    let revision = Revision::open(submodule, commit.as_str()).ok()?;
    Some(Arc::new(revision))
}
