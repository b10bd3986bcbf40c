//! The job of `errlint check`, for the command line and the editor alike.
//!
//! A run finds the files, checks each spec, checks each catalog and its sources, compares with the
//! older contracts if asked, and looks for unused ignores. The baseline comes in a step of its own,
//! [`finish_check`], so that a caller can apply fixes or rewrite the baseline in between.

mod baseline_update;
mod bases;
mod catalogs;
mod file;
mod gather;
mod sources;
mod together;
mod unused_ignores;

use std::path::PathBuf;

use super::against::compare_against;
use super::catalogs::{CatalogCache, CatalogChoice};
use super::discover::{Discovery, discover};
use super::files::Files;
use super::run::{CheckRequest, CheckRun, Selections};
use crate::lint::check::Peers;
use crate::text::threads;
use bases::add_bases;
use catalogs::check_catalogs;
use file::check_file;
use gather::{Gathered, gather};
use sources::check_all_sources;
use together::SpecsTogether;
use unused_ignores::unused_ignores;

pub use baseline_update::updated_baseline;

pub fn check(files: &Files, request: &CheckRequest) -> CheckRun {
    check_paths(files, request, &request.paths)
}

/// `progress` is called as each file is done, with the number of all files.
pub fn check_with_progress(
    files: &Files,
    request: &CheckRequest,
    progress: &(dyn Fn(usize) + Sync),
) -> CheckRun {
    let discovery = discover(files, &request.paths, &request.settings);
    check_discovered(files, request, discovery, progress)
}

/// Checks `paths` in place of the request's own.
pub fn check_paths(files: &Files, request: &CheckRequest, paths: &[PathBuf]) -> CheckRun {
    let discovery = discover(files, paths, &request.settings);
    check_discovered(files, request, discovery, &|_| {})
}

/// Applies the baseline, and puts the findings in their final order.
pub fn finish_check(files: &Files, request: &CheckRequest, run: &mut CheckRun) {
    if let Some(file) = &request.baseline {
        let stale = updated_baseline(files, request, run, file).dropped;
        file.baseline.apply(&mut run.outcome, &file.renamer(files));
        file.add_stale(&stale, &request.selection, "check", &mut run.outcome);
    }
    run.outcome.sort_and_fingerprint();
}

fn check_discovered(
    files: &Files,
    request: &CheckRequest,
    discovery: Discovery,
    progress: &(dyn Fn(usize) + Sync),
) -> CheckRun {
    let catalogs = CatalogCache::default();
    if let CatalogChoice::File(path) = &request.catalog {
        // It is checked even if no spec uses it.
        catalogs.add(request.loaders(files), path);
    }
    let mut results = threads::map(&discovery.possible_specs, |file| {
        let result = check_file(files, request, &catalogs, file, Peers::default());
        progress(discovery.possible_specs.len());
        result
    });

    let together = SpecsTogether {
        files,
        request,
        catalogs: &catalogs,
        specs: &discovery.possible_specs,
    };
    together.check_again(&mut results);

    let Gathered {
        mut run,
        mut findings,
    } = gather(files, discovery, results);
    run.catalogs = catalogs.into_results();
    run.covers_whole_apis |= request.covers_whole_apis;
    add_bases(files, request, &mut run);

    let selections = Selections::of(request, &run);
    check_catalogs(request, &selections, &run, &mut findings);
    check_all_sources(files, request, &selections, &mut run, &mut findings);
    if let Some(against) = &request.against {
        let comparison = compare_against(files, request, &run, against);
        findings.merge(comparison.report_to(&mut run.outcome));
    }

    findings.suppressions.note_settings(&request.settings);
    let suppressions = findings.move_into(&mut run.outcome);
    let unused = unused_ignores(files, request, &selections, &run, suppressions);
    run.outcome.findings.extend(unused);
    run
}
