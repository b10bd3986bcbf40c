//! An entry of the baseline that no longer matches. Only `lint::baseline` knows which those are, so
//! this rule has no check of its own.

use super::Rule;

pub static RULE: Rule = Rule::new(
    "stale-baseline",
    include_str!("../../../rules/stale-baseline/rule.md"),
    &[],
)
.checking_suppressions();
