//! An operation that declares no error response.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "operation-no-errors",
    include_str!("../../../rules/operation-no-errors/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for checked in api.operations() {
        let operation = checked.operation;
        // What cannot be read may hold an error response.
        if !operation.errors.is_empty() || !operation.problems.is_empty() {
            continue;
        }
        let message = format!("{} declares no error response", quote(&operation.name));
        let help = if operation.has_lone_default {
            "Its `default` response also stands for success. Add a 2xx response beside it, or a \
             4xx or 5xx one."
        } else {
            "Declare the errors that it can return, or at least a `default` response with the \
             envelope."
        };
        let violation = Violation::new(message, help)
            .naming(operation)
            .in_operation(checked.id);
        report.add(operation.responses_place(), violation);
    }
}
