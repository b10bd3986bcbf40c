use super::Rule;
use super::{Check, Report, Violation};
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
    let is_never_sent = |error: &ErrorDefinition| {
        error.statuses.iter().any(|status| {
            catalog
                .policies
                .never_sent(StatusKey::Exact(*status))
                .is_some()
        })
    };
    let has_other_finding = |error: &ErrorDefinition| {
        error.is_duplicated || catalog.retired.contains_key(&error.slug) || is_never_sent(error)
    };
    for error in catalog.errors().filter(|error| {
        !usage.has(error.place) && error.deprecated.is_none() && !has_other_finding(error)
    }) {
        let help = "Declare it on the operations that return it. If the API no longer does, mark it `deprecated`.";
        report.at_mark(
            catalog,
            error.place,
            Violation::new(
                format!("no response can return {}", quote(&error.slug)),
                help,
            )
            .slug(&error.slug),
        );
    }
}
