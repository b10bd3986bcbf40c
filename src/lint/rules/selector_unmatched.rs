//! A selector in the catalog that matches no operation of any of its specs.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "selector-unmatched",
    include_str!("../../../rules/selector-unmatched/rule.md"),
    &[Check::Usage(check)],
);

fn check<'a>(catalog: &'a Catalog, usage: &Usage, report: &mut Report<'a>) {
    for selector in catalog.selectors() {
        if !catalog.is_inherited(selector.place) && usage.is_unmatched(selector) {
            let message = format!("{} matches no operation", quote(&selector.text));
            let help =
                "Correct it if the operation was renamed, and remove it if the operation is gone.";
            let violation = Violation::new(message, help).about([&selector.text]);
            report.add_in_catalog(catalog, selector.place, violation);
        }
    }
}
