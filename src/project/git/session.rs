//! A git process that answers many questions. Starting one for each file of a spec would take
//! seconds.

use std::io::{self, BufReader};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use super::command::write_input;
use super::error::GitError;

/// The process is started by the first question.
#[derive(Default)]
pub struct Session {
    process: Mutex<Option<Process>>,
}

struct Process {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Session {
    /// `command` is called only if no process is running.
    pub fn ask<T>(
        &self,
        command: impl FnOnce() -> Command,
        question: &str,
        read_answer: impl FnOnce(&mut BufReader<ChildStdout>) -> Result<T, GitError>,
    ) -> Result<T, GitError> {
        let mut running = self.process.lock().unwrap_or_else(PoisonError::into_inner);
        // The process is put back only on success: a failure may leave half an answer unread.
        let mut process = match running.take() {
            Some(process) => process,
            None => Process::start(command())?,
        };
        write_input(&mut process.child, question)?;
        let answer = read_answer(&mut process.answers)?;
        *running = Some(process);
        Ok(answer)
    }
}

impl Process {
    fn start(mut command: Command) -> io::Result<Self> {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let stdout = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let answers = BufReader::new(stdout);
        Ok(Self { child, answers })
    }
}

impl Drop for Process {
    /// It may be stuck on an answer that nobody wants. It only reads, so killing it is safe.
    #[expect(
        clippy::let_underscore_must_use,
        reason = "these fail only if the process has ended already"
    )]
    fn drop(&mut self) {
        let _: io::Result<_> = self.child.kill();
        let _: io::Result<_> = self.child.wait();
    }
}
