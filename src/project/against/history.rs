//! What each file was at one revision, whichever repository holds it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::remedies::Remedies;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::{Entry, GitError, ObjectId, Repository, Revision};
use crate::project::memo::remembered;
use crate::project::paths::true_path;
use crate::text::source::{Source, normalize};
use crate::text::words::quote;

const MOST_LINKS: usize = 40;

pub struct History<'w> {
    pub files: &'w Files,
    /// As the user wrote it.
    pub name: String,
    /// By the top of the work tree.
    revisions: Mutex<BTreeMap<PathBuf, Result<Arc<Revision>, InvalidDocuments>>>,
    /// By the folder that each was in.
    former_submodules: Mutex<BTreeMap<PathBuf, Option<Arc<Revision>>>>,
}

#[derive(Clone)]
pub struct OldFile {
    revision: Arc<Revision>,
    /// Where it would be in the work tree, past any links.
    pub path: PathBuf,
    blob: ObjectId,
}

pub enum Lookup {
    Found(OldFile),
    /// The revision lacks it, and git would track it.
    New,
    Ignored,
    /// With the path that lies in no work tree.
    OutsideGit(PathBuf),
}

enum Step {
    Done(Lookup),
    FollowLink(PathBuf),
}

impl<'w> History<'w> {
    pub fn new(files: &'w Files, name: &str) -> Result<Self, InvalidDocuments> {
        if name.starts_with('-') || name.is_empty() || name.contains(char::is_control) {
            let help = "Name a branch, a tag or a commit. None starts with `-`.";
            return Err(files
                .invalid(
                    files.current_folder(),
                    format!("{} is not a revision", quote(name)),
                    help,
                )
                .into());
        }
        Ok(Self {
            files,
            name: name.to_owned(),
            revisions: Mutex::default(),
            former_submodules: Mutex::default(),
        })
    }

