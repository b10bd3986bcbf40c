//! A retry flag or a page's advice that contradicts the catalog.

mod in_sources;
mod in_specs;

use crate::lint::rules::{Check, Rule};

pub static RULE: Rule = Rule::new(
    "retryable-mismatch",
    include_str!("../../../../rules/retryable-mismatch/rule.md"),
    &[
        Check::Responses(in_specs::check),
        Check::Sources(in_sources::check_errors),
        Check::Sources(in_sources::check_advice),
    ],
)
.with_fix();
