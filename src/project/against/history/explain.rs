//! Tells the user why git could not give an older file, and which command helps.

use std::path::Path;

use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::git::{
    GitError, ObjectId, Repository, Revision, is_partial_clone, is_shallow_clone,
};
use crate::text::words::{quote, shell_word};

pub struct Explainer<'a> {
    files: &'a Files,
    /// The revision, as the user wrote it.
    name: &'a str,
}

struct Explanation {
    cause: String,
    help: String,
}

impl<'a> Explainer<'a> {
    pub fn new(files: &'a Files, name: &'a str) -> Self {
        Self { files, name }
    }

    /// For a failure that concerns one file.
    pub fn cannot_read(
        &self,
        path: &Path,
        error: &GitError,
        revision: &Revision,
    ) -> InvalidDocuments {
        let Explanation { cause, help } =
            self.explanation(error, &revision.repository, revision.commit.as_str());
        let message = format!(
            "cannot read {} at {}: {cause}",
            self.files.name(path),
            self.name
        );
        self.files.invalid(path, message, help).into()
    }

    /// For a failure that concerns a whole repository.
    pub fn failure_in(&self, repository: &Repository, error: &GitError) -> InvalidDocuments {
        let Explanation { cause, help } =
            self.explanation(error, repository, &shell_word(self.name));
        let current_folder = self.files.current_folder();
        if current_folder.starts_with(&repository.top) {
            return self.files.invalid(current_folder, cause, help).into();
        }
        let message = format!("in {}, {cause}", self.files.name(&repository.top));
        self.files.invalid(&repository.top, message, help).into()
    }

    pub fn no_repository(&self) -> InvalidDocuments {
        let Explanation { cause, help } = self.not_a_repository();
        self.files
            .invalid(self.files.current_folder(), cause, help)
            .into()
    }

    pub fn circle_of_links(&self, path: &Path) -> InvalidDocuments {
        let message = format!(
            "cannot read {} at {}: its links go round in a circle",
            self.files.name(path),
            self.name
        );
        let help = "Compare with another revision.";
        self.files.invalid(path, message, help).into()
    }

    pub fn submodule_not_checked_out(&self, folder: &Path) -> InvalidDocuments {
        let message = format!(
            "cannot read the submodule {} at {}: it is not checked out",
            self.files.name(folder),
            self.name
        );
        let help = "Run `git submodule update --init --recursive`. If it is no longer a submodule, \
                    leave `--against` out for this one change.";
        self.files.invalid(folder, message, help).into()
    }

    pub fn submodule_lacks_commit(
        &self,
        submodule: &Repository,
        commit: &ObjectId,
    ) -> InvalidDocuments {
        let message = format!(
            "the submodule {} lacks the commit that it was at in {}",
            self.files.name(&submodule.top),
            self.name
        );
        let help = format!("Run `{} fetch origin {commit}`.", self.git_for(submodule));
        self.files.invalid(&submodule.top, message, help).into()
    }

    /// `commit` is what the suggested command calls the revision.
    fn explanation(&self, error: &GitError, repository: &Repository, commit: &str) -> Explanation {
        let git = self.git_for(repository);
        let help = match error {
            // These three have a better cause than the error's own, since they name the revision.
            GitError::NotARepository => return self.not_a_repository(),
            GitError::UnknownRevision => return self.unknown_revision(repository),
            GitError::MissingObject if is_partial_clone(&repository.git) => {
                return self.not_fetched(repository, commit);
            }

            GitError::CannotRun(_) => {
                "Install git and put it on PATH, or compare with a file instead.".to_owned()
            }
            GitError::NotTrusted => format!(
                "Run `git config --global --add safe.directory {}`.",
                shell_word(&repository.top.to_string_lossy())
            ),
            GitError::MissingObject => format!("Run `{git} fsck`, or clone it again."),
            GitError::MissingLfsObject => format!("Run `{git} lfs fetch origin {commit}` first."),
            GitError::TooLarge => "Compare with another revision.".to_owned(),
            GitError::Failed(_) => format!("Check that `{git} status` works."),
        };
        let cause = error.to_string();
        Explanation { cause, help }
    }

    fn not_a_repository(&self) -> Explanation {
        let name = quote(self.name);
        let help = "Run errlint in a git work tree, or name an older spec or catalog, as in \
                    `--against OLD_SPEC`.";
        Explanation {
            cause: format!("{name} is not a file, and this is not a git repository"),
            help: help.to_owned(),
        }
    }

    fn unknown_revision(&self, repository: &Repository) -> Explanation {
        let git = self.git_for(repository);
        let name = quote(self.name);
        let cause = format!("git knows no revision {name}, and there is no such file");

        // A shallow clone has one branch, and no plain `git fetch` brings another.
        if let Some(branch) = remote_branch(self.name) {
            let help = format!(
                "Check the name. If the branch was never fetched, run \
                 `{git} fetch origin {branch}:refs/remotes/origin/{branch}`."
            );
            return Explanation { cause, help };
        }
        if is_shallow_clone(&repository.git) {
            let cause = format!("this shallow clone has no revision {name}");
            let help = format!(
                "Fetch that commit first, or all with `{git} fetch --unshallow`: \
                 `fetch-depth: 0` on GitHub, `GIT_DEPTH: 0` on GitLab."
            );
            return Explanation { cause, help };
        }
        let help = format!(
            "Check the name. A branch that was never checked out is `origin/NAME`, after \
             `{git} fetch`."
        );
        Explanation { cause, help }
    }

    fn not_fetched(&self, repository: &Repository, commit: &str) -> Explanation {
        let git = self.git_for(repository);
        let name = quote(self.name);
        let cause = format!(
            "this partial clone has not fetched all of {name}, and errlint never uses the network"
        );
        let help =
            format!("Run `{git} diff --stat {commit}` first, which fetches what has changed.");
        Explanation { cause, help }
    }

    /// How the user runs git in this repository from the current folder.
    fn git_for(&self, repository: &Repository) -> String {
        if Repository::holding(self.files.current_folder()).as_ref() == Some(repository) {
            return "git".to_owned();
        }
        format!("git -C {}", shell_word(&self.files.name(&repository.top)))
    }
}

/// `main` for `origin/main`, if that needs no quotes in a command.
fn remote_branch(revision: &str) -> Option<&str> {
    revision
        .strip_prefix("origin/")
        .filter(|branch| shell_word(branch) == *branch)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_branch_of_origin_is_put_in_a_fetch_command() {
        assert_eq!(remote_branch("origin/main"), Some("main"));
        assert_eq!(remote_branch("origin/release/2"), Some("release/2"));
        assert_eq!(remote_branch("origin/two words"), None);
        assert_eq!(remote_branch("upstream/main"), None);
        assert_eq!(remote_branch("main"), None);
    }
}
