//! What each file was at one revision, whichever repository holds it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::source::{Source, TOO_LARGE, normalize};
use crate::words::{quote, shell_word};
use crate::workspace::git::{Entry, GitError, ObjectId, Repository, Revision};
use crate::workspace::{Failure, Workspace, true_path};

const MOST_LINKS: usize = 40;

pub struct History<'w> {
    pub workspace: &'w Workspace,
    /// As the user wrote it.
    pub name: String,
    /// By the top of the work tree.
    revisions: Mutex<BTreeMap<PathBuf, Result<Arc<Revision>, Failure>>>,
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
    pub fn new(workspace: &'w Workspace, name: &str) -> Result<Self, Failure> {
        if name.starts_with('-') || name.is_empty() || name.contains(char::is_control) {
            let help = "Name a branch, a tag or a commit. None starts with `-`.";
            return Err(workspace.fail(&workspace.folder, format!("{} is not a revision", quote(name)), help));
        }
        Ok(Self { workspace, name: name.to_owned(), revisions: Mutex::default(), former_submodules: Mutex::default() })
    }

    /// A link on the way may have led elsewhere at the revision, so the name is tried before the true path.
    pub fn look_up(&self, named: &Path) -> Result<Lookup, Failure> {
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
            && repository.ignores(&path).map_err(|error| self.explain(&error, &repository))?
        {
            return Ok(Lookup::Ignored);
        }
        Ok(lookup)
    }

    fn look_in_tree(&self, path: &Path) -> Result<Lookup, Failure> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            match self.step(&path)? {
                Step::Done(lookup) => return Ok(lookup),
                Step::FollowLink(next) => path = next,
            }
        }
        let message =
            format!("cannot read {} at {}: its links go round in a circle", self.workspace.name(&path), self.name);
        Err(self.workspace.fail(&path, message, "Compare with another revision."))
    }

    fn step(&self, path: &Path) -> Result<Step, Failure> {
        let Some(repository) = Repository::holding(path) else {
            return Ok(Step::Done(Lookup::OutsideGit(path.to_owned())));
        };
        self.step_in(&self.revision_of(&repository)?, path)
    }

    fn step_in(&self, revision: &Arc<Revision>, path: &Path) -> Result<Step, Failure> {
        // A tree lists files only, so at most one of a path's ancestors is in it.
        let mut inside = path.ancestors().take_while(|above| *above != revision.repository.top);
        let Some((place, entry)) = inside.find_map(|above| Some((above, revision.entry(above)?))) else {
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
                let target = revision.blob(blob).map_err(|error| self.cannot_read(place, &error, revision))?;
                let target = place.with_file_name(&*String::from_utf8_lossy(&target));
                Ok(Step::FollowLink(normalize(&target.join(path.strip_prefix(place).unwrap_or(path)))))
            }
            Entry::Submodule(_) => match self.former_submodule(revision, place) {
                Some(submodule) => self.step_in(&submodule, path),
                None => {
                    let folder = self.workspace.name(place);
                    let message = format!("cannot read the submodule {folder} at {}: it is not checked out", self.name);
                    let help = "Run `git submodule update --init --recursive`. If it is no longer a submodule, leave \
                        `--against` out for this one change.";
                    Err(self.workspace.fail(place, message, help))
                }
            },
        }
    }

    /// A submodule of `revision` that is not checked out, if git still has its commit.
    pub fn former_submodule(&self, revision: &Revision, folder: &Path) -> Option<Arc<Revision>> {
        let mut known = self.former_submodules.lock().unwrap_or_else(PoisonError::into_inner);
        let open = || {
            let Entry::Submodule(commit) = revision.entry(folder)? else { return None };
            Revision::open(revision.repository.former_submodule(folder)?, &commit.to_string()).ok().map(Arc::new)
        };
        known.entry(folder.to_owned()).or_insert_with(open).clone()
    }

    pub fn read(&self, file: &OldFile) -> Result<Source, Failure> {
        let OldFile { revision, path, blob } = file;
        let bytes = revision.content(path, blob).map_err(|error| self.cannot_read(path, &error, revision))?;
        Ok(Source::from_bytes(path.clone(), format!("{}:{}", self.name, self.workspace.name(path)).into(), bytes))
    }

    /// A file that was broken at the revision cannot be corrected, so the usual help would mislead.
    pub fn in_the_past(&self, mut failure: Failure) -> Failure {
        for finding in &mut failure {
            finding.help = format!(
                "It was invalid at {}, so there is nothing to compare with. Leave `--against` out for the change that mends it.",
                self.name
            );
        }
        failure
    }

    /// The tree in which this repository's files are looked up.
    pub fn revision_of(&self, repository: &Repository) -> Result<Arc<Revision>, Failure> {
        let revisions = || self.revisions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = revisions().get(&repository.top) {
            return known.clone();
        }
        let opened = self.open(repository);
        revisions().entry(repository.top.clone()).or_insert(opened).clone()
    }

    /// The name means a commit of the repository that errlint runs in, and that commit says where its submodules were.
    fn open(&self, repository: &Repository) -> Result<Arc<Revision>, Failure> {
        let by_name = || match Revision::open(repository.clone(), &self.name) {
            Ok(revision) => Ok(Arc::new(revision)),
            Err(error) => Err(self.explain(&error, repository)),
        };
        let Some(outer) = self.superproject_of(repository) else { return by_name() };
        let outer_revision = match self.revision_of(&outer) {
            Ok(revision) => revision,
            // The name may be one of the submodule's own tags.
            Err(failure) if !outer.is_shallow() => return by_name().map_err(|_| failure),
            Err(failure) => return Err(failure),
        };
        let Some(Entry::Submodule(commit)) = outer_revision.entry(&repository.top) else { return Ok(outer_revision) };
        match Revision::open(repository.clone(), &commit.to_string()) {
            Ok(revision) => Ok(Arc::new(revision)),
            Err(GitError::UnknownRevision | GitError::MissingObject) => {
                let folder = self.workspace.name(&repository.top);
                let message = format!("the submodule {folder} lacks the commit that it was at in {}", self.name);
                let help = format!("Run `{} fetch origin {commit}`.", self.git_in(repository));
                Err(self.workspace.fail(&repository.top, message, help))
            }
            Err(error) => Err(self.explain(&error, repository)),
        }
    }

    /// `None` for a clone that merely lies in another one, and for the repository that errlint runs in.
    fn superproject_of(&self, repository: &Repository) -> Option<Repository> {
        if self.workspace.folder.starts_with(&repository.top) {
            return None;
        }
        let outer = Repository::holding(repository.top.parent()?)?;
        // If git cannot tell, opening the outer revision reports why.
        outer.has_submodule(&repository.top).unwrap_or(true).then_some(outer)
    }

    fn git_in(&self, repository: &Repository) -> String {
        if Repository::holding(&self.workspace.folder).as_ref() == Some(repository) {
            return "git".to_owned();
        }
        format!("git -C {}", shell_word(&self.workspace.name(&repository.top)))
    }

    fn cannot_read(&self, path: &Path, error: &GitError, revision: &Revision) -> Failure {
        let (cause, help) = self.cause_and_help(error, &revision.repository, &revision.commit.to_string());
        self.workspace.fail(path, format!("cannot read {} at {}: {cause}", self.workspace.name(path), self.name), help)
    }

    pub fn explain(&self, error: &GitError, repository: &Repository) -> Failure {
        let (cause, help) = self.cause_and_help(error, repository, &shell_word(&self.name));
        if self.workspace.folder.starts_with(&repository.top) {
            return self.workspace.fail(&self.workspace.folder, cause, help);
        }
        self.workspace.fail(&repository.top, format!("in {}, {cause}", self.workspace.name(&repository.top)), help)
    }

    pub fn explain_outside_git(&self) -> Failure {
        let (cause, help) = self.not_a_repository();
        self.workspace.fail(&self.workspace.folder, cause, help)
    }

    fn not_a_repository(&self) -> (String, String) {
        (
            format!("{} is not a file, and this is not a git repository", quote(&self.name)),
            "Run errlint in a git work tree, or name an older spec or catalog, as in `--against OLD_SPEC`.".to_owned(),
        )
    }

    /// `commit` is what the command that mends it calls the revision.
    fn cause_and_help(&self, error: &GitError, repository: &Repository, commit: &str) -> (String, String) {
        let git = self.git_in(repository);
        let name = quote(&self.name);
        match error {
            GitError::CannotRun(cause) => (
                format!("cannot run `git`: {cause}"),
                "Install git and put it on PATH, or compare with a file instead.".to_owned(),
            ),
            GitError::NotTrusted => (
                "git does not trust this repository, which another user owns".to_owned(),
                format!(
                    "Run `git config --global --add safe.directory {}`.",
                    shell_word(&repository.top.to_string_lossy())
                ),
            ),
            GitError::NotARepository => self.not_a_repository(),
            // A shallow clone has one branch, and no plain `git fetch` brings another.
            GitError::UnknownRevision if let Some(branch) = remote_branch(&self.name) => (
                format!("git knows no revision {name}, and there is no such file"),
                format!(
                    "Check the name. If the branch was never fetched, run `{git} fetch origin {branch}:refs/remotes/origin/{branch}`."
                ),
            ),
            GitError::UnknownRevision if repository.is_shallow() => (
                format!("this shallow clone has no revision {name}"),
                format!(
                    "Fetch that commit first, or all with `{git} fetch --unshallow`: `fetch-depth: 0` on GitHub, \
                        `GIT_DEPTH: 0` on GitLab."
                ),
            ),
            GitError::UnknownRevision => (
                format!("git knows no revision {name}, and there is no such file"),
                format!("Check the name. A branch that was never checked out is `origin/NAME`, after `{git} fetch`."),
            ),
            GitError::MissingObject if repository.is_partial() => (
                format!("this partial clone has not fetched all of {name}, and errlint never uses the network"),
                format!("Run `{git} diff --stat {commit}` first, which fetches what has changed."),
            ),
            GitError::MissingObject => {
                ("the repository lacks an object".to_owned(), format!("Run `{git} fsck`, or clone it again."))
            }
            GitError::MissingLfsObject => (
                "Git LFS has not fetched that version, and errlint never uses the network".to_owned(),
                format!("Run `{git} lfs fetch origin {commit}` first."),
            ),
            GitError::TooLarge => (TOO_LARGE.to_owned(), "Compare with another revision.".to_owned()),
            GitError::Failed(said) => (format!("git failed: {said}"), format!("Check that `{git} status` works.")),
        }
    }
}

/// `main` for `origin/main`, if that needs no quotes in a command.
fn remote_branch(revision: &str) -> Option<&str> {
    revision.strip_prefix("origin/").filter(|branch| shell_word(branch) == *branch)
}
