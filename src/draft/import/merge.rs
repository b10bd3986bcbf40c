//! Makes one error of all the entries that have the same slug.

use indexmap::IndexMap;
use indexmap::map::Entry as MapEntry;

use super::contents::{Entry, Origin, Remark};
use crate::draft::document::DraftedError;
use crate::model::catalog::Slug;
use crate::text::words::{list, quote};

/// An entry that repeats or contradicts an earlier one is left out, with a remark.
pub fn merge_entries(
    entries: Vec<Entry>,
    remarks: &mut Vec<Remark>,
) -> IndexMap<Slug, DraftedError> {
    let mut merged: IndexMap<Slug, MergedError> = IndexMap::new();
    for entry in entries {
        match merged.entry(Slug::new(&entry.slug)) {
            MapEntry::Vacant(slot) => {
                slot.insert(MergedError::new(entry));
            }
            MapEntry::Occupied(mut known) => known.get_mut().add(entry, remarks),
        }
    }
    merged
        .into_iter()
        .map(|(slug, merged)| (slug, merged.error))
        .collect()
}

struct MergedError {
    error: DraftedError,
    first_line: usize,
    origins: Vec<Origin>,
}

impl MergedError {
    fn new(first: Entry) -> Self {
        Self {
            error: first.error,
            first_line: first.line,
            origins: vec![first.origin],
        }
    }

    fn add(&mut self, entry: Entry, remarks: &mut Vec<Remark>) {
        let has_other_statuses = self.error.has_status()
            && entry.error.has_status()
            && self.error.statuses != entry.error.statuses;
        // An index of the errors, and a section for each, list every slug twice on purpose.
        if !has_other_statuses && !self.origins.contains(&entry.origin) {
            self.origins.push(entry.origin);
            self.error.complete_with(entry.error);
            return;
        }

        let mut text = format!("{} is listed twice", quote(&entry.slug));
        let mut comment = format!("listed twice: again on line {}", entry.line);
        if has_other_statuses {
            text += ", with different statuses";
            comment += &format!(" with the status {}", list(&entry.error.statuses, "or"));
        }
        text += &format!("; the first, on line {}, was kept", self.first_line);
        remarks.push(Remark {
            line: entry.line,
            text,
        });
        self.error.remarks.push(comment);
    }
}
