//! Judges each list of a page again, beside the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Evidence, Verdict, has_error_text};
use crate::draft::import::entry::Entry;
use crate::draft::import::known::Known;
use crate::draft::import::lists::{List, ListKind};
use crate::draft::import::outline::{Outline, SectionId};
use crate::draft::import::words::spelling::Style;

const USUAL_ITEMS_PER_ODD_ONE: usize = 5;

pub struct Candidate {
    pub list: List,
    pub evidence: Evidence,
    pub verdict: Verdict,
}

impl Candidate {
    pub fn is_taken(&self) -> bool {
        self.verdict >= Verdict::Likely
    }

    fn own_sections(&self) -> impl Iterator<Item = SectionId> {
        self.list
            .entries
            .iter()
            .filter_map(|entry| entry.own_section)
    }
}

/// Each step sees the verdicts of those before it.
pub fn compare(candidates: &mut [Candidate], outline: &Outline, known: &Known) {
    set_aside_hyphenated_words(candidates, known);
    set_aside_headings_of_lists(candidates, outline);
    set_aside_prose(candidates);
    set_aside_categories(candidates);
    settle_by_style(candidates, known);
    take_odd_items(candidates);
    set_aside_details(candidates, outline, known);
}

/// Beside slugs with underscores, a heading such as "401 re-authenticate" is only a phrase.
fn set_aside_hyphenated_words(candidates: &mut [Candidate], known: &Known) {
    let mut with_underscores = 0;
    let mut with_hyphens = 0;
    for candidate in candidates.iter().filter(|candidate| candidate.is_taken()) {
        for slug in candidate.list.slugs() {
            with_underscores += usize::from(slug.contains('_'));
            with_hyphens += usize::from(slug.contains('-'));
        }
    }
    if with_hyphens * USUAL_ITEMS_PER_ODD_ONE > with_underscores {
        return;
    }
    for candidate in candidates {
        let list = &mut candidate.list;
        if list.kind != ListKind::Headings {
            continue;
        }
        let mut phrases = FxHashSet::default();
        for entry in &list.entries {
            let slug = entry.slug();
            if slug.contains('-') && !slug.contains('_') && !known.is_slug(slug) {
                phrases.insert(entry.own_section);
            }
        }
        list.entries
            .retain(|entry| !phrases.contains(&entry.own_section));
    }
}

/// A heading over errors with statuses of their own is a category. So are headings that mostly have
/// lists of errors under them.
fn set_aside_headings_of_lists(candidates: &mut [Candidate], outline: &Outline) {
    let mut with_lists: FxHashSet<SectionId> = FxHashSet::default();
    let mut with_statuses: FxHashSet<SectionId> = FxHashSet::default();
    for candidate in candidates.iter().filter(|candidate| candidate.is_taken()) {
        let list = &candidate.list;
        let is_own_list = match list.kind {
            ListKind::Table | ListKind::Headings => true,
            ListKind::Items | ListKind::Labelled => list.entries.len() > 1,
            ListKind::Prose => false,
        };
        if is_own_list {
            with_lists.extend(outline.ancestors(list.section));
        }
        if is_own_list && candidate.evidence.has_own_statuses && list.entries.len() > 1 {
            with_statuses.extend(outline.ancestors(list.section));
        }
    }
    for candidate in candidates
        .iter_mut()
        .filter(|candidate| candidate.verdict < Verdict::Known)
    {
        let parents = candidate
            .own_sections()
            .filter(|id| with_lists.contains(id))
            .count();
        if parents * 2 > candidate.list.entries.len() {
            candidate.verdict = Verdict::No;
        } else {
            let is_category = |entry: &Entry| {
                entry
                    .own_section
                    .is_some_and(|id| with_statuses.contains(&id))
            };
            candidate.list.entries.retain(|entry| !is_category(entry));
        }
    }
}

/// A sentence that runs through some slugs is the page's list only if there is no other. Beside
/// one, it must give their statuses, or say that they are sent too.
fn set_aside_prose(candidates: &mut [Candidate]) {
    let is_prose = |candidate: &Candidate| candidate.list.kind == ListKind::Prose;
    if !candidates
        .iter()
        .any(|candidate| candidate.is_taken() && !is_prose(candidate))
    {
        return;
    }
    for candidate in candidates
        .iter_mut()
        .filter(|candidate| is_prose(candidate))
    {
        let has_statuses = candidate
            .list
            .percent(|entry| entry.details.mentioned_statuses.is_empty())
            == 0;
        let limit = if has_statuses || candidate.list.adds_errors {
            Verdict::Possible
        } else {
            Verdict::Unlikely
        };
        candidate.verdict = candidate.verdict.min(limit);
    }
}

