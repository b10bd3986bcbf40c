//! Asks git about a work tree. Only plumbing is run, since users' settings change what other commands print.

mod revision;
mod session;

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use super::errors::cause_of;
use super::paths::true_path;
use crate::text::source::relative_name;
use session::answer_to;

pub use revision::{Change, Entry, LFS_POINTER, ObjectId, Revision};

/// What git exports to a hook. It holds only for the hook's own folder, and would mislead git in any other.
const HOOK_VARIABLES: [&str; 6] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_COMMON_DIR",
    "GIT_PREFIX",
    "GIT_IMPLICIT_WORK_TREE",
];
/// These too belong to the one repository that `GIT_DIR` names.
const OBJECT_VARIABLES: [&str; 2] = ["GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES"];
/// `check-ignore` refuses to run with any of these.
const PATHSPEC_VARIABLES: [&str; 4] = [
    "GIT_LITERAL_PATHSPECS",
    "GIT_GLOB_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
];

static NAMED_BY_ENVIRONMENT: LazyLock<Option<Repository>> =
    LazyLock::new(Repository::named_by_environment);

#[derive(Clone, Debug, PartialEq)]
pub enum GitError {
    CannotRun(String),
    /// Another user owns the repository.
    NotTrusted,
    NotARepository,
    UnknownRevision,
    /// A commit, a tree or a blob that should be there, as in a partial clone.
    MissingObject,
    MissingLfsObject,
    TooLarge,
    /// With the first line that git printed.
    Failed(String),
}

impl From<io::Error> for GitError {
    fn from(error: io::Error) -> Self {
        Self::CannotRun(cause_of(&error))
    }
}

