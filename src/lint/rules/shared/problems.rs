//! Reports the parts of a spec that cannot be read.

use crate::lint::rules::framework::{Report, Violation};
use crate::model::assess::{Assessment, ProblemOwner};
use crate::model::spec::Problem;

/// `describe` gives `None` for the kinds of problem that are not its rule's.
pub fn report_problems<'a>(
    api: &Assessment<'a>,
    report: &mut Report<'a>,
    describe: fn(&Problem<'a>) -> Option<Violation<'a>>,
) {
    for found in api.problems() {
        let Some(violation) = describe(&found.problem) else {
            continue;
        };
        let violation = match found.owner {
            ProblemOwner::Spec => violation,
            ProblemOwner::Operation(operation) => violation.in_operation(operation),
            ProblemOwner::Response(response) => violation.in_response(response),
        };
        report.add(found.problem.node(), violation);
    }
}
