//! Takes recorded responses one at a time, and keeps only counts.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::findings::{KnownOperation, Record, RecordedFindings, Recording};
use super::job::{Contract, Receiver, Verification};
use super::operations::{OperationKey, Operations, ReadSpec};
use super::response::{ErrorResponse, Judgement};
use crate::lint::baseline::RecordedBaseline;
use crate::lint::check::run_rules::run_rules;
use crate::lint::outcome::{Outcome, SlugCheck, TrafficSummary};
use crate::lint::rules::Input;
use crate::model::assess::{Declaration, MatchedResponse};
use crate::model::http::Status;
use crate::model::traffic::{Address, BrokenRecord, Exchange};

pub struct Verifier<'s, 'a> {
    /// For a response that matches no operation.
    fallback: Option<Contract<'s>>,
    specs: &'s [ReadSpec<'s, 'a>],
    operations: Operations<'s, 'a>,
    /// Only requests under one of these are checked. Empty for all.
    bases: &'s [Address],
    findings: RecordedFindings<'s>,
    seen_slugs: FxHashSet<&'s str>,
    summary: TrafficSummary,
    error_responses: usize,
    with_slugs: usize,
}

impl Receiver for Verifier<'_, '_> {
    fn take(&mut self, recording: &Recording, recorded: Result<Exchange, BrokenRecord>) {
        match recorded {
            Ok(exchange) => self.take_exchange(recording, exchange),
            Err(broken) if self.is_foreign(broken.address.as_ref()) => {
                self.summary.responses += 1;
                self.summary.skipped += 1;
            }
            Err(broken) => self.findings.add_broken(recording, &broken),
        }
    }
}

impl<'s, 'a> Verifier<'s, 'a> {
    pub fn new(
        fallback: Option<Contract<'s>>,
        specs: &'s [ReadSpec<'s, 'a>],
        bases: &'s [Address],
        findings: RecordedFindings<'s>,
    ) -> Self {
        Self {
            fallback,
            specs,
            operations: Operations::new(specs),
            bases,
            findings,
            seen_slugs: FxHashSet::default(),
            summary: TrafficSummary::default(),
            error_responses: 0,
            with_slugs: 0,
        }
    }

    fn is_foreign(&self, address: Option<&Address>) -> bool {
        let Some(address) = address else {
            return false;
        };
        !self.bases.is_empty() && self.bases.iter().all(|base| address.under(base).is_none())
    }

    fn take_exchange(&mut self, recording: &Recording, mut exchange: Exchange) {
        self.summary.responses += 1;
        let request = &mut exchange.request;
        let status = match exchange.status {
            Some(status) if !self.is_foreign(request.address.as_ref()) => status,
            _ => {
                self.summary.skipped += 1;
                return;
            }
        };
        if let Some(address) = &request.address {
            let rest = self.bases.iter().find_map(|base| address.under(base));
            request.short_path = rest.map(str::to_owned);
        }
        let mut operation = None;
        if !self.specs.is_empty() {
            operation = self.operations.match_request(request, status);
        }
        if !status.is_error() {
            return;
        }
        self.error_responses += 1;
        let is_checked_in_full = match operation {
            Some(key) => self.check_matched(recording, &exchange, status, key),
            None => self.check_unmatched(recording, &exchange, status),
        };
        if !is_checked_in_full {
            self.summary.unchecked += 1;
        }
    }

    /// Returns whether it could be checked in full.
    fn check_unmatched(
        &mut self,
        recording: &Recording,
        exchange: &Exchange,
        status: Status,
    ) -> bool {
        let Some(contract) = self.fallback else {
            return false;
        };
        let record = Record {
            recording,
            response: ErrorResponse {
                exchange,
                status,
                selectable: &exchange.request,
            },
            operation: None,
        };
        self.check_against_catalog(&record, contract)
            .is_checked_in_full
    }

    /// Returns whether it could be checked in full.
    fn check_matched(
        &mut self,
        recording: &Recording,
        exchange: &Exchange,
        status: Status,
        key: OperationKey,
    ) -> bool {
        let spec = self.operations.spec_of(key);
        let operation = self.operations.operation(key);
        let record = Record {
            recording,
            response: ErrorResponse {
                exchange,
                status,
                selectable: operation,
            },
            operation: Some(KnownOperation::of(operation, spec.declared.api.spec)),
        };
        let judgement = self.check_against_catalog(&record, contract_of(spec));

        let slugs: Vec<&str> = judgement.slugs.iter().map(String::as_str).collect();
        let declaration = spec.declared.declaration(key.id, status);
        let matched = MatchedResponse {
            catalog: spec.declared.api.catalog,
            operation,
            status,
            declaration,
            slugs: &slugs,
        };
        for found in run_rules(spec.selection, Input::Matched(&matched)) {
            self.findings.add_against_spec(found, &record);
        }
        if let Some(declared) = declaration.response() {
            self.operations.note_seen(key, declared, &slugs);
        }
        judgement.is_checked_in_full && !matches!(declaration, Declaration::Unknown(_))
    }

    /// An inferred catalog only tells where the slug is: it is no promise that a body could break.
    fn check_against_catalog(&mut self, record: &Record<'_>, contract: Contract<'s>) -> Judgement {
        let Contract { catalog, selection } = contract;
        let has_several_catalogs = self.fallback.is_none();
        let judgement = record.response.judge(catalog, selection, &mut |mut found| {
            if has_several_catalogs {
                found.violation.help += &format!(" The catalog is {}.", catalog.name());
            }
            if catalog.document.is_some() {
                self.findings
                    .add_against_catalog(found, record, catalog, selection);
            }
        });
        for error in judgement
            .slugs
            .iter()
            .filter_map(|slug| catalog.error(slug))
        {
            self.seen_slugs.insert(error.slug.as_str());
        }
        if judgement.has_checked_slug && selection.slug_check(catalog) == SlugCheck::On {
            self.with_slugs += 1;
        }
        judgement
    }

    pub fn finish(mut self) -> Verification {
        let mut outcome = Outcome {
            error_responses: self.error_responses,
            with_slugs: self.with_slugs,
            ..Outcome::default()
        };
        let mut slugs = IndexSet::new();
        for contract in self
            .fallback
            .into_iter()
            .chain(self.specs.iter().map(contract_of))
        {
            let slug_check = contract.selection.slug_check(contract.catalog);
            outcome.slug_check = outcome.slug_check.max(slug_check);
            slugs.extend(contract.catalog.slugs());
        }
        for slug in slugs {
            if self.seen_slugs.contains(slug) {
                self.summary.seen.push(slug.to_owned());
            } else {
                self.summary.never_seen.push(slug.to_owned());
            }
        }
        if !self.specs.is_empty() {
            self.summary.operations = Some(self.operations.into_summary());
        }
        outcome.traffic = Some(self.summary);

        let for_baseline = self
            .findings
            .baseline
            .take()
            .map(RecordedBaseline::into_found);
        let findings = self.findings.into_findings();
        outcome.findings = findings.findings;
        outcome.suppressed = findings.suppressed;
        Verification {
            outcome,
            for_baseline: for_baseline.unwrap_or_default(),
        }
    }
}

fn contract_of<'s>(spec: &ReadSpec<'s, '_>) -> Contract<'s> {
    Contract {
        catalog: spec.declared.api.catalog,
        selection: spec.selection,
    }
}
