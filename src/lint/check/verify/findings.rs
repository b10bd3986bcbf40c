//! Turns the violations of recorded responses into findings, and counts them.
//!
//! A finding shows nothing of the recording, which may hold secrets, and has nothing to fix there.

use std::path::PathBuf;
use std::sync::Arc;

use super::response::ErrorResponse;
use super::tally::{Tally, WrongBody};
use crate::lint::baseline::RecordedBaseline;
use crate::lint::check::findings::Findings;
use crate::lint::check::run_rules::RuleViolation;
use crate::lint::finding::{Finding, Related, ReportedUse, Suppression};
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::lint::suppress::{Audience, IgnoreQuery, Suppressions};
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::model::spec::{Operation, Spec};
use crate::model::traffic::BrokenRecord;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::source::Source;
use crate::text::syntax::Node;

/// A server that puts an id in its slugs would otherwise give a finding for each response.
const MOST_FINDINGS_OF_A_RULE: usize = 1000;
const MOST_UNREADABLE_RECORDS: usize = 100;

/// A recording's file.
pub struct Recording {
    /// What reports call it.
    pub name: Arc<str>,
    pub path: PathBuf,
}

/// One error response, with all that its findings say of it.
pub struct Record<'r> {
    pub recording: &'r Recording,
    pub response: ErrorResponse<'r>,
    pub operation: Option<KnownOperation<'r>>,
}

pub struct KnownOperation<'r> {
    pub name: &'r Arc<str>,
    /// From the spec's root to the operation. A suppression may be written on any of these.
    pub trail: &'r [Node<'r>],
    pub spec: &'r Source,
}

impl<'r> KnownOperation<'r> {
    pub fn of<'a: 'r>(operation: &'a Operation<'a>, spec: &Spec<'a>) -> Self {
        Self {
            name: &operation.name,
            trail: &operation.trail,
            spec: &spec.resolver.root().document.source,
        }
    }
}

pub struct RecordedFindings<'f> {
    settings: &'f Settings,
    suppressions: Suppressions,
    pub baseline: Option<RecordedBaseline<'f>>,
    tally: Tally,
}

impl<'f> RecordedFindings<'f> {
    pub fn new(settings: &'f Settings, baseline: Option<RecordedBaseline<'f>>) -> Self {
        Self {
            settings,
            suppressions: Suppressions::default(),
            baseline,
            tally: Tally::default(),
        }
    }

    pub fn note_suppressions_in(&mut self, spec: &Spec<'_>) {
        for document in spec.resolver.documents() {
            self.suppressions.note_document(document, Audience::AnySpec);
        }
    }

    pub fn add_broken(&mut self, recording: &Recording, broken: &BrokenRecord) {
        let name = &recording.name;
        let invalid = InvalidDocument::new(
            Location::at(name.clone(), broken.at),
            format!("cannot read line {} of {name}: {broken}", broken.at.line),
            "Correct or remove it. The rest was checked.",
        );
        self.tally
            .add(Finding::from(invalid), None, MOST_UNREADABLE_RECORDS);
    }

    /// For a response that contradicts the catalog. It is reported in the recording.
    pub fn add_against_catalog(
        &mut self,
        mut found: RuleViolation<'_>,
        record: &Record<'_>,
        catalog: &Catalog,
        selection: &Selection,
    ) {
        let status = record.response.status;
        let suppression = self.suppression_of(&found, record);
        let message = found.violation.around_status.take();
        let is_in_catalog = |node: Node<'_>| {
            let mut documents = catalog.documents();
            documents.any(|document| document.root() == node.document.root())
        };
        found
            .violation
            .related
            .retain(|related| is_in_catalog(related.node));

        let mut finding = found.into_finding(record.location());
        if let Some(severity) = selection.severity_in_verify(finding.rule) {
            finding.severity = severity;
        }
        if let Some(name) = record.response.exchange.request.name() {
            finding.uses.push(ReportedUse {
                document: record.recording.name.clone(),
                operation: name.into(),
                status: Some(StatusKey::Exact(status)),
                location: record.location(),
            });
        }
        finding.anchor = finding.message.clone();
        finding.document = catalog.name().into();
        finding.suppression = suppression;
        self.add(
            finding,
            record,
            message.map(|message| WrongBody { message, status }),
        );
    }

    /// For a response that contradicts its operation. It is reported in the spec.
    pub fn add_against_spec(&mut self, found: RuleViolation<'_>, record: &Record<'_>) {
        let Some(operation) = &record.operation else {
            return;
        };
        let status = record.response.status;
        let suppression = self.suppression_of(&found, record);
        let location = Location::of(found.place);
        let mut finding = found.into_finding(location.clone());
        finding.related.push(Related {
            message: "first sent here".to_owned(),
            location: record.location(),
        });
        finding.uses.push(ReportedUse {
            document: operation.spec.name.clone(),
            operation: operation.name.clone(),
            status: Some(StatusKey::Exact(status)),
            location,
        });
        finding.anchor += &format!(" > {status}");
        finding.named_operation = Some(operation.name.clone());
        finding.document = operation.spec.name.clone();
        finding.suppression = suppression;
        self.add(finding, record, None);
    }

    fn add(&mut self, mut finding: Finding, record: &Record<'_>, body: Option<WrongBody>) {
        let operation = record.operation.as_ref().map(|operation| &**operation.name);
        if finding.suppression.is_none()
            && let Some(baseline) = &mut self.baseline
            && baseline.accepts(&finding, operation, record.response.status)
        {
            finding.suppression = Some(Suppression::Baseline);
        }
        finding.fix = None;
        finding.suggestion = None;
        finding.occurrences = Some(1);
        self.tally.add(finding, body, MOST_FINDINGS_OF_A_RULE);
    }

    /// One that is written on the way to its operation, or an entry of the settings.
    fn suppression_of(
        &mut self,
        found: &RuleViolation<'_>,
        record: &Record<'_>,
    ) -> Option<Suppression> {
        let mut checked_file = record.recording.path.as_path();
        if let Some(operation) = &record.operation {
            let trail = operation.trail.iter().copied();
            if let Some(written) = self.suppressions.in_source(found.rule, trail) {
                return Some(written);
            }
            checked_file = &operation.spec.path;
        }
        let query = IgnoreQuery {
            rule: found.rule,
            slugs: found.slugs(),
            file: &record.recording.path,
            checked_file,
            statuses: &[StatusKey::Exact(record.response.status).into()],
            operation: Some(record.response.selectable),
        };
        self.suppressions.in_settings(self.settings, &query)
    }

    pub fn into_findings(self) -> Findings {
        let mut findings = Findings::default();
        for finding in self.tally.into_findings() {
            findings.push(finding);
        }
        findings
    }
}

impl Record<'_> {
    fn location(&self) -> Location {
        Location::at(self.recording.name.clone(), self.response.exchange.at)
    }
}
