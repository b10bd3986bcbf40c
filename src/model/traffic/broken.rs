//! A record that cannot be read. The rest of its recording is still checked.

use crate::text::source::Position;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct BrokenRecord {
    pub at: Position,
    pub cause: RecordError,
}

/// No message quotes the record, which may hold a secret.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum RecordError {
    #[error("it is not valid JSON")]
    NotJson,
    #[error("it is longer than the limit of 64 MiB")]
    TooLong,
    #[error("it has no `status`")]
    NoStatus,
    #[error("its `status` is not an HTTP status")]
    InvalidStatus,
    #[error("its body is not valid base64")]
    InvalidBase64,
}
