use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "duplicate-key",
    include_str!("../../../rules/duplicate-key/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for (hidden, later) in api
        .spec
        .resolver
        .documents()
        .into_iter()
        .flat_map(|document| document.duplicate_keys())
    {
        report.at(later, (), || {
            let message = format!(
                "{} is written twice, and this one hides the first",
                quote(later.text())
            );
            Violation::new(message, "Merge the two, or rename one.")
                .about([later.text()])
                .see("hidden", Some(hidden))
        });
    }
}
