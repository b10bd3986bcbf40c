//! The findings of a run so far, before they are joined into its outcome.

use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::lint::suppress::Suppressions;
use crate::text::source::Position;

#[derive(Default)]
pub struct Findings {
    pub findings: Vec<Finding>,
    pub suppressed: Vec<Finding>,
    pub suppressions: Suppressions,
}

impl Findings {
    pub fn push(&mut self, finding: Finding) {
        if finding.suppression.is_some() {
            self.suppressed.push(finding);
        } else {
            self.findings.push(finding);
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.suppressed.extend(other.suppressed);
        self.suppressions.merge(other.suppressions);
    }

    /// Returns the suppressions, which know by now whether they were needed.
    pub fn move_into(self, outcome: &mut Outcome) -> Suppressions {
        outcome.findings = join_repeats(self.findings);
        outcome.suppressed = join_repeats(self.suppressed);
        self.suppressions
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Identity {
    rule: &'static Rule,
    file: Arc<str>,
    position: Position,
    message: String,
}

/// A mistake in a file that several specs share is one finding, with the uses of all.
fn join_repeats(findings: Vec<Finding>) -> Vec<Finding> {
    let mut joined: IndexMap<Identity, Finding, FxBuildHasher> = IndexMap::default();
    for finding in findings {
        let identity = Identity {
            rule: finding.rule,
            file: finding.location.file.clone(),
            position: finding.location.start,
            message: finding.message.clone(),
        };
        match joined.entry(identity) {
            Entry::Occupied(mut first) => join(first.get_mut(), finding),
            Entry::Vacant(free) => {
                free.insert(finding);
            }
        }
    }
    joined.into_values().collect()
}

fn join(first: &mut Finding, repeat: Finding) {
    // A fix is safe only if every spec wants the same one.
    if first.fix != repeat.fix {
        first.fix = None;
    }
    first.severity = first.severity.max(repeat.severity);
    first.uses.extend(repeat.uses);
}
