use rustc_hash::FxHashMap;

use super::shared::{breaking, keep_or_raise};
use super::{Check, Fault, Faults, User};
use crate::diff::{Change, Move, PublishedError};
use crate::words::{list, quote, quoted_list};

pub const CHECKS: &[Check] = &[Check::Change(check)];

const KEEP: &str = "Keep the old status and use a new slug for the new one";

fn check<'a>(change: &Change<'a>, faults: &mut Faults<'a>) {
    let mut changed = FxHashMap::default();
    for (old, new) in change.kept().filter(|(old, new)| has_other_statuses(change, old, new)) {
        let place = new.place_of_status(&old.statuses);
        faults.at(place, new.slug, || describe_change(change, old, new));
        changed.insert(new.slug, (place, old, new));
    }
    for moved in &change.moves {
        let users = moved.uses.iter().copied().map(User::Response);
        let mut slugs = Vec::new();
        for slug in &moved.slugs {
            match changed.get(slug) {
                Some((place, old, new)) => {
                    faults.at(*place, slug, || describe_change(change, old, new)).users.extend(users.clone());
                }
                None => slugs.push(*slug),
            }
        }
        if !slugs.is_empty() {
            faults.at(moved.at, (&slugs, &moved.route), || describe_move(change, moved, &slugs)).users.extend(users);
        }
    }
}

/// A status that was left open promised nothing, and a spec that stops pairing a slug takes nothing back.
fn has_other_statuses(change: &Change<'_>, old: &PublishedError<'_>, new: &PublishedError<'_>) -> bool {
    let is_stated = !new.statuses.is_empty() || change.new.is_catalog;
    !old.statuses.is_empty() && is_stated && old.statuses != new.statuses
}

fn describe_change<'a>(change: &Change<'a>, old: &PublishedError<'a>, new: &PublishedError<'a>) -> Fault<'a> {
    let now = if new.statuses.is_empty() { "none".to_owned() } else { list(&new.statuses, "or") };
    let what = format!("the status of {} changed from {} to {now}", quote(new.slug), list(&old.statuses, "or"));
    breaking(change, what, keep_or_raise(change, KEEP))
        .slug(new.slug)
        .see("published here", Some(old.place_of_status(&new.statuses)))
}

/// The spec as a whole may still have the slugs under their old status, but these operations do not.
fn describe_move<'a>(change: &Change<'a>, moved: &Move<'a>, slugs: &[&str]) -> Fault<'a> {
    let what = format!(
        "{} moved from {} to {}",
        quoted_list(slugs, "and"),
        list(&moved.route.from, "or"),
        list(&moved.route.to, "or")
    );
    let mut fault = breaking(change, what, keep_or_raise(change, KEEP)).see("published here", Some(moved.published_at));
    fault.floats = true;
    match slugs {
        [only] => fault.slug(only),
        _ => fault.about(slugs),
    }
}
