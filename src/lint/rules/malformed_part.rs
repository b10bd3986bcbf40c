use super::Rule;
use super::shared::report_problems;
use super::{Check, Report, Violation};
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
    report_problems(api, report, |problem| {
        let Problem::Malformed {
            at,
            expected,
            found,
        } = problem
        else {
            return None;
        };
        Some(describe(*at, *expected, found).about([expected]))
    });
}

fn describe<'a>(at: Node<'a>, expected: Expected, found: &str) -> Violation<'a> {
    let unknown_word =
        |help| Violation::new(format!("{} is not {expected}", quote(at.text())), help);
    let misplaced = |help| {
        Violation::new(
            format!("{expected} belongs here, but this is {found}"),
            help,
        )
    };
    match expected {
        Expected::Status => unknown_word("Write three digits, a range such as 4XX, or `default`."),
        Expected::Method => unknown_word(
            "Correct it. From OpenAPI 3.2, other methods go under `additionalOperations`.",
        ),
        Expected::Type => {
            unknown_word("Write string, integer, number, boolean, object, array or null.")
        }
        _ if at.key().map(Node::text) == Some("$ref") => Violation::new(
            format!("{} is {found}, where {expected} belongs", quote(at.text())),
            format!("Point the reference at {expected}."),
        ),
        Expected::Example => misplaced(
            "Put the body under `value`. Until then, tools do not show it and it is not checked."
                .to_owned(),
        ),
        _ => misplaced(format!(
            "Write {expected}. Until then, what lies under it is not checked."
        )),
    }
}
