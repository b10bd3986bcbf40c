//! The exit statuses.

use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Clean = 0,
    /// There are findings at or above `--fail-on`, or an export is stale.
    Findings = 1,
    /// errlint could not do the job.
    Failed = 2,
}

impl Exit {
    /// The protocol asks for 1 from a language server that ends without a `shutdown` request.
    pub const NO_SHUTDOWN: Self = Self::Findings;
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
