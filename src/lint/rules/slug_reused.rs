use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::Change;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-reused",
    include_str!("../../../rules/slug-reused/rule.md"),
    &[
        Check::Catalog(in_catalog),
        Check::Responses(in_responses),
        Check::Change(brought_back),
    ],
);

const HELP: &str = "Use another slug: old clients still give this one its old meaning.";

fn in_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for (error, retired) in catalog
        .errors()
        .filter_map(|error| Some((error, catalog.retired.get(&error.slug)?)))
    {
        let fault = Violation::new(
            format!("{} is retired, but is defined again", quote(&error.slug)),
            HELP,
        );
        report.at_mark(
            catalog,
            error.place,
            fault
                .slug(&error.slug)
                .cite("retired here", catalog, *retired),
        );
    }
}

fn in_responses<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api
        .responses
        .iter()
        .filter(|_| !api.catalog.retired.is_empty())
    {
        for occurrence in case
            .slugs()
            .filter(|occurrence| occurrence.error.is_none() && !occurrence.is_repeat)
        {
            if let Some((slug, retired)) = api.catalog.retired.get_key_value(occurrence.name()) {
                let describe = || {
                    Violation::new(format!("{} is retired", quote(slug)), HELP)
                        .slug(slug)
                        .cite("retired here", api.catalog, *retired)
                };
                report
                    .at(occurrence.stated.place, slug, describe)
                    .in_case(case);
            }
        }
    }
}

fn brought_back<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    for error in change.added() {
        if let Some(retired) = change
            .old
            .retired(error.slug)
            .filter(|_| change.new.retired(error.slug).is_none())
        {
            let fault = Violation::new(
                format!("{} was retired, and is defined again", quote(error.slug)),
                HELP,
            );
            report.at(error.place, error.slug, || {
                fault.slug(error.slug).see("retired here", Some(retired))
            });
        }
    }
}
