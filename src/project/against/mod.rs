//! `--against` and `diff`: finds the older version of each contract, and compares with it.
//!
//! Each contract is compared, or is new, or fails the run.

mod comparison;
mod gone;
mod history;
mod loader;
mod named;
mod pairing;
mod remedies;
mod revision;
mod search;
mod specs;

use std::path::Path;

use super::{CheckRequest, CheckRun, Files};

pub use comparison::Comparison;
pub use named::{DiffRequest, diff};

pub fn compare_run(
    files: &Files,
    against: &str,
    request: &CheckRequest,
    run: &CheckRun,
) -> Comparison {
    let file = files.absolute(Path::new(against));
    let is_file = (file.exists() && !file.is_dir())
        || (against.contains(':') && !against.starts_with([':', '-']));
    let compared = if is_file {
        named::compare_run(files, against, request, run)
    } else {
        revision::compare_run(files, against, request, run)
    };
    compared.unwrap_or_else(Comparison::of_failure)
}
