//! A published slug that now has another status, in the whole contract or in some operations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shared::breaking::breaking_change;
use super::{Check, Report, Rule, Violation};
use crate::model::diff::{Change, KeptError, Move, PublishedError};
use crate::model::http::StatusKey;
use crate::model::spec::DeclaredId;
use crate::text::words::{list, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "status-changed",
    include_str!("../../../rules/status-changed/rule.md"),
    &[Check::Change(check)],
);

const KEEP: &str = "Keep the old status and use a new slug for the new one";

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let moves_by_slug = moves_by_slug(change);
    let mut reported = FxHashSet::default();
    for KeptError { old, new } in change.kept_errors() {
        if !has_other_statuses(change, old, new) {
            continue;
        }
        let moves = moves_by_slug.get(new.slug).map_or(&[][..], Vec::as_slice);
        let violation =
            describe_change(change, old, new).in_declared(causes(change, old, new, moves));
        report.add(new.place_of_status(&old.statuses), violation);
        reported.insert(new.slug);
    }

    // The spec as a whole may still have a slug under its old status, where some operations do not.
    for moved in &change.moves {
        let mut slugs = moved.slugs.clone();
        slugs.retain(|slug| !reported.contains(slug));
        if !slugs.is_empty() {
            report.add(moved.place, describe_move(change, moved, &slugs));
        }
    }
}

fn moves_by_slug<'c, 'a>(change: &'c Change<'a>) -> FxHashMap<&'a str, Vec<&'c Move<'a>>> {
    let mut by_slug: FxHashMap<&str, Vec<&Move<'a>>> = FxHashMap::default();
    for moved in &change.moves {
        for slug in &moved.slugs {
            by_slug.entry(slug).or_default().push(moved);
        }
    }
    by_slug
}

/// A status that was left open promised nothing, and a spec that stops pairing a slug takes
/// nothing back.
fn has_other_statuses(
    change: &Change<'_>,
    old: &PublishedError<'_>,
    new: &PublishedError<'_>,
) -> bool {
    let is_stated = !new.statuses.is_empty() || change.new.is_catalog;
    !old.statuses.is_empty() && is_stated && old.statuses != new.statuses
}

/// The new spec's responses that account for the whole change. None do if a status was simply
/// dropped.
fn causes(
    change: &Change<'_>,
    old: &PublishedError<'_>,
    new: &PublishedError<'_>,
    moves: &[&Move<'_>],
) -> Vec<DeclaredId> {
    let mut causes = Vec::new();
    for &status in &old.statuses {
        let has_moved = moves
            .iter()
            .any(|moved| moved.route.from.contains(&StatusKey::Exact(status)));
        if !has_moved && !new.statuses.contains(&status) {
            return causes;
        }
    }
    if let Some(gained) = change.under_new_status.get(new.slug) {
        causes.extend(gained);
    }
    for moved in moves {
        causes.extend(&moved.uses);
    }
    causes
}

fn describe_change<'a>(
    change: &Change<'a>,
    old: &PublishedError<'a>,
    new: &PublishedError<'a>,
) -> Violation<'a> {
    let before = list(&old.statuses, "or");
    let now = if new.statuses.is_empty() {
        "none".to_owned()
    } else {
        list(&new.statuses, "or")
    };
    let what = format!(
        "the status of {} changed from {before} to {now}",
        quote(new.slug)
    );
    breaking_change(change, &what, KEEP)
        .about_slug(new.slug)
        .see("published here", old.place_of_status(&new.statuses))
        .distinct_by(new.slug)
}

fn describe_move<'a>(change: &Change<'a>, moved: &Move<'a>, slugs: &[&str]) -> Violation<'a> {
    let what = format!(
        "{} moved from {} to {}",
        quoted_list(slugs, "and"),
        list(&moved.route.from, "or"),
        list(&moved.route.to, "or")
    );
    let mut violation = breaking_change(change, &what, KEEP)
        .see("published here", moved.published_at)
        .distinct_by((slugs, &moved.route))
        .in_declared(moved.uses.iter().copied());
    violation.has_no_own_place = true;
    match slugs {
        [only] => violation.about_slug(only),
        _ => violation.about(slugs),
    }
}
