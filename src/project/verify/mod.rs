//! The job of `errlint verify`: checks recorded responses against a catalog.

mod start;

use std::path::{Path, PathBuf};

use crate::lint::check::{Options, Verifier};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::model::http::Method;
use crate::model::traffic::Address;
use crate::project::catalogs::find_catalog;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::project::files::Files;
use crate::project::recordings::read_recording;
use crate::text::invalid::InvalidDocument;
use crate::text::words::count;
use start::Start;

pub struct VerifyRequest<'a> {
    pub recordings: &'a [PathBuf],
    /// The catalog that the user named, if any.
    pub catalog: Option<&'a Path>,
    /// Only the responses from under these addresses are checked. With none, all are.
    pub base_urls: &'a [Address],
    pub assumed_request: Option<AssumedRequest>,
    /// Further folders that references may lead into.
    pub roots: &'a [PathBuf],
    pub settings: &'a Settings,
    pub selection: &'a Selection,
}

/// The HTTP request to assume for a response that was recorded without one.
#[derive(Clone, Debug)]
pub struct AssumedRequest {
    pub method: Method,
    pub address: Address,
}

/// Fails only without a valid catalog. A recording that cannot be read is a finding.
pub fn verify(files: &Files, request: &VerifyRequest<'_>) -> Result<Outcome, InvalidDocuments> {
    let loaders = LoaderFactory {
        files,
        settings: request.settings,
        roots: request.roots,
    };
    let catalog = find_catalog(loaders, request.catalog, request.recordings)?;
    let options = Options {
        selection: request.selection,
        settings: request.settings,
        wants_fixes: false,
        wants_mentions: false,
    };
    let mut verifier = Verifier::new(&catalog, options, request.base_urls);
    let mut unreadable = Vec::new();
    for path in request.recordings {
        if let Err(error) = verify_recording(files, request, path, &mut verifier) {
            unreadable.push(Finding::from(error));
        }
    }

    let mut outcome = verifier.finish();
    let mut notes = Vec::new();
    if outcome.error_responses == 0 && unreadable.is_empty() {
        notes.push(nothing_checked_note(request));
    }
    if let Some(traffic) = &outcome.traffic
        && traffic.unchecked > 0
    {
        notes.push(partly_checked_note(traffic.unchecked));
    }
    outcome.notes = notes;
    outcome.documents = request.recordings.len();
    outcome.findings.extend(unreadable);
    outcome.sort_and_fingerprint();
    Ok(outcome)
}

fn verify_recording(
    files: &Files,
    request: &VerifyRequest<'_>,
    path: &Path,
    verifier: &mut Verifier<'_>,
) -> Result<(), InvalidDocument> {
    let name = files.name(path);
    let absolute = files.absolute(path);
    let mut start = Start::default();
    read_recording(files, path, &mut |recorded| {
        start.pass(recorded, |mut recorded| {
            if let Ok(exchange) = &mut recorded
                && exchange.request.address.is_none()
                && let Some(assumed) = &request.assumed_request
            {
                exchange.request.method = Some(assumed.method.clone());
                exchange.request.address = Some(assumed.address.clone());
            }
            verifier.take(&name, &absolute, recorded);
        });
    })?;
    start.finish(files, path)
}

fn nothing_checked_note(request: &VerifyRequest<'_>) -> String {
    let among = if request.base_urls.is_empty() {
        ""
    } else {
        " under `--host` or `--base-url`"
    };
    format!("no error response was found{among}, so nothing was checked")
}

fn partly_checked_note(responses: u64) -> String {
    format!(
        "{} could not be checked in full: a body, headers or the request (see `--request`) were \
         not recorded, or a selector needs a spec",
        count(responses as usize, "response")
    )
}
