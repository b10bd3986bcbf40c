//! Why git could not answer.

use std::io;

use crate::project::errors::cause_of;
use crate::text::source::TOO_LARGE;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum GitError {
    #[error("cannot run `git`: {0}")]
    CannotRun(String),

    #[error("git does not trust this repository, which another user owns")]
    NotTrusted,

    #[error("this is not a git repository")]
    NotARepository,

    #[error("git knows no such revision")]
    UnknownRevision,

    /// A commit, a tree or a blob that should be there, as in a partial clone.
    #[error("the repository lacks an object")]
    MissingObject,

    #[error("Git LFS has not fetched that version, and errlint never uses the network")]
    MissingLfsObject,

    #[error("{}", TOO_LARGE)]
    TooLarge,

    /// With the first line that git printed.
    #[error("git failed: {0}")]
    Failed(String),
}

impl GitError {
    /// Git has the same exit status for most failures, so only its words tell them apart.
    pub(super) fn from_stderr(stderr: &[u8]) -> Self {
        let text = String::from_utf8_lossy(stderr);
        if text.contains("dubious ownership") {
            return Self::NotTrusted;
        }
        if text.contains("not a git repository") {
            return Self::NotARepository;
        }
        let first_line = text.lines().next().unwrap_or("it gave no cause");
        Self::Failed(first_line.to_owned())
    }
}

impl From<io::Error> for GitError {
    fn from(error: io::Error) -> Self {
        Self::CannotRun(cause_of(&error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failures_with_their_own_remedy_are_recognised() {
        let error = GitError::from_stderr(b"fatal: detected dubious ownership in repository\n");
        assert_eq!(error, GitError::NotTrusted);

        let error = GitError::from_stderr(b"fatal: not a git repository: .git\n");
        assert_eq!(error, GitError::NotARepository);
    }

    #[test]
    fn any_other_failure_keeps_its_first_line() {
        let error = GitError::from_stderr(b"error: bad index\nfatal: giving up\n");
        assert_eq!(error.to_string(), "git failed: error: bad index");
    }

    #[test]
    fn a_silent_failure_says_so() {
        let error = GitError::from_stderr(b"");
        assert_eq!(error.to_string(), "git failed: it gave no cause");
    }
}
