//! A retired slug that is in use again.

use super::{Check, Report, Rule, Statement, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::Change;
use crate::model::sources::SourceSet;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-reused",
    include_str!("../../../rules/slug-reused/rule.md"),
    &[
        Check::Catalog(check_catalog),
        Check::Responses(check_responses),
        Check::Sources(check_sources),
        Check::Change(check_change),
    ],
);

const HELP: &str = "Use another slug: old clients still give this one its old meaning.";

fn check_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        if let Some(&retired_at) = catalog.retired.get(&error.slug) {
            let message = format!("{} is retired, but is defined again", quote(&error.slug));
            let violation = Violation::new(message, HELP).about_slug(&error.slug).cite(
                "retired here",
                catalog,
                retired_at,
            );
            report.add_in_catalog(catalog, error.place, violation);
        }
    }
}

fn check_responses<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    if api.catalog.retired.is_empty() {
        return;
    }
    for response in api.responses() {
        for occurrence in response.slugs() {
            // If the catalog defines the slug again, the finding is there.
            if occurrence.error.is_some() || occurrence.is_repeat {
                continue;
            }
            let slug = occurrence.name();
            if let Some(&retired_at) = api.catalog.retired.get(slug) {
                let violation = Violation::new(format!("{} is retired", quote(slug)), HELP)
                    .about_slug(slug)
                    .cite("retired here", api.catalog, retired_at)
                    .distinct_by(slug)
                    .in_response(response);
                report.add(occurrence.place(), violation);
            }
        }
    }
}

fn check_sources<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    for mention in &sources.mentions {
        let slug = mention.slug;
        if mention.error.is_none()
            && let Some(&retired_at) = sources.catalog.retired.get(slug)
        {
            let help = "Remove it here. A new error needs another slug: old clients still give this one \
                        its old meaning.";
            let violation = Violation::new(format!("{} is retired", quote(slug)), help)
                .about_slug(slug)
                .cite("retired here", sources.catalog, retired_at);
            report.add_in_source(sources, Statement::of_slug(mention), violation);
        }
    }
}

/// For a slug that was also taken off the list of retired ones, which `check_catalog` cannot see.
fn check_change<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    for error in change.added() {
        if let Some(retired_at) = change.old.retired(error.slug)
            && change.new.retired(error.slug).is_none()
        {
            let message = format!("{} was retired, and is defined again", quote(error.slug));
            let violation = Violation::new(message, HELP)
                .about_slug(error.slug)
                .see("retired here", retired_at)
                .distinct_by(error.slug);
            report.add(error.place, violation);
        }
    }
}
