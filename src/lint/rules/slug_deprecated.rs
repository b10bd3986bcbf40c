use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-deprecated",
    include_str!("../../../rules/slug-deprecated/rule.md"),
    &[Check::Responses(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in &api.responses {
        for (occurrence, error, mark) in case
            .pairings()
            .filter_map(|(occurrence, error)| Some((occurrence, error, error.deprecated?)))
        {
            let describe = || {
                let help = error.replaced_by.as_ref().map_or(
                    "Stop returning it once clients have moved on.".to_owned(),
                    |slug| format!("Move to {}.", quote(slug)),
                );
                Violation::new(format!("{} is deprecated", quote(&error.slug)), help)
                    .slug(&error.slug)
                    .cite("deprecated here", api.catalog, mark)
            };
            report
                .at(occurrence.stated.place, error.place, describe)
                .in_case(case);
        }
    }
}
