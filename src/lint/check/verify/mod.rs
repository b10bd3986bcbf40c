//! Checks recorded responses against the catalog, one at a time and in bounded memory.

mod tally;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::options::Options;
use super::run_rules::{RuleViolation, run_rules};
use crate::lint::finding::{Finding, ReportedUse};
use crate::lint::outcome::{Outcome, SlugCheck, TrafficSummary};
use crate::lint::rules::Input;
use crate::lint::suppress::{IgnoreQuery, Suppressions};
use crate::model::assess::{Assessment, body_mismatches};
use crate::model::catalog::{Catalog, CatalogPlace, Envelope, ErrorDefinition, Scope};
use crate::model::http::{Status, StatusKey};
use crate::model::resolve::{DocumentStore, NoFiles, Resolver};
use crate::model::spec::{Media, Spec};
use crate::model::traffic::{Address, Body, BrokenRecord, Exchange};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Node;
use tally::{Tally, WrongBody};

/// A server that puts an id in its slugs would otherwise give a finding for each response.
const MOST_FINDINGS_OF_A_RULE: usize = 1000;
const MOST_UNREADABLE_RECORDS: usize = 100;

pub struct Verifier<'v> {
    catalog: &'v Catalog,
    options: Options<'v>,
    /// Only requests under one of these are checked. Empty for all.
    bases: &'v [Address],
    tally: Tally,
    seen_errors: FxHashSet<CatalogPlace>,
    summary: TrafficSummary,
    error_responses: usize,
    with_slugs: usize,
}

/// One error response, and the file that holds it.
struct Record<'r> {
    file: &'r Arc<str>,
    path: &'r Path,
    exchange: &'r Exchange,
    status: Status,
}

impl<'v> Verifier<'v> {
    pub fn new(catalog: &'v Catalog, options: Options<'v>, bases: &'v [Address]) -> Self {
        Self {
            catalog,
            options,
            bases,
            tally: Tally::default(),
            seen_errors: FxHashSet::default(),
            summary: TrafficSummary::default(),
            error_responses: 0,
            with_slugs: 0,
        }
    }

    /// `file` is what reports call the recording at `path`.
    pub fn take(&mut self, file: &Arc<str>, path: &Path, recorded: Result<Exchange, BrokenRecord>) {
        match recorded {
            Ok(exchange) => self.take_exchange(file, path, exchange),
            Err(broken) => self.take_broken(file, &broken),
        }
    }

    pub fn finish(mut self) -> Outcome {
        for error in self.catalog.errors() {
            if self.seen_errors.contains(&error.place) {
                self.summary.seen.push(error.slug.to_string());
            } else {
                self.summary.never_seen.push(error.slug.to_string());
            }
        }
        let mut outcome = Outcome {
            slug_check: self.options.selection.slug_check(self.catalog),
            error_responses: self.error_responses,
            traffic: Some(self.summary),
            ..Outcome::default()
        };
        if outcome.slug_check == SlugCheck::On {
            outcome.with_slugs = self.with_slugs;
        }
        for finding in self.tally.into_findings() {
            if finding.suppression.is_some() {
                outcome.suppressed.push(finding);
            } else {
                outcome.findings.push(finding);
            }
        }
        outcome
    }

    fn take_broken(&mut self, file: &Arc<str>, broken: &BrokenRecord) {
        if let Some(address) = &broken.address
            && !self.bases.is_empty()
            && self.bases.iter().all(|base| address.under(base).is_none())
        {
            self.summary.responses += 1;
            self.summary.skipped += 1;
            return;
        }
        let invalid = InvalidDocument::new(
            Location::at(file.clone(), broken.at),
            format!("cannot read line {} of {file}: {broken}", broken.at.line),
            "Correct or remove it. The rest was checked.",
        );
        self.tally
            .add(Finding::from(invalid), None, MOST_UNREADABLE_RECORDS);
    }

    fn take_exchange(&mut self, file: &Arc<str>, path: &Path, mut exchange: Exchange) {
        self.summary.responses += 1;
        let Some(status) = exchange.status else {
            self.summary.skipped += 1;
            return;
        };
        if !self.bases.is_empty()
            && let Some(address) = &exchange.request.address
        {
            let Some(rest) = self.bases.iter().find_map(|base| address.under(base)) else {
                self.summary.skipped += 1;
                return;
            };
            exchange.request.short_path = Some(rest.to_owned());
        }
        if status.is_error() {
            self.error_responses += 1;
            self.check(&Record {
                file,
                path,
                exchange: &exchange,
                status,
            });
        }
    }

