//! `errlint check`.

use std::io::IsTerminal;
use std::path::Path;

use super::args::CheckArguments;
use super::progress::Progress;
use super::{Exit, output};
use crate::lint::fix::unified_diff;
use crate::lint::outcome::Outcome;
use crate::lint::rules::{RULES, Rule};
use crate::project::{
    CatalogChoice, Failure, Fixed, Request, Run, STANDARD_INPUT, Workspace, fix, write_fixes,
};
use crate::text::words::{count, printable};

pub fn run(arguments: CheckArguments, mut workspace: Workspace) -> Result<Exit, Failure> {
    let project = &arguments.project;
    for named in arguments
        .paths
        .iter()
        .chain(&arguments.catalog)
        .chain(&arguments.baseline)
        .chain(&project.config)
    {
        workspace.note_input(named);
    }
    match check(&arguments, &mut workspace) {
        Ok((run, diff)) => {
            let exit = arguments.report.deliver(&workspace, &run.outcome, diff);
            // The process is about to end, and the system frees it all faster.
            std::mem::forget(run);
            exit
        }
        Err(failure) => arguments
            .report
            .deliver(&workspace, &Outcome::of_failure(failure), None),
    }
}

/// Returns the diff too, if one was asked for.
fn check(
    arguments: &CheckArguments,
    workspace: &mut Workspace,
) -> Result<(Run, Option<String>), Failure> {
    let mut request = request(arguments, workspace)?;
    let progress = Progress::new();
    let mut run = workspace.run(&request, &|total| progress.step(total));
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
        let fixed = fix(workspace, &request, &run);
        run.outcome.notes.extend(fixed.notes.iter().cloned());
        run.outcome
            .notes
            .push(format!("`--fix` would correct {}", extent(&fixed)));
        diff = Some(show_fixes(workspace, &fixed));
    } else if arguments.fix {
        run = apply_fixes(workspace, &request, run);
    }
    if arguments.update_baseline {
        update_baseline(workspace, &mut request, &mut run)?;
    }
    run.finish(workspace, &request);
    Ok((run, diff))
}

fn request(arguments: &CheckArguments, workspace: &Workspace) -> Result<Request, Failure> {
    let settings = workspace.settings(arguments.project.config.as_deref(), &workspace.folder)?;
    let wants_fixes = arguments.fix || arguments.diff;
    if wants_fixes
        && arguments
            .paths
            .iter()
            .any(|path| path == Path::new(STANDARD_INPUT))
    {
        return Err(workspace.fail(
            Path::new(STANDARD_INPUT),
            "cannot fix standard input",
            "Name the spec's file.",
        ));
    }
    if let Some(root) = arguments.project.roots.iter().find(|root| !root.is_dir()) {
        return Err(workspace.fail(
            root,
            format!("`--root` names {}, which is not a folder", root.display()),
            "Check the path.",
        ));
    }
    Ok(Request {
        paths: arguments.paths.clone(),
        catalog: match &arguments.catalog {
            Some(path) => CatalogChoice::File(path.clone()),
            None if arguments.no_catalog => CatalogChoice::None,
            None => CatalogChoice::Nearest,
        },
        roots: arguments.project.roots.clone(),
        selection: arguments.report.selection(&settings),
        against: arguments.against.clone(),
        baseline: workspace.baseline(
            arguments.baseline.as_deref(),
            &settings,
            arguments.update_baseline,
        )?,
        settings,
        wants_fixes,
        ..Request::default()
    })
}

fn show_fixes(workspace: &Workspace, fixed: &Fixed) -> String {
    let diff: String = fixed
        .originals
        .iter()
        .map(|before| unified_diff(&before.name, &before.text, &workspace.overlay[&before.path]))
        .collect();
    // A patch must be exact, but a terminal must not be steered by a spec.
    if std::io::stdout().is_terminal() {
        diff.lines().map(|line| printable(line) + "\n").collect()
    } else {
        diff
    }
}

/// Returns the run over the files as they then are.
fn apply_fixes(workspace: &mut Workspace, request: &Request, first: Run) -> Run {
    let fixed = fix(workspace, request, &first);
    if let Err(failure) = write_fixes(workspace, &fixed.originals) {
        workspace.overlay.clear();
        let mut run = workspace.run(request, &|_| {});
        run.outcome.findings.extend(failure);
        return run;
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

fn extent(fixed: &Fixed) -> String {
    format!(
        "{} in {}",
        count(fixed.count, "finding"),
        count(fixed.originals.len(), "file")
    )
}

fn update_baseline(
    workspace: &Workspace,
    request: &mut Request,
    run: &mut Run,
) -> Result<(), Failure> {
    let Some(file) = &request.baseline else {
        return Ok(());
    };
    let name = workspace.name(&file.path);
    if run.outcome.could_not_finish() {
        run.outcome.notes.push(format!(
            "{name} was left as it is, because not everything could be read"
        ));
        return Ok(());
    }
    let (baseline, dropped) = run.updated_baseline(workspace, request, file);
    let added = baseline.without(&file.baseline).len();
    output::write_file(
        workspace,
        Path::new(&*name),
        baseline.to_json().unwrap_or_default().as_bytes(),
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
