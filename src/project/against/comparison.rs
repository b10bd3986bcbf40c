//! What comparing a run's contracts with their older versions gave.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::loader::Gaps;
use crate::lint::check::{ContractComparison, Findings};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::text::invalid::InvalidDocument;

const GIVE_OLD_SPEC: &str = "Save or build the older spec, and give it as `--against OLD_SPEC`.";

#[derive(Default)]
pub struct Comparison {
    pub collected: Findings,
    pub notes: Vec<String>,
    pub compared: BTreeSet<Arc<str>>,
    pub new: BTreeSet<Arc<str>>,
}

impl Comparison {
    pub fn of_failure(failure: InvalidDocuments) -> Self {
        let mut comparison = Self::default();
        comparison.fail(failure);
        comparison
    }

    pub fn of_note(note: String) -> Self {
        Self {
            notes: vec![note],
            ..Self::default()
        }
    }

    pub fn fail(&mut self, failure: impl IntoIterator<Item = InvalidDocument>) {
        self.collected
            .findings
            .extend(failure.into_iter().map(Finding::from));
    }

    /// `name` is the newer file's.
    pub fn add(&mut self, name: Arc<str>, compared: ContractComparison) {
        if !compared
            .collected
            .findings
            .iter()
            .any(Finding::stops_the_run)
        {
            self.compared.insert(name);
        }
        self.collected.merge(compared.collected);
        self.notes.extend(compared.notes);
    }

    /// For a spec that is the contract itself. What seems added or lost beside a gap may only be hidden by it.
    pub fn add_unless_gaps(
        &mut self,
        files: &Files,
        name: Arc<str>,
        compared: ContractComparison,
        mut gaps: Gaps,
    ) {
        for file in &gaps.ignored {
            gaps.failures.extend(cannot_compare_ignored(files, file));
        }
        if gaps.failures.is_empty() {
            self.add(name, compared);
        }
        self.add_gaps(files, gaps);
    }

    pub fn add_gaps(&mut self, files: &Files, gaps: Gaps) {
        self.fail(gaps.failures);
        for file in gaps.from_disk {
            self.notes.push(format!(
                "{} was not compared: it lies outside the repository",
                files.name(&file)
            ));
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.collected.merge(other.collected);
        self.notes.extend(other.notes);
        self.compared.extend(other.compared);
        self.new.extend(other.new);
    }

    /// Returns the findings, which the caller joins with its own.
    pub fn report_to(self, outcome: &mut Outcome) -> Findings {
        for note in self.notes {
            if !outcome.notes.contains(&note) {
                outcome.notes.push(note);
            }
        }
        outcome.compared = self.compared.into_iter().collect();
        outcome.not_compared = self.new.into_iter().collect();
        self.collected
    }
}

pub fn cannot_compare_ignored(files: &Files, path: &Path) -> InvalidDocuments {
    let message = format!(
        "cannot compare {}: git ignores it, so no revision has it",
        files.name(path)
    );
    let help = format!(
        "{GIVE_OLD_SPEC} Or commit the file or a catalog of its errors, or list a mere copy under `exclude`."
    );
    files.invalid(path, message, help).into()
}

pub fn cannot_compare_outside_git(files: &Files, path: &Path, revision: &str) -> InvalidDocuments {
    let message = format!(
        "cannot compare {} with {revision}: its place is not a git repository",
        files.name(path)
    );
    files
        .invalid(
            path,
            message,
            format!("{GIVE_OLD_SPEC} An older catalog can be given in the same way."),
        )
        .into()
}
