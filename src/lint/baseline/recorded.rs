//! The entries for what `verify` finds. They share a file with those of `check`, and each command
//! leaves the other's alone.

use super::findings::topics;
use super::{Baseline, Rename};
use crate::lint::finding::Finding;
use crate::model::http::Status;

/// The use of every such entry starts with it.
const MARK: &str = "recorded ";
/// A server that puts an id in its slugs would otherwise give an entry for each response.
const MOST_ENTRIES: usize = 100_000;

/// Judges findings one at a time, since a finding does not keep all of its responses.
pub struct RecordedBaseline<'b> {
    /// `None` while the baseline is being updated: then every finding is accepted.
    stored: Option<&'b Baseline>,
    rename: Rename<'b>,
    /// The entries for all the findings so far.
    found: Baseline,
    entries_found: usize,
}

impl<'b> RecordedBaseline<'b> {
    pub fn new(stored: Option<&'b Baseline>, rename: Rename<'b>) -> Self {
        Self {
            stored,
            rename,
            found: Baseline::default(),
            entries_found: 0,
        }
    }

    /// The entry has the operation if that is known, and never the request's own path: the ids in
    /// that change from run to run, as the recording's name may.
    pub fn accepts(&mut self, finding: &Finding, operation: Option<&str>, status: Status) -> bool {
        let used = match operation {
            Some(operation) => format!("{MARK}{operation} {status}"),
            None => format!("{MARK}{status}"),
        };
        let mut is_accepted = true;
        for topic in topics(finding, &(self.rename)(&finding.document)) {
            let is_stored = self
                .stored
                .is_some_and(|stored| stored.contains(&topic, &used));
            let has_room = is_stored || self.entries_found < MOST_ENTRIES;
            if has_room && !self.found.contains(&topic, &used) {
                self.found.insert(topic.clone(), &used);
                self.entries_found += 1;
            }
            is_accepted &= self.stored.unwrap_or(&self.found).contains(&topic, &used);
        }
        is_accepted
    }

    pub fn into_found(self) -> Baseline {
        self.found
    }
}

impl Baseline {
    /// The entries that `verify` wrote.
    pub fn recorded(&self) -> Self {
        let mut recorded = self.clone();
        recorded.uses_by_topic.retain(|_, uses| {
            uses.retain(|used, _| used.starts_with(MARK));
            !uses.is_empty()
        });
        recorded
    }
}
