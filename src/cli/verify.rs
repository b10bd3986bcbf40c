//! `errlint verify`.

use super::Exit;
use super::args::VerifyArguments;
use crate::lint::check::Verifier;
use crate::lint::outcome::Outcome;
use crate::model::http::Method;
use crate::model::traffic::{Address, Recorded};
use crate::project::{Catalogs, Failure, Request, Workspace};

pub fn run(arguments: &VerifyArguments, workspace: &Workspace) -> Result<Exit, Failure> {
    let outcome = verify(arguments, workspace).unwrap_or_else(Outcome::of_failure);
    for named in arguments.files.iter().chain(&arguments.catalog) {
        workspace.note_input(named);
    }
    arguments.report.deliver(workspace, &outcome, None)
}

fn verify(arguments: &VerifyArguments, workspace: &Workspace) -> Result<Outcome, Failure> {
    let settings = workspace.settings(arguments.config.as_deref(), &workspace.folder)?;
    let catalog = Catalogs::for_command(
        workspace,
        arguments.catalog.as_deref(),
        &settings,
        &arguments.files,
    )?;
    let request = Request {
        selection: arguments.report.selection(&settings),
        settings,
        ..Request::default()
    };
    let bases: Vec<Address> = arguments
        .base_urls
        .iter()
        .chain(&arguments.hosts)
        .map(|url| Address::parse(url))
        .collect();
    let (mut verifier, mut failures, mut notes) = (
        Verifier::new(&catalog, request.options(), &bases),
        Vec::new(),
        Vec::new(),
    );
    for file in &arguments.files {
        let (name, path, before) = (
            workspace.name(file),
            workspace.absolute(file),
            verifier.responses(),
        );
        let read = workspace.read_recording(file, &mut |recorded| {
            verifier.take(
                &name,
                &path,
                with_request(recorded, arguments.request.as_ref()),
            )
        });
        match read {
            Err(failure) => failures.extend(failure),
            // An empty recording is a failed one, and must not pass for a clean one.
            Ok(()) if verifier.responses() == before => failures.extend(workspace.fail(
                file,
                format!("{name} holds no response"),
                "Check that the recording worked.",
            )),
            Ok(()) => {}
        }
    }
    let mut outcome = verifier.finish();
    let unchecked = outcome
        .traffic
        .as_ref()
        .map_or(0, |traffic| traffic.unchecked);
    let among = if bases.is_empty() {
        ""
    } else {
        " under `--host` or `--base-url`"
    };
    notes.extend(
        (outcome.error_responses == 0 && failures.is_empty())
            .then(|| format!("no error response was found{among}, so nothing was checked")),
    );
    let causes = "a body, headers or the request (see `--request`) were not recorded, or a selector needs a spec";
    notes.extend((unchecked > 0).then(|| {
        format!(
            "{} could not be checked in full: {causes}",
            crate::text::words::count(unchecked as usize, "response")
        )
    }));
    outcome.findings.extend(failures);
    (outcome.documents, outcome.notes) = (arguments.files.len(), notes);
    outcome.sort_and_fingerprint();
    Ok(outcome)
}

fn with_request(recorded: Recorded, request: Option<&(Method, Address)>) -> Recorded {
    let mut exchange = recorded?;
    if let Some((method, address)) = request.filter(|_| exchange.request.address.is_none()) {
        (exchange.request.method, exchange.request.address) =
            (Some(method.clone()), Some(address.clone()));
    }
    Ok(exchange)
}
