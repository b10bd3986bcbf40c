//! A part on the way to an error that is not what OpenAPI has in that place.

use super::shared::problems::report_problems;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::model::spec::{Expected, Problem};
use crate::text::syntax::Node;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "malformed-part",
    include_str!("../../../rules/malformed-part/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    report_problems(api, report, describe);
}

fn describe<'a>(problem: &Problem<'a>) -> Option<Violation<'a>> {
    let &Problem::Malformed {
        at,
        expected,
        found,
    } = problem
    else {
        return None;
    };
    let violation = if let Some(help) = help_for_unknown_word(expected) {
        Violation::new(format!("{} is not {expected}", quote(at.text())), help)
    } else if at.key().map(Node::text) == Some("$ref") {
        Violation::new(
            format!("{} is {found}, where {expected} belongs", quote(at.text())),
            format!("Point the reference at {expected}."),
        )
    } else {
        Violation::new(
            format!("{expected} belongs here, but this is {found}"),
            help_for_wrong_kind(expected),
        )
    };
    Some(violation.about([expected]))
}

/// `None` unless one word of a fixed list is expected.
fn help_for_unknown_word(expected: Expected) -> Option<&'static str> {
    let help = match expected {
        Expected::Status => "Write three digits, a range such as 4XX, or `default`.",
        Expected::Method => {
            "Correct it. From OpenAPI 3.2, other methods go under `additionalOperations`."
        }
        Expected::Type => "Write string, integer, number, boolean, object, array or null.",
        _ => return None,
    };
    Some(help)
}

fn help_for_wrong_kind(expected: Expected) -> String {
    if expected == Expected::Example {
        return "Put the body under `value`. Until then, tools do not show it and it is not checked.".to_owned();
    }
    format!("Write {expected}. Until then, what lies under it is not checked.")
}
