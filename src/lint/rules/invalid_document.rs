//! Files are refused before any rule runs, so this one only has a page.

use super::Rule;

pub static RULE: Rule = Rule::new(
    "invalid-document",
    include_str!("../../../rules/invalid-document/rule.md"),
    &[],
)
.stopping_the_run();
