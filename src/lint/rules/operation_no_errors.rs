use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "operation-no-errors",
    include_str!("../../../rules/operation-no-errors/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for (index, operation, _) in api
        .operations()
        .filter(|(_, operation, _)| operation.errors.is_empty() && operation.problems.is_empty())
    {
        let help = match operation.has_lone_default {
            true => {
                "Its `default` response also stands for success. Add a 2xx response beside it, or a 4xx or 5xx one."
            }
            false => {
                "Declare the errors that it can return, or at least a `default` response with the envelope."
            }
        };
        let describe = || {
            Violation::new(
                format!("{} declares no error response", quote(&operation.name)),
                help,
            )
            .naming_operation(&operation.name)
        };
        report
            .at(operation.responses_place(), (), describe)
            .in_operation(index);
    }
}
