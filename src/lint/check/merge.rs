//! Makes one finding of the same mistake in many places, for the rules that ask for it.

use indexmap::IndexMap;

use crate::lint::finding::{Finding, Related};
use crate::lint::rules::Rule;
use crate::text::words::count;

/// Fewer alike mistakes than this are each a departure, unless they touch every error response.
const FEWEST_WITH_ONE_CAUSE: usize = 3;
const MOST_PLACES_SHOWN: usize = 3;

#[derive(PartialEq, Eq, Hash)]
struct Cause {
    rule: &'static Rule,
    subjects: Vec<String>,
}

/// It comes after the suppressions, each of which still covers only its own place.
pub(super) fn merge_alike(findings: Vec<Finding>, error_responses: usize) -> Vec<Finding> {
    let mut merged = Vec::new();
    let mut by_cause: IndexMap<Cause, Vec<Finding>> = IndexMap::new();
    for finding in findings {
        if finding.rule.merges_alike {
            let cause = Cause {
                rule: finding.rule,
                subjects: finding.subjects.clone(),
            };
            by_cause.entry(cause).or_default().push(finding);
        } else {
            merged.push(finding);
        }
    }
    for alike in by_cause.into_values() {
        let uses: usize = alike.iter().map(|finding| finding.uses.len()).sum();
        if alike.len() >= FEWEST_WITH_ONE_CAUSE || (alike.len() > 1 && uses >= error_responses) {
            merged.extend(merge(alike));
        } else {
            merged.extend(alike);
        }
    }
    merged
}

/// It has the place, and so the fingerprint, of one of them. No reordering of the spec changes which.
fn merge(mut alike: Vec<Finding>) -> Option<Finding> {
    alike.sort_by(|a, b| (&a.anchor, a.location.start).cmp(&(&b.anchor, b.location.start)));
    let mut others = alike.into_iter();
    let mut first = others.next()?;
    first.message += &format!(", here and in {}", count(others.len(), "other schema"));
    for (index, other) in others.enumerate() {
        if index < MOST_PLACES_SHOWN {
            first.related.push(Related {
                message: "and here".to_owned(),
                location: other.location,
            });
        }
        first.uses.extend(other.uses);
        match (&mut first.fix, other.fix) {
            (Some(fix), Some(more)) => fix.edits.extend(more.edits),
            (None, more) => first.fix = more,
            (Some(_), None) => {}
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    first
        .uses
        .retain(|used| seen.insert((used.operation.clone(), used.status)));
    Some(first)
}
