//! `errlint verify`.

use super::args::VerifyArguments;
use super::delivery::Delivery;
use super::exit::Exit;
use crate::lint::outcome::Outcome;
use crate::model::traffic::Address;
use crate::project::{self, Files, InvalidDocuments, VerifyRequest, load_settings};

pub fn run(arguments: &VerifyArguments, files: &Files) -> Exit {
    let outcome = match verify(arguments, files) {
        Ok(outcome) => outcome,
        Err(invalid) => Outcome::of_failure(invalid.into_findings()),
    };
    // No report may replace these, even if the run stopped before it read them.
    for path in arguments.files.iter().chain(&arguments.catalog) {
        files.add_input(path);
    }
    Delivery::new(files, &arguments.report, &outcome).deliver()
}

fn verify(arguments: &VerifyArguments, files: &Files) -> Result<Outcome, InvalidDocuments> {
    let settings = load_settings(
        files,
        arguments.project.config.as_deref(),
        files.current_folder(),
    )?;
    // A host is a base URL without a path.
    let urls = arguments.base_urls.iter().chain(&arguments.hosts);
    let base_urls: Vec<Address> = urls.map(|url| Address::parse(url)).collect();
    let request = VerifyRequest {
        recordings: &arguments.files,
        catalog: arguments.catalog.as_deref(),
        base_urls: &base_urls,
        assumed_request: arguments.request.clone(),
        roots: &arguments.project.roots,
        settings: &settings,
        selection: &arguments.report.selection(&settings),
    };
    project::verify(files, &request)
}
