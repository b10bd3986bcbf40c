use super::Rule;
use super::{Check, Report, Violation};
use crate::model::catalog::{Catalog, DuplicateSlug};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-duplicate",
    include_str!("../../../rules/slug-duplicate/rule.md"),
    &[Check::Catalog(check)],
);

fn check<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for DuplicateSlug { first, second } in &catalog.duplicates {
        let fault = if first.value == second.value {
            Violation::new(
                format!("{} is defined twice", quote(&second.value)),
                "Keep one definition. An error with several statuses takes a list: `status: [400, 422]`.",
            )
        } else {
            let message = format!(
                "{} differs from {} only in case or separators",
                quote(&second.value),
                quote(&first.value)
            );
            Violation::new(
                message,
                "Keep one of the two: generated clients give both the same name.",
            )
        };
        report.at_mark(
            catalog,
            second.place,
            fault
                .slug(&second.value)
                .cite("first defined here", catalog, first.place),
        );
    }
}
