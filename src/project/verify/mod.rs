//! The job of `errlint verify`: checks recorded responses against a catalog, and against specs.

mod contracts;
mod notes;
mod request;
mod start;

use std::path::Path;

use super::errors::InvalidDocuments;
use super::files::Files;
use super::recordings::read_recording;
use super::run::{BaselineFile, BaselineUpdate};
use crate::lint::baseline::{Baseline, RecordedBaseline};
use crate::lint::check::{Receiver, Recording, Verification, VerifyJob, verify_recordings};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::text::invalid::InvalidDocument;
use contracts::Contracts;
use notes::notes_on;
use start::Start;

pub use request::{AssumedRequest, BaselineUse, VerifyRequest};

pub struct Verified {
    pub outcome: Outcome,
    /// `None` without a baseline, and if not everything could be read.
    pub update: Option<BaselineUpdate>,
}

/// Fails only without valid specs and catalogs. A recording that cannot be read is a finding.
pub fn verify(files: &Files, request: &VerifyRequest<'_>) -> Result<Verified, InvalidDocuments> {
    let contracts = Contracts::find(files, request)?;
    let Verification {
        mut outcome,
        for_baseline,
    } = verify_all(files, request, &contracts)?;
    outcome.documents = request.recordings.len();
    outcome
        .notes
        .extend(notes_on(&outcome, request, &contracts));

    let mut update = None;
    if let Some(file) = request.baseline
        && !outcome.could_not_finish()
    {
        let mut stale = Baseline::default();
        if has_seen_the_api(&outcome) {
            stale = stale_entries(file, &for_baseline, &contracts);
        }
        if request.baseline_use == BaselineUse::Apply {
            file.add_stale(&stale, request.selection, "verify", &mut outcome);
        }
        update = Some(file.updated(for_baseline, stale));
    }
    outcome.sort_and_fingerprint();
    Ok(Verified { outcome, update })
}

fn verify_all(
    files: &Files,
    request: &VerifyRequest<'_>,
    contracts: &Contracts<'_>,
) -> Result<Verification, InvalidDocument> {
    let rename = request.baseline.map(|file| file.renamer(files));
    let mut baseline = None;
    if let (Some(file), Some(rename)) = (request.baseline, &rename) {
        let stored = match request.baseline_use {
            BaselineUse::Apply => Some(&file.baseline),
            BaselineUse::Update => None,
        };
        baseline = Some(RecordedBaseline::new(stored, rename));
    }
    let job = VerifyJob {
        fallback: contracts.fallback(),
        specs: contracts.specs(),
        bases: request.base_urls,
        settings: request.settings,
        baseline,
    };
    let mut unreadable = Vec::new();
    let mut verification = verify_recordings(job, |receiver| {
        for path in request.recordings {
            if let Err(error) = feed(files, request, path, receiver) {
                unreadable.push(Finding::from(error));
            }
        }
    })?;
    verification.outcome.findings.extend(unreadable);
    Ok(verification)
}

fn feed(
    files: &Files,
    request: &VerifyRequest<'_>,
    path: &Path,
    receiver: &mut dyn Receiver,
) -> Result<(), InvalidDocument> {
    let recording = Recording {
        name: files.name(path),
        path: files.absolute(path),
    };
    let mut start = Start::default();
    read_recording(files, path, &mut |mut recorded| {
        if let Ok(exchange) = &mut recorded
            && exchange.request.address.is_none()
            && let Some(assumed) = &request.assumed_request
        {
            exchange.request.method = Some(assumed.method.clone());
            exchange.request.address = Some(assumed.address.clone());
        }
        start.pass(recorded, |recorded| receiver.take(&recording, recorded));
    })?;
    start.finish(files, path)
}

/// With a wrong `--host` or base path, a run shows nothing to be mended.
fn has_seen_the_api(outcome: &Outcome) -> bool {
    outcome.traffic.as_ref().is_some_and(|traffic| {
        let operations = traffic.operations.as_ref();
        traffic.responses > traffic.skipped
            && operations.is_none_or(|operations| operations.matched > 0)
    })
}

/// Of the entries for recordings, those that the run could have matched and did not.
fn stale_entries(file: &BaselineFile, found: &Baseline, contracts: &Contracts<'_>) -> Baseline {
    let unmatched = file.baseline.recorded().without(found);
    unmatched.only(|name, rule_id| match Rule::named(rule_id) {
        Some(rule) => contracts.has_run(rule, &file.true_path_of(name)),
        // No run will ever match the entry of a rule that does not exist.
        None => true,
    })
}
