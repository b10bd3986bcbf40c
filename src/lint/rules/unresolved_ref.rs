use super::Rule;
use super::shared::report_problems;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::resolve::{Cause, LoadError};
use crate::model::spec::Problem;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "unresolved-ref",
    include_str!("../../../rules/unresolved-ref/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    report_problems(api, report, |problem| {
        let Problem::Broken(broken) = problem else {
            return None;
        };
        let (cause, help) = match &broken.cause {
            Cause::Invalid(_) | Cause::File(LoadError::TooLarge) => return None,
            Cause::File(error @ LoadError::Forbidden) => (
                error.cause().to_owned(),
                "If that folder is yours to read, allow it with `--root DIR`.".to_owned(),
            ),
            Cause::File(error) => (
                error.cause().to_owned(),
                "Correct the path. It is relative to the file that holds the reference.".to_owned(),
            ),
            Cause::Url => (
                "it is a URL, and errlint never uses the network".to_owned(),
                "Keep a copy in a folder, and map the URL to it in .errlint.yaml: `refs: { \
                    \"https://example.com/common/\": common/ }`."
                    .to_owned(),
            ),
            Cause::NoTarget { step, meant } => (
                format!("there is no {}", quote(step)),
                meant.as_ref().map_or(
                    "Correct the reference, or add what it points at.".to_owned(),
                    |meant| format!("Did you mean {}?", quote(meant)),
                ),
            ),
            Cause::Circular => (
                "it leads back to itself".to_owned(),
                "Make one of the references in the circle point at a real definition.".to_owned(),
            ),
            Cause::NotText => {
                let help =
                    "Write the reference in quotes: in YAML, an unquoted `#` starts a comment.";
                return Some(Violation::new(
                    format!(
                        "this `$ref` is {}, not a reference",
                        broken.reference.describe()
                    ),
                    help,
                ));
            }
        };
        Some(
            Violation::new(
                format!("cannot follow {}: {cause}", quote(broken.reference.text())),
                help,
            )
            .about([broken.reference.text()]),
        )
    });
}
