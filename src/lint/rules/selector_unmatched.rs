use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Usage;
use crate::model::catalog::Catalog;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "selector-unmatched",
    include_str!("../../../rules/selector-unmatched/rule.md"),
    &[Check::Usage(check)],
);

fn check<'a>(catalog: &'a Catalog, usage: &Usage, report: &mut Report<'a>) {
    for selector in catalog
        .selectors()
        .filter(|selector| !usage.has(selector.place))
    {
        let help =
            "Correct it if the operation was renamed, and remove it if the operation is gone.";
        let fault = Violation::new(
            format!("{} matches no operation", quote(&selector.text)),
            help,
        );
        report.at_mark(catalog, selector.place, fault.about([&selector.text]));
    }
}
