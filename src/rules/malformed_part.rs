use super::shared::report_problems;
use super::{Check, Fault, Faults};
use crate::assess::Assessment;
use crate::contract::Problem;
use crate::syntax::Node;
use crate::words::quote;

pub const CHECKS: &[Check] = &[Check::Spec(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    report_problems(api, faults, |problem| {
        let Problem::Malformed { at, expected, found } = problem else { return None };
        let fault = if at.is_key() {
            Fault::new(
                format!("{} is not {expected}", quote(at.text())),
                "Write three digits, a range such as 4XX, or `default`.",
            )
        } else if at.key().map(Node::text) == Some("$ref") {
            Fault::new(
                format!("{} is {found}, where {expected} belongs", quote(at.text())),
                format!("Point the reference at {expected}."),
            )
        } else {
            Fault::new(
                format!("{expected} belongs here, but this is {found}"),
                format!("Write {expected}. Until then, what lies under it is not checked."),
            )
        };
        Some(fault.about([expected]))
    });
}
