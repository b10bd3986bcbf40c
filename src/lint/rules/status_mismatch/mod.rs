//! A slug under a status that the catalog does not give it.

mod in_sources;
mod in_specs;

use crate::lint::rules::{Check, Rule};

pub static RULE: Rule = Rule::new(
    "status-mismatch",
    include_str!("../../../../rules/status-mismatch/rule.md"),
    &[
        Check::Responses(in_specs::check_pairings),
        Check::Spec(in_specs::check_vocabularies),
        Check::Spec(in_specs::check_described_rows),
        Check::Sources(in_sources::check_errors),
        Check::Sources(in_sources::check_not_emitted),
    ],
);
