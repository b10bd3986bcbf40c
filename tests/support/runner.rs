//! Runs a program under a time limit, and checks what it did.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::Value;

use super::{Report, shortened};

pub const BINARY: &str = env!("CARGO_BIN_EXE_errlint");

/// It is there to end a hang, and is far too long to judge speed.
pub const TIME_LIMIT: Duration = Duration::from_secs(120);
/// For compilers, installers and browsers.
pub const LONG_TIME_LIMIT: Duration = Duration::from_secs(60 * 60);

/// A command that has not run yet.
#[must_use]
pub struct Process {
    command: assert_cmd::Command,
    folder: PathBuf,
    time_limit: Duration,
}

impl Process {
    pub fn new(program: impl AsRef<OsStr>, folder: &Path) -> Self {
        let mut command = assert_cmd::Command::new(program);
        command.current_dir(folder);
        // These change the paths in reports, and the CI system that runs the tests sets them.
        command.env_remove("GITHUB_WORKSPACE");
        command.env_remove("CI_PROJECT_DIR");
        Self {
            command,
            folder: folder.to_owned(),
            time_limit: TIME_LIMIT,
        }
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.command.args(arguments);
        self
    }

    /// Adds the words of `line`. As in a shell, single quotes keep a space within a word.
    pub fn words(self, line: &str) -> Self {
        self.args(split_into_words(line))
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn env_clear(mut self) -> Self {
        self.command.env_clear();
        self
    }

    pub fn stdin(mut self, input: impl Into<Vec<u8>>) -> Self {
        self.command.write_stdin(input);
        self
    }

    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = limit;
        self
    }

    #[track_caller]
    pub fn run(mut self) -> Ran {
        let command_line = self.command_line();
        let limit = self.time_limit;
        self.command.timeout(limit);

        // assert_cmd kills the program at the limit, but goes on waiting if a pipe is full or a child of the program
        // holds one open. So it waits on a thread that the test can leave behind.
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(self.command.output()));
        let output = match receiver.recv_timeout(limit + Duration::from_secs(5)) {
            Ok(Ok(output)) => output,
            Ok(Err(error)) => panic!("cannot run `{command_line}`: {error}"),
            Err(_) => panic!("`{command_line}` did not end within {limit:?}"),
        };

        let ran = Ran {
            command_line,
            folder: self.folder,
            status: output.status,
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        };
        assert!(
            ran.status.code().is_some(),
            "the program crashed, or was killed after {limit:?}\n{ran}"
        );
        ran
    }

    fn command_line(&self) -> String {
        let mut line = self.command.get_program().display().to_string();
        for argument in self.command.get_args() {
            line += &format!(" {}", argument.display());
        }
        line
    }
}

fn split_into_words(line: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut is_quoted = false;
    for character in line.chars() {
        match character {
            '\'' => is_quoted = !is_quoted,
            ' ' if !is_quoted => words.push(std::mem::take(&mut word)),
            _ => word.push(character),
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}

/// A path as one word of a command line.
pub fn quoted(path: &Path) -> String {
    format!("'{}'", path.display())
}

pub fn errlint(folder: &Path, arguments: &str) -> Process {
    Process::new(BINARY, folder).words(arguments)
}

#[track_caller]
pub fn run_in(folder: &Path, arguments: &str) -> Ran {
    errlint(folder, arguments).run()
}

#[track_caller]
pub fn report_in(folder: &Path, arguments: &str) -> Report {
    run_in(folder, &format!("{arguments} --format json")).report()
}

/// Runs a script in which `errlint` is the binary under test.
#[track_caller]
pub fn shell_in(folder: &Path, script: &str) -> Ran {
    Process::new("sh", folder)
        .env("PATH", path_with_errlint())
        .args(["-c", script])
        .run()
}

/// `$PATH`, with the binary under test first.
pub fn path_with_errlint() -> String {
    let folder = Path::new(BINARY).parent().unwrap();
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
}

/// A finished run. A check that fails shows all of it.
#[derive(Clone)]
pub struct Ran {
    command_line: String,
    pub folder: PathBuf,
    status: std::process::ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert!(
            self.status.code() == Some(code),
            "expected exit status {code}\n{self}"
        );
        self
    }

    #[track_caller]
    pub fn stdout_has(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "expected {text:?} on stdout\n{self}"
        );
        self
    }

    #[track_caller]
    pub fn stderr_has(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "expected {text:?} on stderr\n{self}"
        );
        self
    }

    #[track_caller]
    pub fn stdout_lacks(self, text: &str) -> Self {
        assert!(
            !self.stdout.contains(text),
            "expected no {text:?} on stdout\n{self}"
        );
        self
    }

    #[track_caller]
    pub fn stderr_lacks(self, text: &str) -> Self {
        assert!(
            !self.stderr.contains(text),
            "expected no {text:?} on stderr\n{self}"
        );
        self
    }

    /// Standard output, as JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_str(&self.stdout) {
            Ok(json) => json,
            Err(error) => panic!("expected JSON on stdout: {error}\n{self}"),
        }
    }

    /// Standard output, as errlint's JSON report.
    #[track_caller]
    pub fn report(self) -> Report {
        Report::new(self.json(), self)
    }
}

impl fmt::Display for Ran {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "$ {}", self.command_line)?;
        writeln!(out, "{}", self.status)?;
        writeln!(out, "--- stdout\n{}", shortened(&self.stdout))?;
        write!(out, "--- stderr\n{}", shortened(&self.stderr))
    }
}
