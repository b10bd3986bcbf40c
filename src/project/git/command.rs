//! Starts git for one repository, in an environment that cannot lead it to another.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};

use super::error::GitError;
use super::output::line_of;

/// What git exports to a hook. It is true only in the hook's own folder.
const HOOK_VARIABLES: [&str; 6] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_COMMON_DIR",
    "GIT_PREFIX",
    "GIT_IMPLICIT_WORK_TREE",
];

/// These belong to the one repository that `GIT_DIR` names.
const OBJECT_VARIABLES: [&str; 2] = ["GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES"];

/// `check-ignore` refuses to run with any of these.
const PATHSPEC_VARIABLES: [&str; 4] = [
    "GIT_LITERAL_PATHSPECS",
    "GIT_GLOB_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Git {
    /// Where git is run.
    pub(super) folder: PathBuf,
    /// Only where that folder has no `.git` of its own.
    pub(super) git_dir: Option<PathBuf>,
}

impl Git {
    /// What git prints, if it succeeds.
    pub(super) fn run(&self, arguments: &[&str]) -> Result<Vec<u8>, GitError> {
        stdout_of(self.command(arguments))
    }

    /// For a command that prints one line.
    pub(super) fn line(&self, arguments: &[&str]) -> Result<String, GitError> {
        Ok(line_of(&self.run(arguments)?))
    }

    /// For a command that says "no" or "not found" by exiting with 1, which gives `None`.
    pub(super) fn optional_line(&self, arguments: &[&str]) -> Result<Option<String>, GitError> {
        let output = self.command(arguments).output()?;
        match output.status.code() {
            Some(0) => Ok(Some(line_of(&output.stdout))),
            Some(1) => Ok(None),
            _ => Err(GitError::from_stderr(&output.stderr)),
        }
    }

    /// `input` must be short, since it is written before any output is read.
    pub(super) fn run_with_input(&self, arguments: &[&str], input: &str) -> io::Result<Output> {
        let mut child = self
            .command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        // A broken pipe means that git ended without reading, and its exit status says why.
        if let Err(error) = write_input(&mut child, input)
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(error);
        }
        child.wait_with_output()
    }

    /// A command that is ready to start.
    pub(super) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("git");
        command.args(arguments);
        command.current_dir(&self.folder);
        command.stdin(Stdio::null());

        for name in HOOK_VARIABLES.iter().chain(&PATHSPEC_VARIABLES) {
            command.env_remove(name);
        }
        if let Some(git_dir) = &self.git_dir {
            command.env("GIT_DIR", git_dir);
            command.env("GIT_WORK_TREE", &self.folder);
        } else {
            for name in OBJECT_VARIABLES {
                command.env_remove(name);
            }
        }

        // A partial clone would fetch what it lacks. An older git knows only the second variable.
        command.env("GIT_NO_LAZY_FETCH", "1");
        command.env("GIT_ALLOW_PROTOCOL", "none");
        // Git must not refresh the index.
        command.env("GIT_OPTIONAL_LOCKS", "0");
        // A session waits for each answer before it asks again.
        command.env("GIT_FLUSH", "1");
        // Failures are recognised by their English words.
        command.env("LC_ALL", "C");
        command
    }
}

/// Runs a command to its end.
pub fn stdout_of(mut command: Command) -> Result<Vec<u8>, GitError> {
    let output = command.output()?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(GitError::from_stderr(&output.stderr))
    }
}

pub fn write_input(child: &mut Child, input: &str) -> io::Result<()> {
    let stdin = child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
    stdin.write_all(input.as_bytes())
}
