//! An error whose title in the spec is not its title in the catalog.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, FieldClaim};
use crate::model::catalog::{ErrorDefinition, FieldRole};
use crate::text::words::{quote, quoted_list};

// Not `Check::Responses`: a server may translate its titles.
pub static RULE: Rule = Rule::new(
    "title-mismatch",
    include_str!("../../../rules/title-mismatch/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        for claim in response.claims_about(FieldRole::Title) {
            if let Some(error) = claim.errors.first()
                && let Some(title) = &error.title
                && claim.errors.iter().all(|error| contradicts(claim, error))
            {
                let message = format!(
                    "the title of {} is {} here, but {} in the catalog",
                    quote(&error.slug),
                    quoted_list(claim.values.iter().map(|value| value.text()), "or"),
                    quote(&title.value)
                );
                let violation = Violation::new(message, "Use one title everywhere.")
                    .about_slug(&error.slug)
                    .cite("catalogued here", api.catalog, title.place)
                    .in_response(response);
                report.add(claim.place(), violation);
            }
        }
    }
}

/// An error without a title in the catalog may have any.
fn contradicts(claim: &FieldClaim<'_>, error: &ErrorDefinition) -> bool {
    let Some(title) = &error.title else {
        return false;
    };
    claim
        .values
        .iter()
        .all(|value| value.text().trim() != title.value.trim())
}
