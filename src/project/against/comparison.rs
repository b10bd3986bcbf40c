//! The result of comparing contracts with their older versions.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::history::Gaps;
use crate::lint::check::{ContractComparison, Findings};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::text::invalid::InvalidDocument;

#[derive(Default)]
pub struct Comparison {
    findings: Findings,
    notes: Vec<String>,
    /// The names of the contracts that were compared to the end.
    compared: BTreeSet<Arc<str>>,
    /// The names of those that have no older version.
    new: BTreeSet<Arc<str>>,
}

impl Comparison {
    pub(super) fn of_failure(failure: InvalidDocuments) -> Self {
        let mut comparison = Self::default();
        comparison.fail(failure);
        comparison
    }

    pub(super) fn of_note(note: String) -> Self {
        let mut comparison = Self::default();
        comparison.note(note);
        comparison
    }

    pub(super) fn has_findings(&self) -> bool {
        !self.findings.findings.is_empty()
    }

    pub(super) fn findings_mut(&mut self) -> &mut Findings {
        &mut self.findings
    }

    pub(super) fn fail(&mut self, errors: impl IntoIterator<Item = InvalidDocument>) {
        let findings = errors.into_iter().map(Finding::from);
        self.findings.findings.extend(findings);
    }

    pub(super) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Adds what the rules found, and counts the file as compared. `name` is the newer file's.
    pub(super) fn add(&mut self, name: Arc<str>, compared: ContractComparison) {
        if !compared.found.findings.iter().any(Finding::stops_the_run) {
            self.compared.insert(name);
        }
        self.add_uncounted(compared);
    }

    /// Adds what the rules found about a file that no longer exists.
    pub(super) fn add_uncounted(&mut self, compared: ContractComparison) {
        self.add_findings(compared.found);
        self.notes.extend(compared.notes);
    }

    pub(super) fn add_findings(&mut self, findings: Findings) {
        self.findings.merge(findings);
    }

    pub(super) fn add_new(&mut self, name: Arc<str>, revision: &str) {
        self.note(format!(
            "{name} is new since {revision}, so it has nothing to keep"
        ));
        self.new.insert(name);
    }

    pub(super) fn add_gaps(&mut self, files: &Files, gaps: Gaps) {
        self.fail(gaps.failures);
        for path in gaps.from_disk {
            let name = files.name(&path);
            self.note(format!(
                "{name} was not compared: it lies outside the repository"
            ));
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.findings.merge(other.findings);
        self.notes.extend(other.notes);
        self.compared.extend(other.compared);
        self.new.extend(other.new);
    }

    /// Puts all but the findings in `outcome`. The caller joins those with its own.
    pub fn report_to(self, outcome: &mut Outcome) -> Findings {
        for note in self.notes {
            if !outcome.notes.contains(&note) {
                outcome.notes.push(note);
            }
        }
        outcome.compared = self.compared.into_iter().collect();
        outcome.not_compared = self.new.into_iter().collect();
        self.findings
    }
}
