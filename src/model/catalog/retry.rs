//! Whether and how a client should retry.

use std::fmt;

/// What a status's policy says under `retryable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetryAnswer {
    Yes,
    No,
    /// Each error says for itself. Unlike no answer, it overrides a wider policy's.
    Varies,
}

impl RetryAnswer {
    /// `None` for `varies`.
    pub fn as_flag(self) -> Option<bool> {
        match self {
            Self::Yes => Some(true),
            Self::No => Some(false),
            Self::Varies => None,
        }
    }
}

/// As a catalog writes it.
impl fmt::Display for RetryAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yes => "true",
            Self::No => "false",
            Self::Varies => "varies",
        })
    }
}

/// What an error or a status's policy says under `retry`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Retry {
    pub backoff: Option<Backoff>,
    pub jitter: bool,
    pub max_attempts: Option<u16>,
    /// In seconds.
    pub max_delay: Option<f64>,
    /// Whether to try again with new credentials.
    pub after_reauthentication: bool,
}

impl Retry {
    /// What an error that is not retryable inherits: only whether new credentials may help.
    pub fn without_backoff(self) -> Self {
        Self {
            after_reauthentication: self.after_reauthentication,
            ..Self::default()
        }
    }
}

/// How long to wait before the next attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backoff {
    /// Ever longer.
    Exponential,
    /// As long as the response says.
    RetryAfter,
}

impl Backoff {
    pub(super) const ALL: [Self; 2] = [Self::Exponential, Self::RetryAfter];

    /// As a catalog writes them, in the order of `ALL`.
    pub(super) const NAMES: &[&str] = &["exponential", "retry-after"];
}
