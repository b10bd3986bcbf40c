//! `--fix` and `--diff`.

mod files;
mod shared_parts;
mod text;

use std::fmt::Display;

use crate::support::*;

/// It asks for everything that `--fix` can add or correct.
const FULL_CATALOG: &str = r"
    errlint: 1
    envelope:
      slug: code
      status: status
      retryable: retry
      fields:
        code: string
        message: string
    statuses:
      4XX: { retryable: false }
      429: { retryable: true, headers: [Retry-After] }
";

fn project_with(spec: impl Display) -> Project {
    Project::of(FULL_CATALOG, spec)
}
