use rustc_hash::FxHashSet;

use super::Rule;
use super::{Check, Report, Violation};
use crate::model::diff::Change;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-added",
    include_str!("../../../rules/slug-added/rule.md"),
    &[Check::Change(check)],
);

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let renamed: FxHashSet<&str> = change
        .removals()
        .into_iter()
        .filter_map(|(_, rename)| Some(rename?.slug))
        .collect();
    for error in change
        .added()
        .filter(|error| change.old.retired(error.slug).is_none())
    {
        let help = match renamed.contains(error.slug) {
            true => "If it takes the place of an older slug, say so there with `replaced_by`.",
            false => {
                "Tell clients in the release notes: those that switch on slugs will not know it."
            }
        };
        report.at(error.place, error.slug, || {
            Violation::new(format!("{} is new", quote(error.slug)), help).slug(error.slug)
        });
    }
}
