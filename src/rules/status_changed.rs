use super::shared::{breaking, keep_or_raise};
use super::{Check, Faults};
use crate::diff::Change;
use crate::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Change(check)];

fn check<'a>(change: &Change<'a>, faults: &mut Faults<'a>) {
    // A status that was left open promised nothing, and a spec that stops pairing a slug takes nothing back.
    let is_stated = |statuses: &[_], is_catalog| !statuses.is_empty() || is_catalog;
    for (old, new) in change.kept().filter(|(old, new)| {
        !old.statuses.is_empty() && is_stated(&new.statuses, change.new.is_catalog) && old.statuses != new.statuses
    }) {
        let now = if new.statuses.is_empty() { "none".to_owned() } else { list(&new.statuses, "or") };
        let what = format!("the status of {} changed from {} to {now}", quote(new.slug), list(&old.statuses, "or"));
        let fault =
            breaking(change, what, keep_or_raise(change, "Keep the old status and use a new slug for the new one"));
        faults.at(new.place_of_status(&old.statuses), new.slug, || {
            fault.slug(new.slug).see("published here", Some(old.place_of_status(&new.statuses)))
        });
    }
}
