//! Only the code that applies suppressions knows which were idle, so this one only has a page.

use super::Rule;

pub static RULE: Rule = Rule::new(
    "unused-ignore",
    include_str!("../../../rules/unused-ignore/rule.md"),
    &[],
)
.checking_suppressions();
