//! A git process that answers many questions, since starting one for each file of a spec would take seconds.

use std::io::{self, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Output, Stdio};
use std::sync::{Mutex, PoisonError};

use super::GitError;

pub type Answers = BufReader<ChildStdout>;

/// Started by its first question, and again after any failure, which may have left half an answer unread.
#[derive(Default)]
pub struct Session(Mutex<Option<Process>>);

struct Process {
    child: Child,
    answers: Answers,
}

impl Session {
    pub fn ask<T>(
        &self,
        command: impl FnOnce() -> Command,
        question: &str,
        read: impl FnOnce(&mut Answers) -> Result<T, GitError>,
    ) -> Result<T, GitError> {
        let mut running = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut process = match running.take() {
            Some(process) => process,
            None => Process::start(command())?,
        };
        tell(&mut process.child, question)?;
        let answer = read(&mut process.answers)?;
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
        let answers = BufReader::new(child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Self { child, answers })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It only reads, and may be stuck on an answer that nobody wants. If it has ended already, all is well.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// For a command that takes one short question on its input.
pub fn answer_to(mut command: Command, question: &str) -> io::Result<Output> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    match tell(&mut child, question) {
        // It ended without reading, and its exit status says why.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        told => told?,
    }
    child.wait_with_output()
}

fn tell(child: &mut Child, question: &str) -> io::Result<()> {
    child
        .stdin
        .as_mut()
        .ok_or(io::ErrorKind::BrokenPipe)?
        .write_all(question.as_bytes())
}
