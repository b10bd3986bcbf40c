use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Case, Verdict};

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let catalog = api.catalog;
    if !catalog.has_errors() || !catalog.knows_every_status() {
        return;
    }
    let needs_slug = |case: &Case<'a>| {
        case.is_main
            && case.verdict == Verdict::Envelope
            && case.bodies.iter().all(|body| {
                body.envelope
                    .slug_field()
                    .is_some_and(|field| field.required)
            })
    };
    // A slug that it pairs is unknown or misplaced, which is the more exact finding.
    let pairs_nothing = |case: &Case<'a>| case.namings().all(|naming| !naming.pairs);
    for case in api.cases.iter().filter(|case| {
        needs_slug(case) && pairs_nothing(case) && catalog.errors_under(case.key).is_empty()
    }) {
        let describe = || {
            let help = format!(
                "Add the error that the API sends with {} to the catalog, or remove the response.",
                case.key
            );
            Fault {
                floats: true,
                ..Fault::new(
                    format!("no error in the catalog has the status {}", case.key),
                    help,
                )
                .about([case.key])
            }
        };
        faults
            .at(api.spec.resolver.root(), case.key, describe)
            .in_case(case);
    }
}
