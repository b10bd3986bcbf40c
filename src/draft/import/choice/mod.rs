//! Weighs which of a page's lists are lists of errors.
//!
//! A list is taken on its own evidence, or because it resembles one that was. What is left are
//! the lists of statuses, categories, fields, classes and other things.

mod comparison;
mod coverage;
mod evidence;
mod naming;

use rustc_hash::FxHashSet;

use super::claim::Remark;
use super::entry::Entry;
use super::known::Known;
use super::lists::{List, ListKind};
use super::outline::Outline;
use super::words::vocabulary::{means_success, sounds_like_error};
use crate::text::words::quote;
use comparison::{Candidate, compare};
pub use coverage::missed_slugs;
use evidence::{Evidence, Verdict, has_error_text};

/// One or two may be warnings, or partial successes.
const MIN_ERRORS_BEHIND_SUCCESS: usize = 3;

#[derive(Default)]
pub struct Choice {
    pub entries: Vec<Entry>,
    pub remarks: Vec<Remark>,
    /// The names in the lists that are surely not of errors.
    pub other_names: FxHashSet<String>,
}

pub fn choose(lists: Vec<List>, outline: &Outline, known: &Known) -> Choice {
    let mut candidates = Vec::new();
    for list in lists.into_iter().filter(|list| !list.entries.is_empty()) {
        let evidence = Evidence::of(&list, outline, known);
        let verdict = evidence.verdict();
        candidates.push(Candidate {
            list,
            evidence,
            verdict,
        });
    }
    compare(&mut candidates, outline, known);

    let mut choice = Choice::default();
    for candidate in candidates {
        choice.add(candidate, known);
    }
    choice.entries.sort_by_key(|entry| entry.slug.place.offset);
    choice
}

impl Choice {
    fn add(&mut self, candidate: Candidate, known: &Known) {
        if !candidate.is_taken() {
            self.leave_out(&candidate);
            return;
        }
        let List {
            kind,
            entries,
            remarks,
            ..
        } = candidate.list;
        self.remarks.extend(remarks);
        let hides_errors = has_errors_behind_success(&entries);
        for entry in entries {
            let slug = entry.slug();
            let is_success = (entry.details.is_success() && !hides_errors)
                || (means_success(slug) && !entry.details.has_error_status());
            let is_field = kind != ListKind::Table
                && known.is_field_name(slug)
                && !entry.details.has_error_status();
            if known.is_slug(slug) || !(is_success || is_field) {
                self.entries.push(entry);
            } else if is_success && sounds_like_error(slug) && !means_success(slug) {
                self.other_names.insert(slug.to_owned());
                self.remarks.push(Remark {
                    offset: entry.slug.place.offset,
                    text: format!("{} was left out: its status is a success", quote(slug)),
                });
            }
        }
    }

    /// The user is told of a list that looked like one of errors.
    fn leave_out(&mut self, candidate: &Candidate) {
        let list = &candidate.list;
        if candidate.verdict == Verdict::No {
            self.other_names.extend(list.slugs().map(str::to_owned));
        }
        if candidate.evidence.verdict() == Verdict::Likely
            && list.kind == ListKind::Table
            && let Some(first) = list.entries.first()
        {
            self.remarks.push(Remark {
                offset: first.slug.place.offset,
                text: format!(
                    "the table with {} was left out: it seems to list categories or details, and no slugs",
                    quote(first.slug())
                ),
            });
        }
    }
}

/// Some APIs answer 200, and tell of the error only in the body.
fn has_errors_behind_success(entries: &[Entry]) -> bool {
    let hidden = entries.iter().filter(|entry| {
        entry.details.is_success() && (sounds_like_error(entry.slug()) || has_error_text(entry))
    });
    hidden.count() >= MIN_ERRORS_BEHIND_SUCCESS
}
