//! Counts the findings of recordings, in which one mistake comes again and again, in bounded memory.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lint::finding::Finding;
use crate::lint::rules::Rule;

/// How many requests a finding lists.
const MOST_USES: usize = 20;

#[derive(Default)]
pub(super) struct Tally {
    findings: IndexMap<Identity, Finding, FxBuildHasher>,
    distinct_by_rule: FxHashMap<&'static Rule, usize>,
}

#[derive(PartialEq, Eq, Hash)]
struct Identity {
    rule: &'static Rule,
    message: String,
    is_suppressed: bool,
}

impl Identity {
    fn of(finding: &Finding) -> Self {
        Self {
            rule: finding.rule,
            message: finding.message.clone(),
            is_suppressed: finding.suppression.is_some(),
        }
    }
}

impl Tally {
    /// Past `most` distinct findings of a rule, all further ones are counted as one.
    pub fn add(&mut self, mut finding: Finding, most: usize) {
        let mut identity = Identity::of(&finding);
        if !self.findings.contains_key(&identity) {
            let distinct = self.distinct_by_rule.entry(finding.rule).or_default();
            *distinct += 1;
            if *distinct > most {
                finding.message = format!("further faults of this kind, past the first {most}");
                finding.slug = None;
                finding.related.clear();
                finding.occurrences = Some(1);
                identity = Identity::of(&finding);
            }
        }
        match self.findings.get_mut(&identity) {
            Some(first) => count_repeat(first, finding),
            None => {
                self.findings.insert(identity, finding);
            }
        }
    }

    pub fn into_findings(self) -> impl Iterator<Item = Finding> {
        self.findings.into_values()
    }
}

fn count_repeat(first: &mut Finding, repeat: Finding) {
    if let Some(occurrences) = &mut first.occurrences {
        *occurrences += 1;
    }
    for new in repeat.uses {
        let is_known = first
            .uses
            .iter()
            .any(|old| old.operation == new.operation && old.status == new.status);
        if !is_known && first.uses.len() < MOST_USES {
            first.uses.push(new);
        }
    }
}
