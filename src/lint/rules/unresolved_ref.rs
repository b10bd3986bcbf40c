//! A `$ref` on the way to an error that leads nowhere.

use super::shared::problems::report_problems;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::model::resolve::{Cause, LoadError};
use crate::model::spec::Problem;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "unresolved-ref",
    include_str!("../../../rules/unresolved-ref/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    report_problems(api, report, describe);
}

fn describe<'a>(problem: &Problem<'a>) -> Option<Violation<'a>> {
    let Problem::Broken(broken) = problem else {
        return None;
    };
    let reference = broken.reference;
    let violation = match &broken.cause {
        // These stop the run, as `invalid-document`.
        Cause::Invalid(_) | Cause::File(LoadError::TooLarge) => return None,
        Cause::File(error @ LoadError::Forbidden) => cannot_follow(
            reference,
            &error.to_string(),
            "If that folder is yours to read, allow it with `--root DIR`.",
        ),
        Cause::File(error) => cannot_follow(
            reference,
            &error.to_string(),
            "Correct the path. It is relative to the file that holds the reference.",
        ),
        Cause::Url => cannot_follow(
            reference,
            "it is a URL, and errlint never uses the network",
            "Keep a copy in a folder, and map the URL to it in .errlint.yaml: \
             `refs: { \"https://example.com/common/\": common/ }`.",
        ),
        Cause::NoTarget { step, meant } => {
            let help = match meant {
                Some(meant) => format!("Did you mean {}?", quote(meant)),
                None => "Correct the reference, or add what it points at.".to_owned(),
            };
            cannot_follow(reference, &format!("there is no {}", quote(step)), &help)
        }
        Cause::Circular => cannot_follow(
            reference,
            "it leads back to itself",
            "Make one of the references in the circle point at a real definition.",
        ),
        Cause::NotText => Violation::new(
            format!("this `$ref` is {}, not a reference", reference.describe()),
            "Write the reference in quotes: in YAML, an unquoted `#` starts a comment.",
        ),
    };
    Some(violation)
}

fn cannot_follow<'a>(reference: Node<'a>, cause: &str, help: &str) -> Violation<'a> {
    let message = format!("cannot follow {}: {cause}", quote(reference.text()));
    Violation::new(message, help).about([reference.text()])
}
