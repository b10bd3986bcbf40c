use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, BodyVerdict};
use crate::model::catalog::FieldRole;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-undeclared",
    include_str!("../../../rules/slug-undeclared/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api.responses.iter().filter(|case| {
        case.has_main_envelope && case.allows_any_slug && case.verdict == BodyVerdict::Envelope
    }) {
        let Some(path) = case
            .bodies
            .iter()
            .find_map(|body| body.envelope.path_of(FieldRole::Slug))
        else {
            continue;
        };
        let help = format!(
            "Give {} an `enum` or a `const` for this response, or list its slugs in `x-error-slugs`.",
            quote(path)
        );
        report
            .at(case.definition.node, (), || {
                Violation::new("the response does not say which slugs it returns", help)
            })
            .in_case(case);
    }
}
