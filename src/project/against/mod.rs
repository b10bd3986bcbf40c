//! `--against` and `diff`: finds the older version of each contract, and compares with it.
//!
//! A *contract* is what clients rely on: a catalog that lists errors, or else the spec itself. The
//! rules that compare two versions are in `lint`. This module only finds and reads the versions.
//!
//! `--against REV` starts when today's files have been checked. Its steps are in `revision`:
//!
//! 1. Read the settings as they were at the revision (`context`).
//! 2. Look up each of the run's catalogs and specs at the revision, by its path (`pairing`).
//! 3. Search the files that git says have changed for contracts that are gone (`search`).
//! 4. Match the contracts that seem new with the gone ones: they may only have moved (`gone`).
//! 5. Compare each spec with its older version, and report the deleted specs (`specs`).
//! 6. Compare each catalog with its older version, and report the deleted catalogs (`catalogs`).
//!
//! In the end each contract was compared, or is new, or has failed the run. None is passed over in
//! silence, since a run that passes tells the user that nothing broke.
//!
//! `--against FILE` and `--against REV:PATH` (`file`) and the `diff` command (`diff`) need no
//! search, since the user names the older contract (`argument`).
//!
//! All of them read older files through `history`, and gather their results in a [`Comparison`].

mod argument;
mod comparison;
mod contract;
mod diff;
mod failures;
mod file;
mod history;
mod revision;

use super::files::Files;
use super::run::{CheckRequest, CheckRun};
use argument::names_one_file;
use comparison::Comparison;
use file::compare_with_file;
use revision::compare_with_revision;

pub use diff::{DiffRequest, diff};

/// `against` is the value of `--against`. A failure becomes a finding of the comparison.
pub fn compare_against(
    files: &Files,
    request: &CheckRequest,
    run: &CheckRun,
    against: &str,
) -> Comparison {
    let result = if names_one_file(files, against) {
        compare_with_file(files, against, request, run)
    } else {
        compare_with_revision(files, against, request, run)
    };
    result.unwrap_or_else(Comparison::of_failure)
}
