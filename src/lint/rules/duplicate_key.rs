//! A key that is written twice in one map.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::text::syntax::DuplicateKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "duplicate-key",
    include_str!("../../../rules/duplicate-key/rule.md"),
    &[Check::Spec(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for document in api.spec.resolver.documents() {
        for DuplicateKey { hidden, later } in document.duplicates() {
            let key = later.text();
            let message = format!(
                "{} is written twice, and this one hides the first",
                quote(key)
            );
            let violation = Violation::new(message, "Merge the two, or rename one.")
                .about([key])
                .see("hidden", hidden);
            report.add(later, violation);
        }
    }
}
