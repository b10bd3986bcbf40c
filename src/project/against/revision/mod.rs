//! `--against REV`: compares each of a run's contracts with what it was at that revision.

mod catalogs;
mod catalogued;
mod context;
mod gone;
mod in_bases;
mod pairing;
mod repositories;
mod scope;
mod search;
mod spec_result;
mod specs;

use std::path::PathBuf;

use super::comparison::Comparison;
use super::history::History;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun};
use catalogs::{compare_catalogs, compare_unused_catalog, report_deleted_catalog};
use context::Context;
use pairing::Pairs;
use search::{SearchArea, find_gone};
use specs::compare_specs;

pub fn compare_with_revision(
    files: &Files,
    revision: &str,
    request: &CheckRequest,
    run: &CheckRun,
) -> Result<Comparison, InvalidDocuments> {
    let history = History::new(files, revision)?;
    let context = Context::new(&history, request, run)?;
    let mut comparison = Comparison::default();

    let mut pairs = Pairs::by_path(&context, &mut comparison);
    // A new contract may have been moved from a folder that the run does not cover.
    let area = if pairs.has_new() {
        SearchArea::Everywhere
    } else {
        SearchArea::WithinRun
    };
    let mut search_problems = Comparison::default();
    let mut gone = find_gone(&context, area, &mut search_problems);
    pairs.follow_moves(&context, &mut gone)?;
    // What could not be read may be the older version of what seems new.
    if search_problems.has_findings() {
        pairs.remove_new();
    }
    comparison.merge(search_problems);

    // The specs come first, since a catalog may take its version from them.
    let spec_results = compare_specs(&context, &pairs, &gone);
    comparison.merge(compare_catalogs(&context, &pairs.catalogs, &spec_results));
    for result in spec_results {
        comparison.merge(result.comparison);
    }
    let bases = run
        .valid_catalogs()
        .filter(|catalog| run.is_only_a_base(catalog))
        .filter_map(|catalog| catalog.path());
    let unused = gone.unused_catalogs.iter().map(PathBuf::as_path);
    for path in unused.chain(bases) {
        if !pairs.had_as_base(path) {
            let result = compare_unused_catalog(&context, path);
            comparison.merge(result.unwrap_or_else(Comparison::of_failure));
        }
    }
    for catalog in gone.deleted_catalogs() {
        if !pairs.had_as_base(&catalog.path) {
            comparison.add_findings(report_deleted_catalog(&context, catalog));
        }
    }
    Ok(comparison)
}
