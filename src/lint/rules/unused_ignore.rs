//! A suppression that suppresses nothing. Only `lint::suppress` knows which those are, so this rule
//! has no check of its own.

use super::Rule;

pub static RULE: Rule = Rule::new(
    "unused-ignore",
    include_str!("../../../rules/unused-ignore/rule.md"),
    &[],
)
.checking_suppressions();
