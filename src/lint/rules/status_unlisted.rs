use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, BodyVerdict, ResponseGroup};

pub static RULE: Rule = Rule::new(
    "status-unlisted",
    include_str!("../../../rules/status-unlisted/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let catalog = api.catalog;
    if !catalog.has_errors() || !catalog.knows_every_status() {
        return;
    }
    let needs_slug = |case: &ResponseGroup<'a>| {
        case.has_main_envelope
            && case.verdict == BodyVerdict::Envelope
            && case.bodies.iter().all(|body| {
                body.envelope
                    .slug_field()
                    .is_some_and(|field| field.required)
            })
    };
    // A slug that it pairs is unknown or misplaced, which is the more exact finding.
    let pairs_nothing =
        |case: &ResponseGroup<'a>| case.slugs().all(|occurrence| !occurrence.is_paired);
    for case in api.responses.iter().filter(|case| {
        needs_slug(case) && pairs_nothing(case) && catalog.errors_under(case.status).is_empty()
    }) {
        let describe = || {
            let help = format!(
                "Add the error that the API sends with {} to the catalog, or remove the response.",
                case.status
            );
            Violation {
                has_no_own_place: true,
                ..Violation::new(
                    format!("no error in the catalog has the status {}", case.status),
                    help,
                )
                .about([case.status])
            }
        };
        report
            .at(api.spec.resolver.root(), case.status, describe)
            .in_case(case);
    }
}
