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

use std::path::PathBuf;

use super::against::compare_against;
use super::catalogs::{CatalogCache, CatalogChoice};
use super::discover::{Discovery, discover};
use super::files::Files;
use super::run::{CheckRequest, CheckRun};
use crate::lint::check::Peers;
use crate::lint::coverage::Coverage;
use crate::lint::finding::Finding;
use crate::lint::rules::UNUSED_IGNORE;
use crate::lint::settings::Settings;
use crate::lint::suppress::Suppressions;
use crate::text::threads;
use bases::add_bases;
use catalogs::check_catalogs;
use file::check_file;
use gather::{Gathered, gather};
use sources::check_all_sources;
use together::SpecsTogether;

pub use baseline_update::{BaselineUpdate, updated_baseline};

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
        run.outcome.stale_baseline = updated_baseline(files, request, run, file).dropped;
        file.baseline.apply(&mut run.outcome, &file.renamer(files));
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

    check_catalogs(request, &run, &mut findings);
    check_all_sources(files, request, &mut run, &mut findings);
    if let Some(against) = &request.against {
        let comparison = compare_against(files, request, &run, against);
        findings.merge(comparison.report_to(&mut run.outcome));
    }

    findings.suppressions.note_settings(&request.settings);
    let suppressions = findings.move_into(&mut run.outcome);
    let unused = unused_ignores(request, &run, suppressions);
    run.outcome.findings.extend(unused);
    run
}

fn unused_ignores(
    request: &CheckRequest,
    run: &CheckRun,
    suppressions: Suppressions,
) -> Vec<Finding> {
    let Some(severity) = request.selection.severity(&UNUSED_IGNORE) else {
        return Vec::new();
    };
    // What could not be read may hold the very finding that an ignore is for.
    if run.outcome.could_not_finish() || run.leaves_out_a_source {
        return Vec::new();
    }
    // A user who selects the rule by name wants an answer from any run.
    let is_selected = request.selection.names(&UNUSED_IGNORE);
    let coverage = if is_selected {
        Coverage::WholeApis
    } else {
        run.coverage()
    };
    let candidates = suppressions.unused(|rule| run.has_run_rule(rule, request), coverage);

    let mut unused = Vec::new();
    for mut finding in candidates {
        let may_serve_other_api = is_in_uncovered_base(&finding, run)
            || (is_in_settings(&finding, &request.settings)
                && !run.sees_all_that_settings_cover(request));
        if is_selected || !may_serve_other_api {
            finding.severity = severity;
            unused.push(finding);
        }
    }
    unused
}

fn is_in_settings(finding: &Finding, settings: &Settings) -> bool {
    settings
        .document
        .as_ref()
        .is_some_and(|document| document.source.name == finding.location.file)
}

fn is_in_uncovered_base(finding: &Finding, run: &CheckRun) -> bool {
    let mut bases = run.bases.values();
    bases.any(|base| !base.is_covered && base.name == finding.location.file)
}
