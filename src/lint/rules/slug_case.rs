use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, Slug, SlugCase};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-case",
    include_str!("../../../rules/slug-case/rule.md"),
    &[Check::Catalog(in_catalog), Check::Spec(in_spec)],
);

fn in_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    // A deprecated slug is what a rename leaves behind.
    for error in catalog
        .errors()
        .filter(|error| !error.is_duplicated && error.deprecated.is_none())
    {
        judge(catalog, &error.slug)
            .into_iter()
            .for_each(|fault| report.at_mark(catalog, error.place, fault));
    }
}

/// Without a list of errors, the spec's slugs are all there is.
fn in_spec<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api
        .responses
        .iter()
        .filter(|_| !api.catalog.has_errors() && api.catalog.slug_case.is_some())
    {
        for occurrence in case.slugs().filter(|occurrence| !occurrence.is_repeat) {
            if let Some(fault) = occurrence
                .slug
                .and_then(|slug| judge(api.catalog, &Slug::new(slug)))
            {
                report
                    .at(occurrence.stated.place, occurrence.slug, || fault)
                    .in_case(case);
            }
        }
    }
}

fn judge<'a>(catalog: &'a Catalog, slug: &Slug) -> Option<Violation<'a>> {
    let case = catalog
        .slug_case
        .as_ref()
        .filter(|case| !case.value.accepts(slug))?;
    let message = match case.value {
        SlugCase::Pattern { .. } => format!(
            "{} does not match {}",
            quote(slug),
            quote(case.value.name())
        ),
        _ if slug.is_integer() => return None,
        _ => format!("{} is not {}", quote(slug), case.value.name()),
    };
    let rename = case
        .value
        .respell(slug)
        .map_or("Rename it".to_owned(), |name| {
            format!("Rename it to {}", quote(name))
        });
    let help = format!(
        "{rename} if it is not yet published. If it is, keep it and suppress this finding."
    );
    Some(
        Violation::new(message, help)
            .slug(slug)
            .cite("the slug case", catalog, case.place),
    )
}