impl GitError {
    fn of(output: &Output) -> Self {
        let said = String::from_utf8_lossy(&output.stderr);
        if said.contains("dubious ownership") {
            Self::NotTrusted
        } else if said.contains("not a git repository") {
            Self::NotARepository
        } else {
            Self::Failed(said.lines().next().unwrap_or("it gave no cause").to_owned())
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Repository {
    /// The true path of the work tree's top.
    pub top: PathBuf,
    /// Only for a work tree that has no `.git` of its own.
    git_dir: Option<PathBuf>,
    /// False for a submodule that was removed or moved. `top` is then where it was.
    has_work_tree: bool,
}

impl Repository {
    /// The innermost repository around a path. One that the path reaches through a link does not count.
    pub fn holding(path: &Path) -> Option<Self> {
        // Standard input has a name, but no place.
        if !path.is_absolute() {
            return None;
        }
        let given = NAMED_BY_ENVIRONMENT.as_ref();
        path.ancestors().find_map(|folder| match given {
            Some(given) if given.top == folder => Some(given.clone()),
            _ => Self::at(folder),
        })
    }

    fn at(folder: &Path) -> Option<Self> {
        let is_top = folder.join(".git").exists() && true_path(folder) == folder;
        is_top.then(|| Self {
            top: folder.to_owned(),
            git_dir: None,
            has_work_tree: true,
        })
    }

    /// The work tree of `git --git-dir`, as a server's hook has it. `None` where looking for `.git` finds the same.
    fn named_by_environment() -> Option<Self> {
        std::env::var_os("GIT_DIR")?;
        let ask = |option| {
            let output = Command::new("git")
                .args(["rev-parse", option])
                .stdin(Stdio::null())
                .output()
                .ok()?;
            output
                .status
                .success()
                .then(|| true_path(Path::new(&line_of(&output.stdout))))
        };
        let top = ask("--show-toplevel")?;
        let git_dir = ask("--absolute-git-dir")?;
        if let Some(found) = top.ancestors().find_map(Self::at) {
            let own = found.ask(&["rev-parse", "--absolute-git-dir"]).ok()?;
            // With `GIT_DIR` alone, git takes whatever the current folder is for the top.
            if true_path(Path::new(&line_of(&own))) == git_dir
                || std::env::var_os("GIT_WORK_TREE").is_none()
            {
                return None;
            }
        }
        Some(Self {
            top,
            git_dir: Some(git_dir),
            has_work_tree: true,
        })
    }

    /// Where git is run.
    fn working_folder(&self) -> &Path {
        match &self.git_dir {
            Some(git_dir) if !self.has_work_tree => git_dir,
            _ => &self.top,
        }
    }

    fn command(&self) -> Command {
        let mut command = Command::new("git");
        for name in HOOK_VARIABLES.iter().chain(&PATHSPEC_VARIABLES) {
            command.env_remove(name);
        }
        let folder = self.working_folder();
        match &self.git_dir {
            Some(git_dir) => {
                command.env("GIT_DIR", git_dir).env("GIT_WORK_TREE", folder);
            }
            None => {
                for name in OBJECT_VARIABLES {
                    command.env_remove(name);
                }
            }
        }
        // A partial clone would fetch what it lacks. An older git knows only the second way to forbid that.
        command
            .env("GIT_NO_LAZY_FETCH", "1")
            .env("GIT_ALLOW_PROTOCOL", "none");
        command
            .env("GIT_OPTIONAL_LOCKS", "0")
            .env("GIT_FLUSH", "1")
            .env("LC_ALL", "C");
        command.current_dir(folder).stdin(Stdio::null());
        command
    }

    fn ask(&self, arguments: &[&str]) -> Result<Vec<u8>, GitError> {
        answer_of(self.command().args(arguments))
    }

    /// For the commands that say no by exiting with 1.
    fn ask_if_any(&self, arguments: &[&str]) -> Result<Option<Vec<u8>>, GitError> {
        let output = self.command().args(arguments).output()?;
        match output.status.code() {
            Some(0) => Ok(Some(output.stdout)),
            Some(1) => Ok(None),
            _ => Err(GitError::of(&output)),
        }
    }

    /// A path of the work tree, as git writes it.
    fn inside(&self, path: &Path) -> String {
        relative_name(path, &self.top)
    }

    /// Whether git would not track this true path. What it tracks already is never ignored.
    pub fn ignores(&self, path: &Path) -> Result<bool, GitError> {
        // With `./`, a name that starts with a colon is no pathspec magic.
        let path = format!("./{}", self.inside(path));
        Ok(self
            .ask_if_any(&["check-ignore", "--quiet", "--", &path])?
            .is_some())
    }

    pub fn has_submodule(&self, folder: &Path) -> Result<bool, GitError> {
        let inside = self.inside(folder);
        let listed = self.ask(&[
            "--literal-pathspecs",
            "ls-files",
            "--stage",
            "-z",
            "--",
            &inside,
        ])?;
        Ok(records(&listed).any(|record| {
            record.starts_with("160000 ") && record.ends_with(&format!("\t{inside}"))
        }))
    }

    /// What git keeps of the submodule that was at `folder`. It is filed under its first path, even after `git mv`.
    pub fn former_submodule(&self, folder: &Path) -> Option<Self> {
        let kept = self
            .ask(&[
                "rev-parse",
                "--git-path",
                &format!("modules/{}", self.inside(folder)),
            ])
            .ok()?;
        let git_dir = self.working_folder().join(line_of(&kept));
        git_dir.is_dir().then(|| Self {
            top: folder.to_owned(),
            git_dir: Some(git_dir),
            has_work_tree: false,
        })
    }

    /// Whether git tracks a file at or under this path that a sparse checkout has left off the disk.
    pub fn has_skipped(&self, path: &Path) -> Result<bool, GitError> {
        let listed = self.ask(&[
            "--literal-pathspecs",
            "ls-files",
            "-t",
            "-z",
            "--",
            &self.inside(path),
        ])?;
        Ok(records(&listed).any(|record| record.starts_with("S ")))
    }

    pub fn is_shallow(&self) -> bool {
        self.ask(&["rev-parse", "--is-shallow-repository"])
            .is_ok_and(|answer| line_of(&answer) == "true")
    }

    pub fn is_partial(&self) -> bool {
        let keys = r"^(remote\..*\.promisor|extensions\.partialclone)$";
        matches!(
            self.ask_if_any(&["config", "--get-regexp", keys]),
            Ok(Some(_))
        )
    }

    /// Whether a sparse checkout leaves this path off the disk. git before 2.41 cannot tell, and then the answer is no.
    pub fn leaves_out(&self, path: &Path) -> Result<bool, GitError> {
        let is_sparse = self.ask_if_any(&["config", "--bool", "core.sparseCheckout"])?;
        if is_sparse.is_none_or(|answer| line_of(&answer) != "true") {
            return Ok(false);
        }
        let mut command = self.command();
        command.args(["sparse-checkout", "check-rules", "-z"]);
        let matching = answer_to(command, &format!("{}\0", self.inside(path)))?;
        Ok(matching.status.success() && matching.stdout.is_empty())
    }
}

pub fn answer_of(command: &mut Command) -> Result<Vec<u8>, GitError> {
    let output = command.output()?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(GitError::of(&output))
    }
}

pub fn line_of(answer: &[u8]) -> String {
    String::from_utf8_lossy(answer)
        .trim_end_matches(['\n', '\r'])
        .to_owned()
}

/// The records of an answer to `-z`.
pub fn records(answer: &[u8]) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
    answer
        .split(|byte| *byte == 0)
        .filter(|record| !record.is_empty())
        .map(String::from_utf8_lossy)
}
