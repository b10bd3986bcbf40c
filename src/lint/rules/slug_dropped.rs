//! An error of the catalog that the old spec named, and the new one can no longer return.

use super::{Check, Report, Rule, Violation};
use crate::model::diff::SpecChange;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-dropped",
    include_str!("../../../rules/slug-dropped/rule.md"),
    &[Check::SpecChange(check)],
);

fn check<'a>(change: &SpecChange<'a>, report: &mut Report<'a>) {
    for dropped in &change.dropped {
        let error = dropped.error;
        // Clients were told that a deprecated error would go.
        if error.deprecated.is_some() {
            continue;
        }
        let message = format!(
            "{} can no longer return {} ({})",
            change.name,
            quote(&error.slug),
            change.version_change
        );
        let help = "Declare it again if the API still sends it. If not, mark it `deprecated` in the catalog.";
        let mut violation = Violation::new(message, help)
            .about_slug(&error.slug)
            .see("named here", dropped.named_at);
        violation.is_allowed = change.version_change.allows_breaks();
        report.add_in_catalog(change.catalog, error.place, violation);
    }
}
