//! An error of the catalog that no response of any of its specs can return.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Usage;
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-unused",
    include_str!("../../../rules/slug-unused/rule.md"),
    &[Check::Usage(check)],
);

fn check<'a>(catalog: &'a Catalog, usage: &Usage, report: &mut Report<'a>) {
    for error in catalog.errors() {
        // An inherited error is judged in its base, by the usage of all that inherit it.
        if catalog.is_inherited(error.place)
            || !usage.is_unused(error)
            || error.deprecated.is_some()
            || has_other_finding(catalog, error)
        {
            continue;
        }
        let message = format!("no response can return {}", quote(&error.slug));
        let help = "Declare it on the operations that return it. If the API no longer does, mark \
                    it `deprecated`.";
        let violation = Violation::new(message, help).about_slug(&error.slug);
        report.add_in_catalog(catalog, error.place, violation);
    }
}

fn has_other_finding(catalog: &Catalog, error: &ErrorDefinition) -> bool {
    let mut statuses = error.statuses.iter().copied().map(StatusKey::Exact);
    let is_never_sent = statuses.any(|status| catalog.policies.never_sent(status).is_some());
    error.is_duplicated || catalog.retired.contains_key(&error.slug) || is_never_sent
}
