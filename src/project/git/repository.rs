//! Finds the work tree around a path, and asks what git makes of the files in it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use super::command::{Git, stdout_of};
use super::error::GitError;
use super::output::{line_of, records};
use super::tree::SUBMODULE_MODE;
use crate::project::paths::true_path;
use crate::text::source::relative_name;

static NAMED_BY_ENVIRONMENT: LazyLock<Option<Repository>> = LazyLock::new(named_by_environment);

#[derive(Clone, Debug, PartialEq)]
pub struct Repository {
    /// The true path of the work tree's top.
    pub top: PathBuf,
    pub git: Git,
    /// False for a submodule that was removed or moved. `top` is then where it was.
    pub(super) has_work_tree: bool,
}

impl Repository {
    /// The innermost repository around a path. One that is reached through a link does not count.
    pub fn holding(path: &Path) -> Option<Self> {
        // Standard input has a name, but no place.
        if !path.is_absolute() {
            return None;
        }
        let named = NAMED_BY_ENVIRONMENT.as_ref();
        path.ancestors().find_map(|folder| match named {
            Some(named) if named.top == folder => Some(named.clone()),
            _ => with_top_at(folder),
        })
    }

    fn with_work_tree(top: PathBuf, git_dir: Option<PathBuf>) -> Self {
        let folder = top.clone();
        Self {
            top,
            git: Git { folder, git_dir },
            has_work_tree: true,
        }
    }

    /// A path as git writes it: from the top, and with forward slashes.
    pub(super) fn git_path(&self, path: &Path) -> String {
        relative_name(path, &self.top)
    }

    /// Whether git would not track this true path. What it tracks already is never ignored.
    pub fn ignores(&self, path: &Path) -> Result<bool, GitError> {
        // Without `./`, git would give a leading colon a special meaning.
        let path = format!("./{}", self.git_path(path));
        let arguments = ["check-ignore", "--quiet", "--", &path];
        Ok(self.git.optional_line(&arguments)?.is_some())
    }

    /// Whether the index has a submodule at exactly this folder.
    pub fn has_submodule(&self, folder: &Path) -> Result<bool, GitError> {
        let folder = self.git_path(folder);
        let listing = self.list_index("--stage", &folder)?;
        Ok(lists_submodule(&listing, &folder))
    }

    /// What git keeps of the submodule that was at `folder`. Git files it under its first path,
    /// even after `git mv`.
    pub fn former_submodule(&self, folder: &Path) -> Result<Option<Self>, GitError> {
        let module = format!("modules/{}", self.git_path(folder));
        let kept_at = self.git.line(&["rev-parse", "--git-path", &module])?;
        let git_dir = self.git.folder.join(kept_at);
        if !git_dir.is_dir() {
            return Ok(None);
        }
        Ok(Some(Self {
            top: folder.to_owned(),
            git: Git {
                folder: git_dir.clone(),
                git_dir: Some(git_dir),
            },
            has_work_tree: false,
        }))
    }

    pub fn tracks(&self, path: &Path) -> Result<bool, GitError> {
        Ok(!self.list_index("-t", &self.git_path(path))?.is_empty())
    }

    /// Whether git tracks a file at or under this path that a sparse checkout left off the disk.
    pub fn has_skipped(&self, path: &Path) -> Result<bool, GitError> {
        let listing = self.list_index("-t", &self.git_path(path))?;
        Ok(records(&listing).any(|record| record.starts_with("S ")))
    }

    /// Whether the rules of a sparse checkout leave this path off the disk, tracked or not.
    /// Git before 2.41 cannot tell, and then the answer is no.
    pub fn sparse_rules_exclude(&self, path: &Path) -> Result<bool, GitError> {
        let is_sparse = self
            .git
            .optional_line(&["config", "--bool", "core.sparseCheckout"])?;
        if is_sparse.as_deref() != Some("true") {
            return Ok(false);
        }
        // Git prints those of the given paths that its rules include.
        let input = format!("{}\0", self.git_path(path));
        let output = self
            .git
            .run_with_input(&["sparse-checkout", "check-rules", "-z"], &input)?;
        Ok(output.status.success() && output.stdout.is_empty())
    }

    /// The index's entries at or under a path. `format` is an option of `git ls-files`.
    fn list_index(&self, format: &str, git_path: &str) -> Result<Vec<u8>, GitError> {
        self.git.run(&[
            "--literal-pathspecs",
            "ls-files",
            format,
            "-z",
            "--",
            git_path,
        ])
    }
}

/// Each record is `MODE ID STAGE<tab>PATH`.
fn lists_submodule(listing: &[u8], git_path: &str) -> bool {
    let start = format!("{SUBMODULE_MODE} ");
    let end = format!("\t{git_path}");
    records(listing).any(|record| record.starts_with(&start) && record.ends_with(&end))
}

fn with_top_at(folder: &Path) -> Option<Repository> {
    if folder.join(".git").exists() && true_path(folder) == folder {
        Some(Repository::with_work_tree(folder.to_owned(), None))
    } else {
        None
    }
}

/// The work tree of `git --git-dir`, as a server's hook has it.
///
/// `None` if looking for `.git` finds the same repository, or if git cannot use the variables.
fn named_by_environment() -> Option<Repository> {
    env::var_os("GIT_DIR")?;
    let top = path_in_environment("--show-toplevel").ok()?;
    let git_dir = path_in_environment("--absolute-git-dir").ok()?;

    if let Some(found) = top.ancestors().find_map(with_top_at) {
        let found_git_dir = found.git.line(&["rev-parse", "--absolute-git-dir"]).ok()?;
        let is_same = true_path(Path::new(&found_git_dir)) == git_dir;
        // With `GIT_DIR` alone, git takes the current folder for the top, whatever it is.
        let is_top_guessed = env::var_os("GIT_WORK_TREE").is_none();
        if is_same || is_top_guessed {
            return None;
        }
    }
    Some(Repository::with_work_tree(top, Some(git_dir)))
}

/// Asks `git rev-parse` for a path. Unlike [`Git`], it leaves the environment as it is.
fn path_in_environment(option: &str) -> Result<PathBuf, GitError> {
    let mut command = Command::new("git");
    command.args(["rev-parse", option]).stdin(Stdio::null());
    let path = line_of(&stdout_of(command)?);
    Ok(true_path(Path::new(&path)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_only_contains_a_submodule_is_none_itself() {
        let listing = b"100644 aa 0\tvendor/README\x00160000 bb 0\tvendor/api\0";
        assert!(lists_submodule(listing, "vendor/api"));
        assert!(!lists_submodule(listing, "vendor"));
        assert!(!lists_submodule(listing, "api"));
        assert!(!lists_submodule(listing, "vendor/README"));
    }

    #[test]
    fn standard_input_is_in_no_repository() {
        assert_eq!(Repository::holding(Path::new("-")), None);
    }
}
