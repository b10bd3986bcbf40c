//! Reads files as they were at a git revision, without touching the work tree.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use super::Workspace;
use super::fence::Fence;
use crate::resolve::{LoadError, Loader};
use crate::source::{SIZE_LIMIT, Source, relative_name};
use crate::words::quote;

pub struct Revision {
    /// As the user wrote it.
    pub name: String,
    commit: String,
    pub top: PathBuf,
    /// One `git cat-file` serves every file.
    batch: Mutex<(Child, BufReader<ChildStdout>)>,
}

/// The cause and the remedy.
pub type Refusal = (String, &'static str);

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    // A partial clone would otherwise fetch what it lacks.
    command
        .current_dir(folder)
        .env("GIT_NO_LAZY_FETCH", "1")
        .env("LC_ALL", "C")
        .stdin(Stdio::null())
        .stderr(Stdio::null());
    command
}

fn output(folder: &Path, arguments: &[&str]) -> Option<String> {
    let output = git(folder).args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim_end_matches(['\n', '\r']).to_owned())
}

impl Revision {
    pub fn open(folder: &Path, name: &str) -> Result<Self, Refusal> {
        if name.starts_with('-') || name.is_empty() || name.contains(char::is_control) {
            return Err((
                format!("{} is not a revision", quote(name)),
                "Name a branch, a tag or a commit. None starts with `-`.",
            ));
        }
        let probe = git(folder).stderr(Stdio::piped()).args(["rev-parse", "--show-toplevel"]).output();
        let probe = probe.map_err(|error| {
            (
                format!("cannot run `git`: {}", super::cause_of(&error)),
                "Install git and put it on PATH, or compare with a file instead.",
            )
        })?;
        let said = String::from_utf8_lossy(&probe.stderr);
        if said.contains("dubious ownership") {
            return Err((
                "git does not trust this repository, which another user owns".to_owned(),
                "Run `git config --global --add safe.directory \"$PWD\"`.",
            ));
        }
        if !probe.status.success() {
            return Err((
                format!("{} is not a file, and this is not a git repository", quote(name)),
                "Run errlint in a git work tree, or name an older catalog's file.",
            ));
        }
        let top = super::true_path(Path::new(String::from_utf8_lossy(&probe.stdout).trim_end_matches(['\n', '\r'])));
        let Some(commit) =
            output(&top, &["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{commit}}")])
        else {
            return Err(match output(&top, &["rev-parse", "--is-shallow-repository"]).as_deref() {
                Some("true") => (
                    format!("this shallow clone has no revision {}", quote(name)),
                    "Fetch that commit first, or all with `git fetch --unshallow`: `fetch-depth: 0` on \
                        GitHub, `GIT_DEPTH: 0` on GitLab.",
                ),
                _ => (
                    format!("git knows no revision {}, and there is no such file", quote(name)),
                    "Check the name. A branch that was never checked out is `origin/NAME`, after `git fetch`.",
                ),
            });
        };
        let batch = git(&top)
            .args(["cat-file", "--batch", "--follow-symlinks"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .ok();
        let batch = batch.and_then(|mut child| child.stdout.take().map(|output| (child, BufReader::new(output))));
        let batch = batch
            .ok_or_else(|| ("cannot run `git cat-file`".to_owned(), "Check that git works in this repository."))?;
        Ok(Self { name: name.to_owned(), commit, top, batch: Mutex::new(batch) })
    }

    /// `path` is where the file would be in the work tree.
    pub fn read(&self, workspace: &Workspace, path: &Path) -> Result<Source, LoadError> {
        let inside = path
            .starts_with(&self.top)
            .then(|| relative_name(path, &self.top))
            .filter(|name| !name.contains(['\n', '\r']));
        let inside = inside.ok_or(LoadError::Missing)?;
        let (child, answers) = &mut *self.batch.lock().unwrap_or_else(PoisonError::into_inner);
        writeln!(child.stdin.as_mut().ok_or(LoadError::Missing)?, "{}:{inside}", self.commit)?;
        let mut header = String::new();
        if answers.read_line(&mut header)? == 0 {
            return Err(LoadError::Unreadable("git could not read it; a partial clone may lack it".to_owned()));
        }
        let mut words = header.split_whitespace().rev();
        let size: u64 = words.next().and_then(|size| size.parse().ok()).ok_or(LoadError::Missing)?;
        let (mut content, mut bytes) = (answers.take(size + 1), Vec::new());
        if size > SIZE_LIMIT || words.next() != Some("blob") {
            std::io::copy(&mut content, &mut std::io::sink())?;
            return Err(if size > SIZE_LIMIT { LoadError::TooLarge } else { LoadError::NotAFile });
        }
        content.read_to_end(&mut bytes)?;
        bytes.pop();
        Ok(Source::from_bytes(path.to_owned(), format!("{}:{}", self.name, workspace.name(path)).into(), bytes))
    }

    /// The YAML and JSON files that may have been catalogs.
    pub fn possible_catalogs(&self) -> Vec<PathBuf> {
        let patterns = [":(icase)*.yaml", ":(icase)*.yml", ":(icase)*.json"];
        let arguments = [
            &["grep", "-l", "-z", "-E", "-e", "(^|[{,])[ \t]*\"?errlint\"?[ \t]*:", &self.commit, "--"],
            &patterns[..],
        ]
        .concat();
        let listed = output(&self.top, &arguments).unwrap_or_default();
        listed.split('\0').filter_map(|entry| Some(self.top.join(entry.split_once(':')?.1))).collect()
    }

    /// Where git thinks that a file of the work tree was.
    pub fn former_path(&self, path: &Path) -> Option<PathBuf> {
        let listed = output(
            &self.top,
            &["diff", "--no-ext-diff", "--name-status", "-z", "-M", "--diff-filter=R", &self.commit, "--"],
        )?;
        let fields: Vec<&str> = listed.split('\0').collect();
        fields.chunks_exact(3).find(|rename| self.top.join(rename[2]) == path).map(|rename| self.top.join(rename[1]))
    }
}

impl Drop for Revision {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.batch.get_mut().unwrap_or_else(PoisonError::into_inner).0.wait();
    }
}

/// Loads from the revision. What git does not hold, outside the work tree or in a submodule, comes from the disk.
pub struct AtRevision<'r> {
    pub workspace: &'r Workspace,
    pub revision: &'r Revision,
    pub fence: Fence<'r>,
}

impl AtRevision<'_> {
    fn is_in_git(&self, path: &Path) -> bool {
        super::paths::work_tree(path) == Some(&self.revision.top)
    }
}

impl Loader for AtRevision<'_> {
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError> {
        if self.is_in_git(path) { Ok(path.to_owned()) } else { self.fence.locate(path) }
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        if self.is_in_git(path) { self.revision.read(self.workspace, path) } else { self.fence.load(path) }
    }
}
