//! A slug that the catalog defines twice, exactly or but for case and separators.

use super::{Check, Report, Rule, Violation};
use crate::model::catalog::{Catalog, DuplicateSlug};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-duplicate",
    include_str!("../../../rules/slug-duplicate/rule.md"),
    &[Check::Catalog(check)],
);

fn check<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for DuplicateSlug { first, second } in &catalog.duplicates {
        let slug = quote(&second.value);
        let violation = if first.value == second.value {
            Violation::new(
                format!("{slug} is defined twice"),
                "Keep one definition. An error with several statuses takes a list: \
                 `status: [400, 422]`.",
            )
        } else {
            Violation::new(
                format!(
                    "{slug} differs from {} only in case or separators",
                    quote(&first.value)
                ),
                "Keep one of the two: generated clients give both the same name.",
            )
        };
        let violation =
            violation
                .about_slug(&second.value)
                .cite("first defined here", catalog, first.place);
        report.add_in_catalog(catalog, second.place, violation);
    }
}
