use super::shared::{Corrections, sayings};
use super::{Check, Fault, Faults};
use crate::assess::{Assessment, Case, Saying};
use crate::catalog::Part;
use crate::http::{Status, StatusKey};
use crate::words::{list, quote};

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let corrections = Corrections::of(api, Part::Status, |case, _| {
        case.key.exact().filter(|_| !is_misplaced(case)).map(|status| status.to_string())
    });
    for (case, saying) in sayings(api, Part::Status).filter(|(case, _)| case.key != StatusKey::Default) {
        let said = statuses(saying);
        // A whole response under the wrong key is one fault, and `status-mismatch` has it.
        let moved_whole = || {
            case.pairings()
                .any(|(_, error)| !error.fits(case.key) && said.iter().any(|status| error.statuses.contains(status)))
        };
        if said.is_empty() || said.iter().any(|status| case.key.covers(*status)) || moved_whole() {
            continue;
        }
        let describe = || {
            let field =
                case.bodies.iter().find_map(|body| body.envelope.part(Part::Status)).map(quote).unwrap_or_default();
            let message = format!("{field} is {} in the body of a {} response", list(&said, "or"), case.key);
            let help = format!(
                "Make it {}: a client that reads the body must see the same status as one that reads the status line.",
                case.key
            );
            Fault::new(message, help)
                .about([case.key])
                .fix(format!("Change it to {}", case.key), corrections.edit(saying))
        };
        faults.at(saying.place(), case.key, describe).in_case(case);
    }
}

/// Placeholders such as 0 are no statuses, and say nothing.
fn statuses(saying: &Saying<'_>) -> Vec<Status> {
    saying.options.iter().filter_map(|said| Status::parse(said.text().trim().trim_end_matches(".0"))).collect()
}

fn is_misplaced(case: &Case<'_>) -> bool {
    case.pairings().any(|(_, error)| !error.fits(case.key))
}
