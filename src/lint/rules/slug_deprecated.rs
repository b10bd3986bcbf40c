//! A response that still returns an error which the catalog marks as deprecated.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-deprecated",
    include_str!("../../../rules/slug-deprecated/rule.md"),
    &[Check::Responses(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        for pairing in response.pairings() {
            let error = pairing.error;
            let Some(deprecation) = error.deprecated else {
                continue;
            };
            let message = format!("{} is deprecated", quote(&error.slug));
            let help = match &error.replaced_by {
                Some(successor) => format!("Move to {}.", quote(successor)),
                None => "Stop returning it once clients have moved on.".to_owned(),
            };
            let violation = Violation::new(message, help)
                .about_slug(&error.slug)
                .cite("deprecated here", api.catalog, deprecation)
                .distinct_by(&error.slug)
                .in_response(response);
            report.add(pairing.place, violation);
        }
    }
}
