//! Why a command could not do its job.

use crate::project::{InvalidDocuments, WriteError};
use crate::text::invalid::InvalidDocument;

#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    #[error(transparent)]
    Invalid(#[from] InvalidDocuments),
    #[error("{} writes failed", .0.len())]
    Write(Vec<WriteError>),
}

impl From<InvalidDocument> for CommandError {
    fn from(error: InvalidDocument) -> Self {
        Self::Invalid(error.into())
    }
}

impl From<WriteError> for CommandError {
    fn from(error: WriteError) -> Self {
        Self::Write(vec![error])
    }
}
