//! A response that does not say which slugs it returns.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::FieldRole;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-undeclared",
    include_str!("../../../rules/slug-undeclared/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        if !response.matches_main_envelope() || !response.allows_any_slug {
            continue;
        }
        let Some(slug_path) = response.path_of(FieldRole::Slug) else {
            continue;
        };
        let help = format!(
            "Give {} an `enum` or a `const` for this response, or list its slugs in `x-error-slugs`.",
            quote(slug_path)
        );
        let violation = Violation::new("the response does not say which slugs it returns", help)
            .in_response(response);
        report.add(response.definition.node, violation);
    }
}