    pub fn remedies(&self) -> Remedies<'_> {
        Remedies {
            files: self.files,
            name: &self.name,
        }
    }

    /// A link on the way may have led elsewhere at the revision, so the name is tried before the true path.
    pub fn look_up(&self, named: &Path) -> Result<Lookup, InvalidDocuments> {
        let by_name = self.look_in_tree(named)?;
        let path = true_path(named);
        let lookup = match by_name {
            Lookup::Found(_) => by_name,
            _ if path != named => self.look_in_tree(&path)?,
            _ => by_name,
        };
        if matches!(lookup, Lookup::New)
            && path.exists()
            && let Some(repository) = Repository::holding(&path)
            && repository
                .ignores(&path)
                .map_err(|error| self.remedies().explain(&error, &repository))?
        {
            return Ok(Lookup::Ignored);
        }
        Ok(lookup)
    }

    fn look_in_tree(&self, path: &Path) -> Result<Lookup, InvalidDocuments> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            match self.step(&path)? {
                Step::Done(lookup) => return Ok(lookup),
                Step::FollowLink(next) => path = next,
            }
        }
        let message = format!(
            "cannot read {} at {}: its links go round in a circle",
            self.files.name(&path),
            self.name
        );
        Err(self
            .files
            .invalid(&path, message, "Compare with another revision.")
            .into())
    }

    fn step(&self, path: &Path) -> Result<Step, InvalidDocuments> {
        let Some(repository) = Repository::holding(path) else {
            return Ok(Step::Done(Lookup::OutsideGit(path.to_owned())));
        };
        self.step_in(&self.revision_of(&repository)?, path)
    }

    fn step_in(&self, revision: &Arc<Revision>, path: &Path) -> Result<Step, InvalidDocuments> {
        // A tree lists files only, so at most one of a path's ancestors is in it.
        let mut inside = path
            .ancestors()
            .take_while(|above| *above != revision.repository.top);
        let Some((place, entry)) = inside.find_map(|above| Some((above, revision.entry(above)?)))
        else {
            return Ok(Step::Done(Lookup::New));
        };
        match entry {
            Entry::File(blob) if place == path => Ok(Step::Done(Lookup::Found(OldFile {
                path: path.to_owned(),
                blob: blob.clone(),
                revision: revision.clone(),
            }))),
            Entry::File(_) => Ok(Step::Done(Lookup::New)),
            Entry::Link(blob) => {
                let target = revision
                    .blob(blob)
                    .map_err(|error| self.remedies().cannot_read(place, &error, revision))?;
                let target = place.with_file_name(&*String::from_utf8_lossy(&target));
                Ok(Step::FollowLink(normalize(
                    &target.join(path.strip_prefix(place).unwrap_or(path)),
                )))
            }
            Entry::Submodule(_) => match self.former_submodule(revision, place) {
                Some(submodule) => self.step_in(&submodule, path),
                None => {
                    let folder = self.files.name(place);
                    let message = format!(
                        "cannot read the submodule {folder} at {}: it is not checked out",
                        self.name
                    );
                    let help = "Run `git submodule update --init --recursive`. If it is no longer a submodule, leave \
                        `--against` out for this one change.";
                    Err(self.files.invalid(place, message, help).into())
                }
            },
        }
    }

    /// A submodule of `revision` that is not checked out, if git still has its commit.
    pub fn former_submodule(&self, revision: &Revision, folder: &Path) -> Option<Arc<Revision>> {
        let mut known = self
            .former_submodules
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let open = || {
            let Entry::Submodule(commit) = revision.entry(folder)? else {
                return None;
            };
            Revision::open(
                revision.repository.former_submodule(folder)?,
                &commit.to_string(),
            )
            .ok()
            .map(Arc::new)
        };
        known.entry(folder.to_owned()).or_insert_with(open).clone()
    }

    pub fn read(&self, file: &OldFile) -> Result<Source, InvalidDocuments> {
        let OldFile {
            revision,
            path,
            blob,
        } = file;
        let bytes = revision
            .content(path, blob)
            .map_err(|error| self.remedies().cannot_read(path, &error, revision))?;
        Ok(Source::from_bytes(
            path.clone(),
            format!("{}:{}", self.name, self.files.name(path)).into(),
            bytes,
        ))
    }

    /// The tree in which this repository's files are looked up.
    pub fn revision_of(&self, repository: &Repository) -> Result<Arc<Revision>, InvalidDocuments> {
        remembered(&self.revisions, &repository.top, || self.open(repository))
    }

    /// The name means a commit of the repository that errlint runs in, and that commit says where its submodules were.
    fn open(&self, repository: &Repository) -> Result<Arc<Revision>, InvalidDocuments> {
        let by_name = || match Revision::open(repository.clone(), &self.name) {
            Ok(revision) => Ok(Arc::new(revision)),
            Err(error) => Err(self.remedies().explain(&error, repository)),
        };
        let Some(outer) = self.superproject_of(repository) else {
            return by_name();
        };
        let outer_revision = match self.revision_of(&outer) {
            Ok(revision) => revision,
            // The name may be one of the submodule's own tags.
            Err(failure) if !outer.is_shallow() => return by_name().map_err(|_| failure),
            Err(failure) => return Err(failure),
        };
        let Some(Entry::Submodule(commit)) = outer_revision.entry(&repository.top) else {
            return Ok(outer_revision);
        };
        match Revision::open(repository.clone(), &commit.to_string()) {
            Ok(revision) => Ok(Arc::new(revision)),
            Err(GitError::UnknownRevision | GitError::MissingObject) => {
                let folder = self.files.name(&repository.top);
                let message = format!(
                    "the submodule {folder} lacks the commit that it was at in {}",
                    self.name
                );
                let help = format!(
                    "Run `{} fetch origin {commit}`.",
                    self.remedies().git_in(repository)
                );
                Err(self.files.invalid(&repository.top, message, help).into())
            }
            Err(error) => Err(self.remedies().explain(&error, repository)),
        }
    }

    /// `None` for a clone that merely lies in another one, and for the repository that errlint runs in.
    fn superproject_of(&self, repository: &Repository) -> Option<Repository> {
        if self.files.current_folder().starts_with(&repository.top) {
            return None;
        }
        let outer = Repository::holding(repository.top.parent()?)?;
        // If git cannot tell, opening the outer revision reports why.
        outer
            .has_submodule(&repository.top)
            .unwrap_or(true)
            .then_some(outer)
    }
}
