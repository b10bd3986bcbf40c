//! A slug that the older contract did not have.

use rustc_hash::FxHashSet;

use super::{Check, Report, Rule, Violation};
use crate::model::diff::Change;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-added",
    include_str!("../../../rules/slug-added/rule.md"),
    &[Check::Change(check)],
);

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let mut new_names = FxHashSet::default();
    for removed in change.removed_errors() {
        if let Some(new) = removed.renamed_to {
            new_names.insert(new.slug);
        }
    }
    for error in change.added() {
        // `slug-reused` reports a retired slug that has come back.
        if change.old.retired(error.slug).is_some() {
            continue;
        }
        let help = if new_names.contains(error.slug) {
            "If it takes the place of an older slug, say so there with `replaced_by`."
        } else {
            "Tell clients in the release notes: those that switch on slugs will not know it."
        };
        let violation = Violation::new(format!("{} is new", quote(error.slug)), help)
            .about_slug(error.slug)
            .distinct_by(error.slug);
        report.add(error.place, violation);
    }
}
