//! `errlint diff`.

use std::path::Path;

use super::Exit;
use super::args::DiffArguments;
use crate::lint::outcome::Outcome;
use crate::project::{self, Catalogs, Failure, Request, Workspace};

pub fn run(arguments: &DiffArguments, workspace: &Workspace) -> Result<Exit, Failure> {
    let outcome = compare(arguments, workspace).unwrap_or_else(Outcome::of_failure);
    for named in [&arguments.old, &arguments.new]
        .map(Path::new)
        .into_iter()
        .chain(arguments.catalog.as_deref())
    {
        workspace.note_input(named);
    }
    arguments.report.deliver(workspace, &outcome, None)
}

fn compare(arguments: &DiffArguments, workspace: &Workspace) -> Result<Outcome, Failure> {
    let settings = workspace.settings(arguments.project.config.as_deref(), &workspace.folder)?;
    let request = Request {
        selection: arguments.report.selection(&settings),
        roots: arguments.project.roots.clone(),
        settings,
        ..Request::default()
    };
    let lens = arguments
        .catalog
        .as_ref()
        .map(|path| Catalogs::default().load(workspace, path))
        .transpose()?;
    let comparison = project::diff(
        workspace,
        [&arguments.old, &arguments.new],
        lens.as_deref(),
        &request,
    )?;
    let mut outcome = Outcome {
        documents: 2,
        ..Outcome::default()
    };
    let (found, _) = comparison.report_to(&mut outcome).into_outcome();
    outcome.findings = found.findings;
    outcome.suppressed = found.suppressed;
    outcome.sort_and_fingerprint();
    Ok(outcome)
}
