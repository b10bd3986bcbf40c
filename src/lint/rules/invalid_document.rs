//! A file that errlint cannot work with. Such a file is refused before any rule runs, so this rule
//! has no check of its own.

use super::Rule;

pub static RULE: Rule = Rule::new(
    "invalid-document",
    include_str!("../../../rules/invalid-document/rule.md"),
    &[],
)
.stopping_the_run();
