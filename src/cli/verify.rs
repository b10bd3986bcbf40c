//! `errlint verify`.

use super::Exit;
use super::args::VerifyArguments;
use super::error::CommandError;
use crate::lint::outcome::Outcome;
use crate::model::traffic::Address;
use crate::project::{self, AssumedRequest, Files, InvalidDocuments, VerifyRequest, load_settings};

pub fn run(arguments: &VerifyArguments, files: &Files) -> Result<Exit, CommandError> {
    let outcome = verify(arguments, files)
        .unwrap_or_else(|invalid| Outcome::of_failure(invalid.into_findings()));
    for named in arguments.files.iter().chain(&arguments.catalog) {
        files.add_input(named);
    }
    arguments.report.deliver(files, &outcome, None)
}

fn verify(arguments: &VerifyArguments, files: &Files) -> Result<Outcome, InvalidDocuments> {
    let settings = load_settings(files, arguments.config.as_deref(), files.current_folder())?;
    let base_urls: Vec<Address> = arguments
        .base_urls
        .iter()
        .chain(&arguments.hosts)
        .map(|url| Address::parse(url))
        .collect();
    let request = VerifyRequest {
        recordings: &arguments.files,
        catalog: arguments.catalog.as_deref(),
        base_urls: &base_urls,
        assumed_request: arguments
            .request
            .clone()
            .map(|(method, address)| AssumedRequest { method, address }),
        settings: &settings,
        selection: &arguments.report.selection(&settings),
    };
    project::verify(files, &request)
}
