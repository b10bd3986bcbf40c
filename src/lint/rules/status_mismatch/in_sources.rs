//! The statuses that an error page or a source file states.

use indexmap::IndexMap;

use crate::lint::rules::{Report, Statement, Violation};
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::{Status, StatusKey};
use crate::model::listing::{Advice, StatedStatuses};
use crate::model::sources::{AdviceLine, HeldAdvice, SourceSet, advice_lines};
use crate::text::words::{list, quote, quoted_list};

pub fn check_errors<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    for mention in &sources.mentions {
        let (Some(error), Some(stated)) = (mention.error, &mention.listed.statuses) else {
            continue;
        };
        let wrong = wrong_statuses(&stated.value, error);
        if wrong.is_empty() {
            continue;
        }
        let written = describe_statuses(&stated.value, &wrong);
        let message = format!(
            "{} is listed with {written}, but the catalog gives it {}",
            quote(&error.slug),
            error.status_list()
        );
        let place = mention.file.place(&stated.span);
        let violation = Violation::new(message, "Correct the status here, or in the catalog.")
            .about_slug(&error.slug)
            .see_slug_if_apart(mention, &place)
            .cite("catalogued here", sources.catalog, error.status_place);
        let codes: Vec<String> = wrong.iter().map(Status::to_string).collect();
        let statement = Statement::about(&wrong, place, codes.join(" "));
        report.add_in_source(sources, statement, violation);
    }
}

fn wrong_statuses(stated: &StatedStatuses, error: &ErrorDefinition) -> Vec<Status> {
    let fits = |status: &Status| error.fits(StatusKey::Exact(*status));
    let mut wrong = match stated {
        StatedStatuses::OneOf(statuses) if statuses.iter().any(fits) => return Vec::new(),
        StatedStatuses::OneOf(statuses) | StatedStatuses::Each(statuses) => statuses.clone(),
    };
    wrong.retain(|status| !fits(status));
    wrong.sort();
    wrong.dedup();
    wrong
}

fn describe_statuses(stated: &StatedStatuses, wrong: &[Status]) -> String {
    const LONGEST_SPELLED_OUT: usize = 4;
    match (stated, wrong) {
        (StatedStatuses::Each(_), _) => list(wrong, "and"),
        (StatedStatuses::OneOf(_), [first, .., last]) if wrong.len() > LONGEST_SPELLED_OUT => {
            format!("a status from {first} to {last}")
        }
        (StatedStatuses::OneOf(_), _) => list(wrong, "or"),
    }
}

/// A page says that a status is never sent, and the catalog has errors with it.
pub fn check_not_emitted<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    for file in sources.files {
        for line in advice_lines(file, Advice::NotEmitted) {
            let mut wrong: Vec<&HeldAdvice> = line.ranges.iter().collect();
            wrong.retain(|range| !range.errors(sources.catalog).is_empty());
            if let Some(violation) = describe_not_emitted(sources.catalog, &line, &wrong) {
                let statement = Statement::of_advice(&wrong, line.place.clone(), "not emitted");
                report.add_in_source(sources, statement, violation);
            }
        }
    }
}

fn describe_not_emitted<'a>(
    catalog: &'a Catalog,
    line: &AdviceLine<'a>,
    wrong: &[&HeldAdvice],
) -> Option<Violation<'a>> {
    let mut errors = IndexMap::new();
    for (_, error) in line.ranges.iter().flat_map(|range| range.errors(catalog)) {
        errors.insert(&error.slug, error);
    }
    let (_, first) = errors.first()?;
    let names: Vec<String> = wrong.iter().map(|range| range.name()).collect();
    let message = format!(
        "the page says that the API never sends {}, but the catalog has {}",
        list(&names, "or"),
        quoted_list(errors.keys(), "and")
    );
    let violation = Violation::new(message, "Correct the page, or the statuses in the catalog.")
        .about(names)
        .cite("catalogued here", catalog, first.status_place);
    Some(violation)
}
