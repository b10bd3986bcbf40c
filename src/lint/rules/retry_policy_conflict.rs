use super::Rule;
use super::{Check, Report, Violation};
use crate::model::catalog::Catalog;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retry-policy-conflict",
    include_str!("../../../rules/retry-policy-conflict/rule.md"),
    &[Check::Catalog(check)],
);

fn check<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for (error, own) in catalog
        .errors()
        .filter(|error| error.retry_reason.is_none())
        .filter_map(|error| Some((error, error.own_retryable?)))
    {
        let mut policies = error
            .statuses
            .iter()
            .filter_map(|status| Some((status, catalog.policies.retryable(*status)?)));
        if let Some((status, policy)) = policies.find(|(_, policy)| policy.value != own.value) {
            let (is, policy_is) = if own.value {
                ("is", "is not")
            } else {
                ("is not", "is")
            };
            let message = format!(
                "{} {is} retryable, but {status} {policy_is}, and no reason is given",
                quote(&error.slug)
            );
            let help = format!(
                "Say why in `retry_reason`, or set `retryable: varies` on {status}. Many clients go by the status alone."
            );
            report.at_mark(
                catalog,
                own.place,
                Violation::new(message, help).slug(&error.slug).cite(
                    "the status's policy",
                    catalog,
                    policy.place,
                ),
            );
        }
    }
}
