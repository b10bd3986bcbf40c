//! Why a command could not do its job: something could not be read, or could not be written.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::lint::finding::Finding;
use crate::model::config::InvalidConfig;
use crate::model::resolve::LoadError;
use crate::text::invalid::InvalidDocument;

/// One or more files that cannot be read or are invalid, or several mistakes in one file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", self.messages().join("; "))]
pub struct InvalidDocuments(Vec<InvalidDocument>);

impl InvalidDocuments {
    /// Fails with all of `errors`, if there are any.
    pub(super) fn fail_if_any(errors: Vec<InvalidDocument>) -> Result<(), Self> {
        if errors.is_empty() {
            Ok(())
        } else {
            Err(Self(errors))
        }
    }

    /// As a report shows them.
    pub fn into_findings(self) -> Vec<Finding> {
        self.0.into_iter().map(Finding::from).collect()
    }

    /// Gives every error the same help, in place of its own.
    pub(super) fn with_help(mut self, help: &str) -> Self {
        for error in &mut self.0 {
            error.help = help.to_owned();
        }
        self
    }

    fn messages(&self) -> Vec<&str> {
        self.0.iter().map(|error| error.message.as_str()).collect()
    }
}

impl From<InvalidDocument> for InvalidDocuments {
    fn from(error: InvalidDocument) -> Self {
        Self(vec![error])
    }
}

impl From<InvalidConfig> for InvalidDocuments {
    fn from(error: InvalidConfig) -> Self {
        Self(error.mistakes)
    }
}

impl IntoIterator for InvalidDocuments {
    type Item = InvalidDocument;
    type IntoIter = std::vec::IntoIter<InvalidDocument>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A write that failed or was refused. It says nothing about a document, so no report holds it.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("cannot write {}: {}", path.display(), cause_of(source))]
    Failed { path: PathBuf, source: io::Error },

    #[error("cannot write {}: its folder does not exist", path.display())]
    NoFolder { path: PathBuf },

    #[error("cannot write to standard output: {}", cause_of(.0))]
    StandardOutput(#[source] io::Error),

    #[error("cannot write {name}: {reason}")]
    Refused { name: Arc<str>, reason: Protected },

    /// The file that would be replaced cannot be read, so it may be one that is protected.
    #[error(transparent)]
    UnreadableTarget(InvalidDocument),

    /// A fixed file could not be made ready, so none was written.
    #[error("cannot write {name}: {}", cause_of(source))]
    FixNotStaged { name: Arc<str>, source: io::Error },

    /// A fixed file could not be put in place, although the others were.
    #[error("cannot write {name}: {}", cause_of(source))]
    FixNotCommitted { name: Arc<str>, source: io::Error },
}

/// Why a file must not be replaced.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Protected {
    #[error("it is one of the inputs")]
    Input,
    #[error("it is a spec or a catalog")]
    SpecOrCatalog,
    #[error("it looks like a part of a spec")]
    PartOfSpec,
    #[error("it is a spec with operations of its own")]
    SpecWithOperations,
}

impl WriteError {
    /// What the user can do about it.
    pub fn help(&self) -> &str {
        match self {
            Self::Failed { .. } => "Check the permissions, and that there is room.",
            Self::NoFolder { .. } => "Create the folder first.",
            Self::StandardOutput(_) => "Check where it leads, and that there is room.",
            Self::Refused { .. } => "Choose another file.",
            Self::UnreadableTarget(error) => &error.help,
            Self::FixNotStaged { .. } => {
                "No file was changed. Check its permissions and that there is room, and fix again."
            }
            Self::FixNotCommitted { .. } => {
                "The files that are not named here were fixed. Check its permissions and that \
                 there is room, and fix again."
            }
        }
    }
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Missing,
            _ => Self::Unreadable(cause_of(&error)),
        }
    }
}

/// Such as "permission denied", without the operating system's number for it.
pub fn cause_of(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((cause, _number)) => cause.to_lowercase(),
        None => text.to_lowercase(),
    }
}
