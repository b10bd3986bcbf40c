//! A slug that the catalog defines twice, exactly or but for case and separators, or in another way
//! than its base does.

use super::{Check, Report, Rule, Violation};
use crate::model::catalog::{Catalog, Contradiction, DuplicateSlug};
use crate::text::words::{list, quote};

pub static RULE: Rule = Rule::new(
    "slug-duplicate",
    include_str!("../../../rules/slug-duplicate/rule.md"),
    &[Check::Catalog(check), Check::Catalog(check_inherited)],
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

fn check_inherited<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for contradiction in &catalog.contradictions {
        match contradiction {
            Contradiction::Statuses {
                slug,
                inherited,
                own,
            } => {
                let message = format!(
                    "{} has the status {} here, but inherits {}",
                    quote(slug),
                    list(&own.value, "or"),
                    list(&inherited.value, "or")
                );
                let help = "Leave `status` out, or give this error a slug of its own.";
                let violation = Violation::new(message, help).about_slug(slug);
                let violation = violation.cite("inherited from here", catalog, inherited.place);
                report.add_in_catalog(catalog, own.place, violation);
            }
            Contradiction::ErrorRetryable {
                slug,
                inherited,
                own,
            } => {
                let message = format!(
                    "{} has `retryable: {}` here, but inherits `{}`",
                    quote(slug),
                    own.value,
                    inherited.value
                );
                let help = "Leave `retryable` out, or give this error a slug of its own.";
                let violation = Violation::new(message, help).about_slug(slug);
                let violation = violation.cite("inherited from here", catalog, inherited.place);
                report.add_in_catalog(catalog, own.place, violation);
            }
            Contradiction::StatusRetryable { .. } => {}
        }
    }
}
