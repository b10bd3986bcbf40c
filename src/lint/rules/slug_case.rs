//! A slug that is not spelled as the catalog's `slug_case` asks.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, Slug, SlugCase};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-case",
    include_str!("../../../rules/slug-case/rule.md"),
    &[Check::Catalog(check_catalog), Check::Spec(check_spec)],
);

fn check_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        // A duplicate has its own finding, and a deprecated slug is what a rename leaves behind.
        if error.is_duplicated || error.deprecated.is_some() {
            continue;
        }
        if let Some(violation) = check_spelling(catalog, &error.slug) {
            report.add_in_catalog(catalog, error.place, violation);
        }
    }
}

/// Only without a list of errors. With one, a spec's slug is in the catalog, or is unknown.
fn check_spec<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    if api.catalog.has_errors() || api.catalog.slug_case.is_none() {
        return;
    }
    for response in api.responses() {
        for occurrence in response.slugs() {
            if !occurrence.is_repeat
                && let Some(slug) = occurrence.slug
                && let Some(violation) = check_spelling(api.catalog, &Slug::new(slug))
            {
                report.add(
                    occurrence.place(),
                    violation.distinct_by(slug).in_response(response),
                );
            }
        }
    }
}

fn check_spelling<'a>(catalog: &'a Catalog, slug: &Slug) -> Option<Violation<'a>> {
    let setting = catalog.slug_case.as_ref()?;
    let case = &setting.value;
    if case.accepts(slug) {
        return None;
    }
    let message = if matches!(case, SlugCase::Pattern { .. }) {
        format!("{} does not match {}", quote(slug), quote(case.name()))
    } else if slug.is_integer() {
        // A number has no case.
        return None;
    } else {
        format!("{} is not {}", quote(slug), case.name())
    };
    let rename = match case.respell(slug) {
        Some(name) => format!("Rename it to {}", quote(name)),
        None => "Rename it".to_owned(),
    };
    let help = format!(
        "{rename} if it is not yet published. If it is, keep it and suppress this finding."
    );
    Some(Violation::new(message, help).about_slug(slug).cite(
        "the slug case",
        catalog,
        setting.place,
    ))
}
