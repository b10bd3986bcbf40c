//! An error of the catalog that one of its sources does not list.

use super::{Check, Report, Rule, Violation};
use crate::model::catalog::ErrorDefinition;
use crate::model::sources::SourceSet;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "source-incomplete",
    include_str!("../../../rules/source-incomplete/rule.md"),
    &[Check::Sources(check)],
);

const HELP: &str =
    "Add it there. If that source need not list every error, give it `partial: true`.";

fn check<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    if sources.entry.is_partial {
        return;
    }
    let catalog = sources.catalog;
    let end_of_list = sources.end_of_longest_list();
    for error in catalog.errors() {
        if !sources.lacks(error) || is_excused(sources, error) {
            continue;
        }
        let message = format!(
            "{} is missing from {}",
            quote(&error.slug),
            quote(&sources.entry.name)
        );
        let mut violation = Violation::new(message, HELP).about_slug(&error.slug);
        if let Some(misspelling) = sources.misspelling_of(error) {
            let written = quote(misspelling.slug);
            violation.message += &format!(", which has the similar {written}");
            violation.help = format!("If {written} is this error, correct its spelling there.");
            violation = violation.see_text("the similar slug", misspelling.place());
        } else if let Some(place) = &end_of_list {
            violation = violation.see_text("the source's list ends here", place.clone());
        }
        // The base is not at fault, and has other heirs with other sources.
        let mut place = error.place;
        if catalog.is_inherited(place) {
            violation = violation.cite("inherited from here", catalog, place);
            place = sources.entry.place;
        }
        report.add_in_catalog(catalog, place, violation);
    }
}

/// A deprecated error stays in the catalog for old clients, after the code has dropped it. The
/// others have findings of their own.
fn is_excused(sources: &SourceSet<'_>, error: &ErrorDefinition) -> bool {
    error.deprecated.is_some()
        || error.is_duplicated
        || sources.catalog.retired.contains_key(&error.slug)
}
