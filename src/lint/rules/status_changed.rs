use rustc_hash::{FxHashMap, FxHashSet};

use super::Rule;
use super::shared::{breaking, keep_or_raise};
use super::{Check, Report, Use, Violation};
use crate::model::diff::{Change, Move, PublishedError};
use crate::model::http::{Status, StatusKey};
use crate::text::words::{list, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "status-changed",
    include_str!("../../../rules/status-changed/rule.md"),
    &[Check::Change(check)],
);

const KEEP: &str = "Keep the old status and use a new slug for the new one";

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let mut moves_of: FxHashMap<&str, Vec<&Move<'a>>> = FxHashMap::default();
    for moved in &change.moves {
        for slug in &moved.slugs {
            moves_of.entry(slug).or_default().push(moved);
        }
    }
    let mut changed = FxHashSet::default();
    for (old, new) in change
        .kept()
        .filter(|(old, new)| has_other_statuses(change, old, new))
    {
        let moves = moves_of.get(new.slug).map_or(&[][..], Vec::as_slice);
        let fault = report.at(new.place_of_status(&old.statuses), new.slug, || {
            describe_change(change, old, new)
        });
        fault.users = causes(change, old, new, moves);
        changed.insert(new.slug);
    }
    for moved in &change.moves {
        let slugs: Vec<&str> = moved
            .slugs
            .iter()
            .copied()
            .filter(|slug| !changed.contains(slug))
            .collect();
        if !slugs.is_empty() {
            let fault = report.at(moved.place, (&slugs, &moved.route), || {
                describe_move(change, moved, &slugs)
            });
            fault
                .users
                .extend(moved.uses.iter().copied().map(Use::Response));
        }
    }
}

/// The new spec's responses that account for the whole change. None do if a status was simply dropped.
fn causes(
    change: &Change<'_>,
    old: &PublishedError<'_>,
    new: &PublishedError<'_>,
    moves: &[&Move<'_>],
) -> Vec<Use> {
    let was_left_by_a_move = |status: &Status| {
        moves
            .iter()
            .any(|moved| moved.route.from.contains(&StatusKey::Exact(*status)))
    };
    if !old
        .statuses
        .iter()
        .filter(|status| !new.statuses.contains(status))
        .all(was_left_by_a_move)
    {
        return Vec::new();
    }
    let gained = change.under_new_status.get(new.slug).into_iter().flatten();
    gained
        .chain(moves.iter().flat_map(|moved| &moved.uses))
        .copied()
        .map(Use::Response)
        .collect()
}

/// A status that was left open promised nothing, and a spec that stops pairing a slug takes nothing back.
fn has_other_statuses(
    change: &Change<'_>,
    old: &PublishedError<'_>,
    new: &PublishedError<'_>,
) -> bool {
    let is_stated = !new.statuses.is_empty() || change.new.is_catalog;
    !old.statuses.is_empty() && is_stated && old.statuses != new.statuses
}

fn describe_change<'a>(
    change: &Change<'a>,
    old: &PublishedError<'a>,
    new: &PublishedError<'a>,
) -> Violation<'a> {
    let now = if new.statuses.is_empty() {
        "none".to_owned()
    } else {
        list(&new.statuses, "or")
    };
    let what = format!(
        "the status of {} changed from {} to {now}",
        quote(new.slug),
        list(&old.statuses, "or")
    );
    breaking(change, what, keep_or_raise(change, KEEP))
        .slug(new.slug)
        .see("published here", Some(old.place_of_status(&new.statuses)))
}

/// The spec as a whole may still have the slugs under their old status, but these operations do not.
fn describe_move<'a>(change: &Change<'a>, moved: &Move<'a>, slugs: &[&str]) -> Violation<'a> {
    let what = format!(
        "{} moved from {} to {}",
        quoted_list(slugs, "and"),
        list(&moved.route.from, "or"),
        list(&moved.route.to, "or")
    );
    let mut fault = breaking(change, what, keep_or_raise(change, KEEP))
        .see("published here", Some(moved.published_at));
    fault.has_no_own_place = true;
    match slugs {
        [only] => fault.slug(only),
        _ => fault.about(slugs),
    }
}
