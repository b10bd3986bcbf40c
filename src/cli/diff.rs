//! `errlint diff`.

use std::path::Path;

use super::Exit;
use super::args::DiffArguments;
use super::error::CommandError;
use crate::lint::outcome::Outcome;
use crate::project::{self, DiffRequest, Files, InvalidDocuments, load_settings};

pub fn run(arguments: &DiffArguments, files: &Files) -> Result<Exit, CommandError> {
    let outcome = compare(arguments, files)
        .unwrap_or_else(|invalid| Outcome::of_failure(invalid.into_findings()));
    for named in [&arguments.old, &arguments.new]
        .map(Path::new)
        .into_iter()
        .chain(arguments.catalog.as_deref())
    {
        files.add_input(named);
    }
    arguments.report.deliver(files, &outcome, None)
}

fn compare(arguments: &DiffArguments, files: &Files) -> Result<Outcome, InvalidDocuments> {
    let settings = load_settings(
        files,
        arguments.project.config.as_deref(),
        files.current_folder(),
    )?;
    let request = DiffRequest {
        old: &arguments.old,
        new: &arguments.new,
        catalog: arguments.catalog.as_deref(),
        roots: &arguments.project.roots,
        settings: &settings,
        selection: &arguments.report.selection(&settings),
    };
    project::diff(files, &request)
}
