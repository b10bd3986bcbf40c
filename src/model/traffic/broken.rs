//! A record that cannot be read. The rest of its recording is still checked.

use super::address::Address;
use crate::text::source::Position;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct BrokenRecord {
    pub at: Position,
    pub cause: RecordError,
    /// Where its request went, if that much can be read.
    pub address: Option<Address>,
}

impl BrokenRecord {
    pub fn new(at: Position, cause: RecordError) -> Self {
        Self {
            at,
            cause,
            address: None,
        }
    }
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
