//! `errlint check`.

mod baseline;
mod fixes;
mod request;

use std::mem;

use super::args::CheckArguments;
use super::baseline::NOT_ALL_READ;
use super::delivery::Delivery;
use super::error::CommandError;
use super::exit::Exit;
use super::progress::Progress;
use crate::lint::outcome::Outcome;
use crate::lint::rules::{RULES, STALE_BASELINE};
use crate::project::{CheckRequest, CheckRun, Files, check, check_with_progress, finish_check};
use baseline::{note_baseline_kept, update_baseline};
use fixes::{apply_fixes, preview_fixes};
use request::build_request;

pub fn run(arguments: &CheckArguments, files: &mut Files) -> Exit {
    protect_inputs(arguments, files);
    let mut request = match build_request(arguments, files) {
        Ok(request) => request,
        Err(invalid) => {
            let outcome = Outcome::of_failure(invalid.into_findings());
            return Delivery::new(files, &arguments.report, &outcome).deliver();
        }
    };
    let mut run = first_check(files, &request);

    let mut patch = None;
    let mut failed_writes = Vec::new();
    if arguments.diff {
        patch = Some(preview_fixes(files, &request, &mut run));
    } else if arguments.fix
        && let Err(errors) = apply_fixes(files, &request, &mut run)
    {
        failed_writes.extend(errors.into_iter().map(CommandError::Write));
        // The reports must be about the files as they are on the disk.
        files.overlay.clear();
        run = check(files, &request);
    }

    if arguments.update_baseline {
        if run.outcome.could_not_finish() {
            note_baseline_kept(files, &request, &mut run, NOT_ALL_READ);
        } else if !failed_writes.is_empty() {
            note_baseline_kept(files, &request, &mut run, "a fix could not be written");
        } else if let Err(error) = update_baseline(files, &mut request, &mut run) {
            failed_writes.push(error);
        }
    }
    finish_check(files, &request, &mut run);

    let exit = Delivery::new(files, &arguments.report, &run.outcome)
        .with_patch(patch.as_deref())
        .with_failed_writes(failed_writes)
        .deliver();
    // The process is about to end, and the system frees it all faster.
    mem::forget(run);
    exit
}

/// No report may replace these, even if the run stops before it has read them.
fn protect_inputs(arguments: &CheckArguments, files: &Files) {
    let options = [
        &arguments.catalog,
        &arguments.baseline,
        &arguments.project.config,
    ];
    for path in arguments.paths.iter().chain(options.into_iter().flatten()) {
        files.add_input(path);
    }
}

fn first_check(files: &Files, request: &CheckRequest) -> CheckRun {
    let progress = Progress::new();
    let mut run = check_with_progress(files, request, &|total| progress.step(total));
    if request.against.is_none() && has_only_stability_rules(request) {
        let note = "the stability rules need `--against`, so nothing was checked";
        run.outcome.notes.push(note.to_owned());
    }
    if request.selection.selected == [STALE_BASELINE.id] {
        let note = "an entry is stale only if its own rule runs, so `--select stale-baseline` alone \
                    checks nothing. Switch the rule on under `rules` in .errlint.yaml.";
        run.outcome.notes.push(note.to_owned());
    }
    run
}

/// Whether some rules are on, and each of them needs an older contract to compare with.
fn has_only_stability_rules(request: &CheckRequest) -> bool {
    let mut has_any = false;
    for rule in RULES {
        if rule.checks.is_empty() || request.selection.severity(rule).is_none() {
            continue;
        }
        if !rule.needs_older_contract() {
            return false;
        }
        has_any = true;
    }
    has_any
}
