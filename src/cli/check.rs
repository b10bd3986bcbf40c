//! `errlint check`.

use std::io::IsTerminal;
use std::path::Path;

use super::args::CheckArguments;
use super::error::CommandError;
use super::progress::Progress;
use super::{Exit, output};
use crate::lint::fix::unified_diff;
use crate::lint::outcome::Outcome;
use crate::lint::rules::{RULES, Rule};
use crate::project::{
    self, BaselineUpdate, CatalogChoice, CheckRequest, CheckRun, Files, FixResult,
    InvalidDocuments, MissingBaseline, STANDARD_INPUT, WriteError, finish_check, fix_in_memory,
    load_baseline, load_settings, updated_baseline, write_file, write_fixes,
};
use crate::text::words::{count, printable};

pub fn run(arguments: CheckArguments, mut files: Files) -> Result<Exit, CommandError> {
    let project = &arguments.project;
    for named in arguments
        .paths
        .iter()
        .chain(&arguments.catalog)
        .chain(&arguments.baseline)
        .chain(&project.config)
    {
        files.add_input(named);
    }
    let mut write_errors = Vec::new();
    match check(&arguments, &mut files, &mut write_errors) {
        Ok((run, diff)) => {
            let exit = arguments.report.deliver(&files, &run.outcome, diff);
            // The process is about to end, and the system frees it all faster.
            std::mem::forget(run);
            if write_errors.is_empty() {
                return exit;
            }
            output::complain(CommandError::Write(write_errors));
            exit.and(Ok(Exit::Failed))
        }
        Err(failure) => {
            arguments
                .report
                .deliver(&files, &Outcome::of_failure(failure.into_findings()), None)
        }
    }
}

/// Returns the diff too, if one was asked for.
fn check(
    arguments: &CheckArguments,
    files: &mut Files,
    write_errors: &mut Vec<WriteError>,
) -> Result<(CheckRun, Option<String>), InvalidDocuments> {
    let mut request = request(arguments, files)?;
    let progress = Progress::new();
    let mut run = project::check_with_progress(files, &request, &|total| progress.step(total));
    drop(progress);
    let running = || {
        RULES
            .iter()
            .copied()
            .filter(|rule| !rule.checks.is_empty() && request.selection.severity(rule).is_some())
    };
    let is_idle = request.against.is_none()
        && running().next().is_some()
        && running().all(Rule::needs_older_contract);
    run.outcome.notes.extend(
        is_idle.then(|| "the stability rules need `--against`, so nothing was checked".to_owned()),
    );
    let mut diff = None;
    if arguments.diff {
        let fixed = fix_in_memory(files, &request, &run);
        run.outcome.notes.extend(fixed.notes.iter().cloned());
        run.outcome
            .notes
            .push(format!("`--fix` would correct {}", extent(&fixed)));
        diff = Some(show_fixes(files, &fixed));
    } else if arguments.fix {
        run = apply_fixes(files, &request, run, write_errors);
    }
    if arguments.update_baseline && write_errors.is_empty() {
        write_errors.extend(update_baseline(files, &mut request, &mut run).err());
    }
    finish_check(files, &request, &mut run);
    Ok((run, diff))
}

fn request(arguments: &CheckArguments, files: &Files) -> Result<CheckRequest, InvalidDocuments> {
    let settings = load_settings(
        files,
        arguments.project.config.as_deref(),
        files.current_folder(),
    )?;
    let wants_fixes = arguments.fix || arguments.diff;
    if wants_fixes
        && arguments
            .paths
            .iter()
            .any(|path| path == Path::new(STANDARD_INPUT))
    {
        return Err(files
            .invalid(
                Path::new(STANDARD_INPUT),
                "cannot fix standard input",
                "Name the spec's file.",
            )
            .into());
    }
    if let Some(root) = arguments.project.roots.iter().find(|root| !root.is_dir()) {
        return Err(files
            .invalid(
                root,
                format!("`--root` names {}, which is not a folder", root.display()),
                "Check the path.",
            )
            .into());
    }
    Ok(CheckRequest {
        paths: arguments.paths.clone(),
        catalog: match &arguments.catalog {
            Some(path) => CatalogChoice::File(path.clone()),
            None if arguments.no_catalog => CatalogChoice::None,
            None => CatalogChoice::Nearest,
        },
        roots: arguments.project.roots.clone(),
        selection: arguments.report.selection(&settings),
        against: arguments.against.clone(),
        baseline: load_baseline(
            files,
            arguments.baseline.as_deref(),
            &settings,
            if arguments.update_baseline {
                MissingBaseline::StartEmpty
            } else {
                MissingBaseline::FailIfNamed
            },
        )?,
        settings,
        wants_fixes,
        ..CheckRequest::default()
    })
}

fn show_fixes(files: &Files, fixed: &FixResult) -> String {
    let diff: String = fixed
        .originals
        .iter()
        .map(|before| unified_diff(&before.name, &before.text, &files.overlay[&before.path]))
        .collect();
    // A patch must be exact, but a terminal must not be steered by a spec.
    if std::io::stdout().is_terminal() {
        diff.lines().map(|line| printable(line) + "\n").collect()
    } else {
        diff
    }
}

/// Returns the run over the files as they then are.
fn apply_fixes(
    files: &mut Files,
    request: &CheckRequest,
    first: CheckRun,
    write_errors: &mut Vec<WriteError>,
) -> CheckRun {
    let fixed = fix_in_memory(files, request, &first);
    if let Err(failure) = write_fixes(files, &fixed.originals) {
        files.overlay.clear();
        write_errors.extend(failure);
        return project::check(files, request);
    }
    let done = format!("fixed {}", extent(&fixed));
    let mut run = fixed.run.unwrap_or(first);
    // What is left was tried, and is not fixable after all.
    for finding in &mut run.outcome.findings {
        finding.fix = None;
    }
    run.outcome.notes.extend(fixed.notes);
    run.outcome.notes.push(done);
    run
}

fn extent(fixed: &FixResult) -> String {
    format!(
        "{} in {}",
        count(fixed.count, "finding"),
        count(fixed.originals.len(), "file")
    )
}

fn update_baseline(
    files: &Files,
    request: &mut CheckRequest,
    run: &mut CheckRun,
) -> Result<(), WriteError> {
    let Some(file) = &request.baseline else {
        return Ok(());
    };
    let name = files.name(&file.path);
    if run.outcome.could_not_finish() {
        run.outcome.notes.push(format!(
            "{name} was left as it is, because not everything could be read"
        ));
        return Ok(());
    }
    let BaselineUpdate { baseline, dropped } = updated_baseline(files, request, run, file);
    let added = baseline.without(&file.baseline).len();
    write_file(
        files,
        Path::new(&*name),
        &baseline.to_json().unwrap_or_default(),
    )?;
    run.outcome.notes.push(format!(
        "wrote {name}: {}, {added} added, {dropped} dropped",
        count(baseline.len(), "entry")
    ));
    request
        .baseline
        .iter_mut()
        .for_each(|file| file.baseline = baseline.clone());
    Ok(())
}
