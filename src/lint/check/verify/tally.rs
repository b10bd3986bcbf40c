//! Counts the findings of recordings, in which one mistake comes again and again, in bounded memory.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lint::finding::Finding;
use crate::lint::rules::{AroundStatus, Rule};
use crate::model::http::Status;
use crate::text::words::list;

/// How many requests a finding lists.
const MOST_USES: usize = 20;

#[derive(Default)]
pub struct Tally {
    counted: IndexMap<Identity, Counted, FxBuildHasher>,
    distinct_by_rule: FxHashMap<&'static Rule, usize>,
}

/// For a wrong body, which is one finding under however many statuses.
pub struct WrongBody {
    pub message: AroundStatus,
    pub status: Status,
}

#[derive(PartialEq, Eq, Hash)]
struct Identity {
    rule: &'static Rule,
    document: Arc<str>,
    words: Words,
    is_suppressed: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Words {
    Whole(String),
    AroundStatus(AroundStatus),
    PastTheLimit,
}

struct Counted {
    first: Finding,
    /// Those of a wrong body.
    statuses: BTreeSet<Status>,
}

impl Tally {
    /// Past `most` distinct findings of a rule, all further ones are counted as one.
    pub fn add(&mut self, mut finding: Finding, body: Option<WrongBody>, most: usize) {
        let status = body.as_ref().map(|body| body.status);
        let mut identity = Identity {
            rule: finding.rule,
            document: finding.document.clone(),
            words: match body {
                Some(body) => Words::AroundStatus(body.message),
                None => Words::Whole(finding.message.clone()),
            },
            is_suppressed: finding.suppression.is_some(),
        };
        if !self.counted.contains_key(&identity) {
            let distinct = self.distinct_by_rule.entry(finding.rule).or_default();
            *distinct += 1;
            if *distinct > most {
                finding.message = format!("further faults of this kind, past the first {most}");
                finding.slug = None;
                finding.related.clear();
                finding.occurrences = Some(1);
                identity.words = Words::PastTheLimit;
            }
        }
        if let Some(counted) = self.counted.get_mut(&identity) {
            counted.statuses.extend(status);
            count_repeat(&mut counted.first, finding);
        } else {
            let statuses = BTreeSet::from_iter(status);
            self.counted.insert(
                identity,
                Counted {
                    first: finding,
                    statuses,
                },
            );
        }
    }

    pub fn into_findings(self) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (
            identity,
            Counted {
                mut first,
                statuses,
            },
        ) in self.counted
        {
            if let Words::AroundStatus(message) = identity.words
                && let Some(lowest) = statuses.first()
            {
                // It has the fingerprint that the lowest status would have alone, in any order.
                first.anchor = message.with(lowest);
                first.message = message.with(list(&statuses, "or"));
            }
            findings.push(first);
        }
        findings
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
