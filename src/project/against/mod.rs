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

use super::files::Files;
use super::run::{CheckRequest, CheckRun};
use comparison::Comparison;
use named::compare_with_file;
use revision::compare_with_revision;

pub use named::{DiffRequest, diff};

pub fn compare_against(
    files: &Files,
    request: &CheckRequest,
    run: &CheckRun,
    against: &str,
) -> Comparison {
    let file = files.absolute(Path::new(against));
    let is_file = (file.exists() && !file.is_dir())
        || (against.contains(':') && !against.starts_with([':', '-']));
    let compared = if is_file {
        compare_with_file(files, against, request, run)
    } else {
        compare_with_revision(files, against, request, run)
    };
    compared.unwrap_or_else(Comparison::of_failure)
}
