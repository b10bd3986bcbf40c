use super::Rule;
use super::shared::claims;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::{ErrorDefinition, FieldRole};
use crate::text::words::{quote, quoted_list};

/// Not for recordings: a server may translate its titles.
pub static RULE: Rule = Rule::new(
    "title-mismatch",
    include_str!("../../../rules/title-mismatch/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for (case, claim) in claims(api, FieldRole::Title) {
        let contradicts = |error: &&ErrorDefinition| {
            error.title.as_ref().is_some_and(|title| {
                claim
                    .values
                    .iter()
                    .all(|stated| stated.text().trim() != title.value.trim())
            })
        };
        let Some((error, title)) = claim
            .errors
            .first()
            .and_then(|error| Some((error, error.title.as_ref()?)))
        else {
            continue;
        };
        if claim.errors.iter().all(contradicts) {
            let describe = || {
                let found = quoted_list(claim.values.iter().map(|stated| stated.text()), "or");
                let message = format!(
                    "the title of {} is {found} here, but {} in the catalog",
                    quote(&error.slug),
                    quote(&title.value)
                );
                Violation::new(message, "Use one title everywhere.")
                    .slug(&error.slug)
                    .cite("catalogued here", api.catalog, title.place)
            };
            report.at(claim.place(), (), describe).in_case(case);
        }
    }
}
