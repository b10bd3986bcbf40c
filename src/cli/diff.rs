//! `errlint diff`.

use std::path::Path;

use super::args::DiffArguments;
use super::delivery::Delivery;
use super::exit::Exit;
use crate::lint::outcome::Outcome;
use crate::project::{self, DiffRequest, Files, InvalidDocuments, load_settings};

pub fn run(arguments: &DiffArguments, files: &Files) -> Exit {
    let outcome = match compare(arguments, files) {
        Ok(outcome) => outcome,
        Err(invalid) => Outcome::of_failure(invalid.into_findings()),
    };
    // No report may replace these, even if the run stopped before it read them.
    files.add_input(Path::new(&arguments.old));
    files.add_input(Path::new(&arguments.new));
    if let Some(catalog) = &arguments.catalog {
        files.add_input(catalog);
    }
    Delivery::new(files, &arguments.report, &outcome).deliver()
}

fn compare(arguments: &DiffArguments, files: &Files) -> Result<Outcome, InvalidDocuments> {
    let config = arguments.project.config.as_deref();
    let settings = load_settings(files, config, files.current_folder())?;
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
