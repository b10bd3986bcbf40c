use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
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
            Fault::new(
                format!("{} declares no error response", quote(&operation.name)),
                help,
            )
        };
        faults
            .at(operation.responses_place(), (), describe)
            .in_operation(index);
    }
}