    /// Makes a spec of the one response, so that the very rules of `check` can run on it.
    fn check(&mut self, record: &Record<'_>) {
        let exchange = record.exchange;
        let Some(headers) = exchange.header_document() else {
            self.summary.unchecked += 1;
            return;
        };
        let scope = self.catalog.scope(&exchange.request);
        let store = DocumentStore::with_capacity(1);
        let resolver = Resolver::new(&store, &headers, &NoFiles, &[]);
        let other = self
            .catalog
            .policies
            .other_envelope(StatusKey::Exact(record.status));
        let spec = exchange.as_spec(record.status, &resolver, |media_type| {
            scope
                .envelopes
                .iter()
                .any(|envelope| envelope.accepts(media_type))
                || other.is_some_and(|other| other.value.accepts(media_type))
        });
        let api = Assessment::of_recording(self.catalog, &spec, &exchange.request);

        let errors = named_errors(&api);
        self.seen_errors
            .extend(errors.iter().map(|error| error.place));
        // One of the catalog's slugs shows that the main envelope is the right one.
        let is_envelope_in_doubt = errors.is_empty() && may_have_another_envelope(&scope, &spec);
        if is_envelope_in_doubt || is_too_little_recorded(exchange, &scope, &api, &errors) {
            self.summary.unchecked += 1;
        }
        if !is_envelope_in_doubt {
            self.with_slugs += api.count_responses_with_slugs();
        }
        for mut found in run_rules(self.options.selection, Input::Recording(&api)) {
            if !is_envelope_in_doubt || found.rule.ignores_the_body {
                let status = record.status;
                let message = found.violation.around_status.take();
                let body = message.map(|message| WrongBody { message, status });
                self.tally
                    .add(self.finding(found, record), body, MOST_FINDINGS_OF_A_RULE);
            }
        }
    }

    /// It shows nothing of the recording, which may hold secrets, and has nothing to fix there.
    fn finding(&self, mut found: RuleViolation<'_>, record: &Record<'_>) -> Finding {
        let request = &record.exchange.request;
        let query = IgnoreQuery {
            rule: found.rule,
            slugs: found.slugs(),
            file: record.path,
            checked_file: record.path,
            statuses: &[StatusKey::Exact(record.status).into()],
            operation: Some(request),
        };
        let suppression = Suppressions::default().in_settings(self.options.settings, &query);
        let is_in_catalog = |node: Node<'_>| {
            let mut documents = self.catalog.documents();
            documents.any(|document| document.root() == node.document.root())
        };
        found
            .violation
            .related
            .retain(|related| is_in_catalog(related.node));

        let location = Location::at(record.file.clone(), record.exchange.at);
        let mut finding = found.into_finding(location.clone());
        if let Some(severity) = self.options.selection.severity_in_verify(finding.rule) {
            finding.severity = severity;
        }
        if let Some(name) = request.name() {
            finding.uses.push(ReportedUse {
                document: record.file.clone(),
                operation: name.into(),
                status: Some(StatusKey::Exact(record.status)),
                location,
            });
        }
        finding.anchor = finding.message.clone();
        finding.document = self.catalog.name().into();
        finding.fix = None;
        finding.suggestion = None;
        finding.suppression = suppression;
        finding.occurrences = Some(1);
        finding
    }
}

fn named_errors<'a>(api: &Assessment<'a>) -> Vec<&'a ErrorDefinition> {
    let mut errors = Vec::new();
    for response in api.all_responses() {
        errors.extend(response.all_slugs().filter_map(|slug| slug.error));
    }
    errors
}

/// Whether the recording lacks a body, the headers, or a part of the request that a check needs.
fn is_too_little_recorded(
    exchange: &Exchange,
    scope: &Scope<'_>,
    api: &Assessment<'_>,
    errors: &[&ErrorDefinition],
) -> bool {
    let request = &exchange.request;
    let is_head = request
        .method
        .as_ref()
        .is_some_and(|method| method.as_str() == "HEAD");
    let lacks_body = exchange.body == Body::NotRecorded && !scope.envelopes.is_empty() && !is_head;
    let lacks_headers = exchange.headers.is_none() && api.has_required_headers();
    let lacks_request = errors.iter().any(|error| error.allows(request).is_none());
    lacks_body || lacks_headers || lacks_request
}

/// Whether an entry under `operations` that cannot be decided for this request gives an envelope
/// that the body has.
fn may_have_another_envelope(scope: &Scope<'_>, spec: &Spec<'_>) -> bool {
    for envelopes in &scope.possible_envelopes {
        // `envelope: none` takes any body.
        if envelopes.is_empty() {
            return true;
        }
        for media in spec.responses.iter().flat_map(|response| &response.media) {
            if envelopes
                .iter()
                .any(|envelope| has_envelope(media, envelope))
            {
                return true;
            }
        }
    }
    false
}

fn has_envelope(media: &Media<'_>, envelope: &Envelope) -> bool {
    envelope.accepts(&media.media_type)
        && media
            .examples
            .iter()
            .all(|body| body_mismatches(*body, &envelope.fields, envelope).is_empty())
}
