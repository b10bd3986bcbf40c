//! How findings become the baseline's entries, and how those entries suppress findings.

use std::mem;

use super::{Baseline, Rename, Topic};
use crate::lint::finding::{Finding, ReportedUse, Suppression};
use crate::lint::outcome::Outcome;

impl Baseline {
    /// The baseline that accepts all these findings, but for those that stop the run.
    pub fn of(findings: &[Finding], rename: Rename<'_>) -> Self {
        let mut baseline = Self::default();
        for finding in findings {
            if finding.stops_the_run() {
                continue;
            }
            if finding.uses.is_empty() {
                baseline.accept(finding, &StoredUse::of_anchor(finding, rename));
            }
            for used in &finding.uses {
                baseline.accept(finding, &StoredUse::of(used, rename));
            }
        }
        baseline
    }

    /// Moves what it accepts from the outcome's findings to its suppressed ones.
    pub fn apply(&self, outcome: &mut Outcome, rename: Rename<'_>) {
        for finding in mem::take(&mut outcome.findings) {
            if finding.uses.is_empty() {
                self.apply_to_whole(finding, outcome, rename);
            } else {
                self.apply_to_uses(finding, outcome, rename);
            }
        }
    }

    fn apply_to_whole(&self, finding: Finding, outcome: &mut Outcome, rename: Rename<'_>) {
        if !finding.stops_the_run()
            && self.accepts(&finding, &StoredUse::of_anchor(&finding, rename))
        {
            outcome.suppressed.push(Finding {
                suppression: Some(Suppression::Baseline),
                ..finding
            });
        } else {
            outcome.findings.push(finding);
        }
    }

    /// A finding that has both accepted and new uses is split in two.
    fn apply_to_uses(&self, mut finding: Finding, outcome: &mut Outcome, rename: Rename<'_>) {
        let (accepted, new): (Vec<_>, Vec<_>) = mem::take(&mut finding.uses)
            .into_iter()
            .partition(|used| self.accepts(&finding, &StoredUse::of(used, rename)));
        if !accepted.is_empty() {
            outcome.suppressed.push(Finding {
                uses: accepted,
                suppression: Some(Suppression::Baseline),
                ..finding.clone()
            });
        }
        if !new.is_empty() {
            outcome.findings.push(finding.with_uses(new));
        }
    }

    fn accept(&mut self, finding: &Finding, used: &StoredUse) {
        for topic in topics(finding, &used.document) {
            self.insert(topic, &used.name);
        }
    }

    /// A finding about several subjects is accepted only if each of them is.
    fn accepts(&self, finding: &Finding, used: &StoredUse) -> bool {
        topics(finding, &used.document).all(|topic| self.contains(&topic, &used.name))
    }
}

/// A use of a finding, in the baseline's words.
struct StoredUse {
    document: String,
    /// Such as `GET /pets 404`.
    name: String,
}

impl StoredUse {
    fn of(used: &ReportedUse, rename: Rename<'_>) -> Self {
        Self {
            document: rename(&used.document),
            name: used.to_string(),
        }
    }

    /// For a finding that no operation uses, the keys that lead to it serve as its one use.
    fn of_anchor(finding: &Finding, rename: Rename<'_>) -> Self {
        let keys = match finding.anchor.rsplit_once('\0') {
            Some((_file, keys)) => keys,
            None => &finding.anchor,
        };
        Self {
            document: rename(&finding.document),
            name: keys.to_owned(),
        }
    }
}

/// One topic for each of the finding's subjects, or one without a subject.
pub(super) fn topics(finding: &Finding, document: &str) -> impl Iterator<Item = Topic> {
    const NO_SUBJECT: &[String] = &[String::new()];
    let subjects = if finding.subjects.is_empty() {
        NO_SUBJECT
    } else {
        &finding.subjects
    };
    subjects.iter().map(move |subject| Topic {
        document: document.to_owned(),
        rule: finding.rule.to_string(),
        subject: subject.clone(),
    })
}