/// Beside a list of codes, one of types or classes only groups the errors.
fn set_aside_categories(candidates: &mut [Candidate]) {
    let mut codes: FxHashSet<String> = FxHashSet::default();
    for candidate in candidates.iter() {
        let is_of_codes =
            candidate.evidence.naming.says_codes || candidate.verdict == Verdict::Known;
        if candidate.is_taken() && is_of_codes {
            codes.extend(candidate.list.slugs().map(str::to_owned));
        }
    }
    if codes.is_empty() {
        return;
    }
    for candidate in candidates {
        if candidate.evidence.naming.says_categories
            && candidate.verdict < Verdict::Known
            && !candidate.list.slugs().any(|slug| codes.contains(slug))
        {
            candidate.verdict = Verdict::No;
        }
    }
}

/// A list that is spelled like the best ones needs less evidence, and any other needs more.
fn settle_by_style(candidates: &mut [Candidate], known: &Known) {
    let best = candidates.iter().map(|candidate| candidate.verdict).max();
    let mut best_lists: Vec<&Candidate> = candidates
        .iter()
        .filter(|candidate| candidate.is_taken() && Some(candidate.verdict) == best)
        .collect();
    let has_slugs = |candidate: &&Candidate| !candidate.evidence.has_other_names();
    if best_lists.iter().any(has_slugs) {
        best_lists.retain(has_slugs);
    }
    let main_style = Style::usual(
        best_lists
            .iter()
            .flat_map(|candidate| candidate.list.slugs()),
    );
    let Some(style) = main_style.or(known.style) else {
        return;
    };
    let main_has_statuses = best_lists
        .iter()
        .any(|candidate| candidate.evidence.has_statuses);
    for candidate in candidates {
        let evidence = &candidate.evidence;
        if candidate.verdict == Verdict::Possible
            && (evidence.style == style
                || (evidence.style == Style::Numbered && style == Style::Upper))
        {
            candidate.verdict = Verdict::Likely;
        } else if candidate.verdict == Verdict::Likely && evidence.style != style {
            // Some APIs do mix styles, as where OAuth's errors stand beside their own.
            let is_as_good = evidence.has_statuses || !main_has_statuses;
            let is_near = evidence.style.goes_with(style) && is_as_good;
            let is_of_codes = evidence.naming.says_codes && is_as_good;
            if evidence.has_other_names() || !(is_near || is_of_codes) {
                candidate.verdict = Verdict::No;
            }
        }
    }
}

/// In a long list of errors, one that is spelled in another way is an error too.
fn take_odd_items(candidates: &mut [Candidate]) {
    let mut taken: FxHashMap<SectionId, usize> = FxHashMap::default();
    for candidate in candidates.iter() {
        if candidate.is_taken() && candidate.list.kind == ListKind::Items {
            *taken.entry(candidate.list.section).or_default() += candidate.list.entries.len();
        }
    }
    for candidate in candidates {
        let list = &candidate.list;
        let beside = taken.get(&list.section).copied().unwrap_or(0);
        if list.kind == ListKind::Items
            && list.entries.len() * USUAL_ITEMS_PER_ODD_ONE <= beside
            && list.entries.iter().all(has_error_text)
            && candidate.evidence.verdict() != Verdict::No
        {
            candidate.verdict = candidate.verdict.max(Verdict::Likely);
        }
    }
}

/// What is listed within an error's own section are its fields, its reasons or its values.
fn set_aside_details(candidates: &mut [Candidate], outline: &Outline, known: &Known) {
    let mut error_sections: FxHashSet<SectionId> = FxHashSet::default();
    for candidate in candidates.iter().filter(|candidate| candidate.is_taken()) {
        error_sections.extend(candidate.own_sections());
    }
    for candidate in candidates {
        let mut around = outline.ancestors(candidate.list.section);
        if !around.any(|id| error_sections.contains(&id)) {
            continue;
        }
        // A heading may have been put a level too low.
        if candidate.list.kind == ListKind::Headings && candidate.evidence.has_own_statuses {
            continue;
        }
        if candidate.verdict < Verdict::Known || candidate.list.kind == ListKind::Prose {
            candidate.verdict = Verdict::No;
            continue;
        }
        // They are only referred to here, so the statuses above them are another error's.
        candidate
            .list
            .entries
            .retain(|entry| known.is_slug(entry.slug()));
        for entry in &mut candidate.list.entries {
            let offset = entry.slug.place.offset;
            entry
                .details
                .statuses
                .retain(|claim| claim.place.offset >= offset);
        }
    }
}
