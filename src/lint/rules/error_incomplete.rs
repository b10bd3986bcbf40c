use super::Rule;
use super::{Check, Report, Violation};
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "error-incomplete",
    include_str!("../../../rules/error-incomplete/rule.md"),
    &[Check::Catalog(check)],
);

fn check<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        let slug = quote(&error.slug);
        let is_sent = |key| catalog.policies.never_sent(key).is_none();
        let undecided = error
            .statuses
            .iter()
            .map(|status| StatusKey::Exact(*status))
            .find(|key| is_sent(*key) && error.retryable(&catalog.policies, *key).is_none());
        let fault = match undecided {
            _ if error.statuses.is_empty() => Violation::new(
                format!("{slug} has no status"),
                "Add `status`. Until then, it passes under any.",
            ),
            Some(key) => Violation::new(
                format!("nothing says whether {slug} is retryable"),
                format!("Set `retryable` on it, or on {key} under `statuses`."),
            ),
            None => continue,
        };
        report.at_mark(catalog, error.place, fault.slug(&error.slug));
    }
}
