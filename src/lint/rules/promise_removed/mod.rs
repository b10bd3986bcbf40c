//! An extra field or a header that clients were promised, and no longer are.

mod in_catalogs;
mod in_specs;

use super::{Check, Rule};

pub static RULE: Rule = Rule::new(
    "promise-removed",
    include_str!("../../../../rules/promise-removed/rule.md"),
    &[
        Check::Change(in_catalogs::check),
        Check::Change(in_specs::check),
    ],
);
