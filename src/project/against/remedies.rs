//! Says why git could not give an older file, and which command mends that.

use std::path::Path;

use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::{GitError, Repository, Revision};
use crate::text::source::TOO_LARGE;
use crate::text::words::{quote, shell_word};

pub struct Remedies<'r> {
    pub files: &'r Files,
    /// The revision, as the user wrote it.
    pub name: &'r str,
}

impl Remedies<'_> {
    /// A file that was broken at the revision cannot be corrected, so the usual help would mislead.
    pub fn in_the_past(&self, failure: impl Into<InvalidDocuments>) -> InvalidDocuments {
        failure.into().with_help(&format!(
                "It was invalid at {}, so there is nothing to compare with. Leave `--against` out for the change that mends it.",
                self.name
            ))
    }

    pub fn git_in(&self, repository: &Repository) -> String {
        if Repository::holding(self.files.current_folder()).as_ref() == Some(repository) {
            return "git".to_owned();
        }
        format!("git -C {}", shell_word(&self.files.name(&repository.top)))
    }

    pub fn cannot_read(
        &self,
        path: &Path,
        error: &GitError,
        revision: &Revision,
    ) -> InvalidDocuments {
        let (cause, help) =
            self.cause_and_help(error, &revision.repository, &revision.commit.to_string());
        self.files
            .invalid(
                path,
                format!(
                    "cannot read {} at {}: {cause}",
                    self.files.name(path),
                    self.name
                ),
                help,
            )
            .into()
    }

    pub fn explain(&self, error: &GitError, repository: &Repository) -> InvalidDocuments {
        let (cause, help) = self.cause_and_help(error, repository, &shell_word(self.name));
        if self.files.current_folder().starts_with(&repository.top) {
            return self
                .files
                .invalid(self.files.current_folder(), cause, help)
                .into();
        }
        self.files
            .invalid(
                &repository.top,
                format!("in {}, {cause}", self.files.name(&repository.top)),
                help,
            )
            .into()
    }

    pub fn explain_outside_git(&self) -> InvalidDocuments {
        let (cause, help) = self.not_a_repository();
        self.files
            .invalid(self.files.current_folder(), cause, help)
            .into()
    }

    fn not_a_repository(&self) -> (String, String) {
        (
            format!("{} is not a file, and this is not a git repository", quote(self.name)),
            "Run errlint in a git work tree, or name an older spec or catalog, as in `--against OLD_SPEC`.".to_owned(),
        )
    }

    /// `commit` is what the command that mends it calls the revision.
    fn cause_and_help(
        &self,
        error: &GitError,
        repository: &Repository,
        commit: &str,
    ) -> (String, String) {
        let git = self.git_in(repository);
        let name = quote(self.name);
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
            GitError::UnknownRevision if let Some(branch) = remote_branch(self.name) => (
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
                format!(
                    "Check the name. A branch that was never checked out is `origin/NAME`, after `{git} fetch`."
                ),
            ),
            GitError::MissingObject if repository.is_partial() => (
                format!(
                    "this partial clone has not fetched all of {name}, and errlint never uses the network"
                ),
                format!("Run `{git} diff --stat {commit}` first, which fetches what has changed."),
            ),
            GitError::MissingObject => (
                "the repository lacks an object".to_owned(),
                format!("Run `{git} fsck`, or clone it again."),
            ),
            GitError::MissingLfsObject => (
                "Git LFS has not fetched that version, and errlint never uses the network"
                    .to_owned(),
                format!("Run `{git} lfs fetch origin {commit}` first."),
            ),
            GitError::TooLarge => (
                TOO_LARGE.to_owned(),
                "Compare with another revision.".to_owned(),
            ),
            GitError::Failed(said) => (
                format!("git failed: {said}"),
                format!("Check that `{git} status` works."),
            ),
        }
    }
}

/// `main` for `origin/main`, if that needs no quotes in a command.
fn remote_branch(revision: &str) -> Option<&str> {
    revision
        .strip_prefix("origin/")
        .filter(|branch| shell_word(branch) == *branch)
}
