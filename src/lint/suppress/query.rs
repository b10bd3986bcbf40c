//! Whether an entry of the settings' `ignore` covers a finding.

use std::path::Path;

use crate::lint::rules::Rule;
use crate::lint::settings::{Ignore, Statuses};
use crate::model::catalog::{Selectable, Selector};

/// A finding, or one operation's share in it.
pub struct IgnoreQuery<'q> {
    pub rule: &'static Rule,
    /// Its slug, or else all of its subjects.
    pub slugs: &'q [String],
    /// The file that it is reported in.
    pub file: &'q Path,
    /// The spec that was being checked, which may only refer to that file.
    pub checked_file: &'q Path,
    /// Empty if it is about no status in particular.
    pub statuses: &'q [Statuses],
    pub operation: Option<&'q dyn Selectable>,
}

impl IgnoreQuery<'_> {
    pub(super) fn is_covered_by(&self, ignore: &Ignore) -> bool {
        self.is_covered_but_for_use(ignore)
            && self.matches_operation(ignore)
            && ignore.covers_statuses(self.statuses)
    }

    pub(super) fn is_covered_but_for_use(&self, ignore: &Ignore) -> bool {
        ignore.rules.contains(&self.rule)
            && self.matches_slugs(ignore)
            && self.matches_files(ignore)
    }

    fn matches_operation(&self, ignore: &Ignore) -> bool {
        if ignore.operations.is_empty() {
            return true;
        }
        self.operation.is_some_and(|operation| {
            Selector::any_matches(&ignore.operations, operation) == Some(true)
        })
    }

    /// A finding about several slugs is covered only if all of them are listed.
    fn matches_slugs(&self, ignore: &Ignore) -> bool {
        if ignore.slugs.is_empty() {
            return true;
        }
        !self.slugs.is_empty() && self.slugs.iter().all(|slug| ignore.slugs.contains(slug))
    }

    fn matches_files(&self, ignore: &Ignore) -> bool {
        if ignore.files.is_empty() {
            return true;
        }
        ignore
            .files
            .iter()
            .any(|pattern| pattern.covers(self.file) || pattern.covers(self.checked_file))
    }
}
