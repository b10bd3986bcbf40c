//! `errlint verify`.

use super::args::VerifyArguments;
use super::baseline::{NOT_ALL_READ, kept_note, write_baseline};
use super::delivery::Delivery;
use super::error::CommandError;
use super::exit::Exit;
use crate::lint::outcome::Outcome;
use crate::model::traffic::Address;
use crate::project::{
    self, BaselineUse, Files, InvalidDocuments, MissingBaseline, VerifyRequest, load_baseline,
    load_settings,
};

pub fn run(arguments: &VerifyArguments, files: &Files) -> Exit {
    // No report may replace these, even if the run stops before it has read them.
    let named = [&arguments.catalog, &arguments.baseline]
        .into_iter()
        .flatten();
    for path in arguments.files.iter().chain(&arguments.specs).chain(named) {
        files.add_input(path);
    }
    let mut failed_writes = Vec::new();
    let outcome = match verify(arguments, files, &mut failed_writes) {
        Ok(outcome) => outcome,
        Err(invalid) => Outcome::of_failure(invalid.into_findings()),
    };
    Delivery::new(files, &arguments.report, &outcome)
        .with_failed_writes(failed_writes)
        .deliver()
}

fn verify(
    arguments: &VerifyArguments,
    files: &Files,
    failed_writes: &mut Vec<CommandError>,
) -> Result<Outcome, InvalidDocuments> {
    let config = arguments.project.config.as_deref();
    let settings = load_settings(files, config, files.current_folder())?;
    let (if_missing, baseline_use) = if arguments.update_baseline {
        (MissingBaseline::StartEmpty, BaselineUse::Update)
    } else {
        (MissingBaseline::FailIfGiven, BaselineUse::Apply)
    };
    let baseline = load_baseline(files, arguments.baseline.as_deref(), &settings, if_missing)?;
    // A host is a base URL without a path.
    let urls = arguments.base_urls.iter().chain(&arguments.hosts);
    let base_urls: Vec<Address> = urls.map(|url| Address::parse(url)).collect();
    let request = VerifyRequest {
        recordings: &arguments.files,
        specs: &arguments.specs,
        catalog: arguments.catalog.as_deref(),
        base_urls: &base_urls,
        assumed_request: arguments.request.clone(),
        baseline: baseline.as_ref(),
        baseline_use,
        roots: &arguments.project.roots,
        settings: &settings,
        selection: &arguments.report.selection(&settings),
    };
    let verified = project::verify(files, &request)?;

    let mut outcome = verified.outcome;
    if arguments.update_baseline
        && let Some(old) = &baseline
    {
        match verified
            .update
            .map(|update| write_baseline(files, old, &update))
        {
            Some(Ok(note)) => outcome.notes.push(note),
            Some(Err(error)) => failed_writes.push(error),
            None => outcome.notes.push(kept_note(files, old, NOT_ALL_READ)),
        }
    }
    Ok(outcome)
}
