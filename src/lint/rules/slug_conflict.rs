//! A slug to which two catalogs with a common base give different statuses or retry answers.

use std::hash::Hash;

use indexmap::IndexMap;

use super::{Check, Report, Rule, Violation};
use crate::model::catalog::{Catalog, CatalogPlace, ErrorDefinition, Placed};
use crate::model::http::{Status, StatusKey};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-conflict",
    include_str!("../../../rules/slug-conflict/rule.md"),
    &[Check::Family(check)],
);

const HELP: &str = "A client that knows the slug from one service will be wrong about the other. \
                    Make them agree, and move it to the base; or give one of them another slug.";

/// What one catalog says of a slug.
struct Definition<'a> {
    catalog: &'a Catalog,
    error: &'a ErrorDefinition,
    retryable: Option<Placed<bool>>,
}

fn check<'a>(catalogs: &[&'a Catalog], report: &mut Report<'a>) {
    let mut by_slug: IndexMap<&str, Vec<Definition<'a>>> = IndexMap::new();
    for &catalog in catalogs {
        // One that contradicts a base has its finding already.
        for error in catalog.errors().filter(|error| !error.is_duplicated) {
            let definitions = by_slug.entry(error.slug.as_str()).or_default();
            definitions.push(Definition {
                catalog,
                error,
                retryable: error.retryable(&catalog.policies, StatusKey::Default),
            });
        }
    }
    for definitions in by_slug.values() {
        check_definitions(definitions, report);
    }
}

/// Those that differ from the most common one are reported.
fn check_definitions<'a>(definitions: &[Definition<'a>], report: &mut Report<'a>) {
    let usual_statuses = most_common(definitions, Definition::statuses);
    let mut agreeing = Vec::new();
    for definition in definitions {
        match usual_statuses {
            Some(usual) if differ(definition.statuses(), usual.statuses()) => {
                report_statuses(definition, usual, report);
            }
            _ => agreeing.push(definition),
        }
    }
    let Some(usual) = most_common(agreeing.iter().copied(), Definition::answer) else {
        return;
    };
    for definition in agreeing {
        if differ(definition.answer(), usual.answer()) {
            report_retry_answer(definition, usual, report);
        }
    }
}

impl<'a> Definition<'a> {
    fn statuses(&self) -> Option<&'a [Status]> {
        if self.error.statuses.is_empty() {
            None
        } else {
            Some(&self.error.statuses)
        }
    }

    fn answer(&self) -> Option<bool> {
        Some(self.retryable?.value)
    }
}

/// What a catalog leaves open differs from nothing.
fn differ<T: PartialEq>(first: Option<T>, second: Option<T>) -> bool {
    first.is_some() && second.is_some() && first != second
}

/// The first definition that has the most common value. Of equally common values, the first.
fn most_common<'d, 'a, T: Eq + Hash>(
    definitions: impl IntoIterator<Item = &'d Definition<'a>>,
    value_of: fn(&Definition<'a>) -> Option<T>,
) -> Option<&'d Definition<'a>> {
    let mut by_value: IndexMap<T, Vec<&Definition<'a>>> = IndexMap::new();
    for definition in definitions {
        if let Some(value) = value_of(definition) {
            by_value.entry(value).or_default().push(definition);
        }
    }
    let largest = by_value.values().rev().max_by_key(|alike| alike.len())?;
    largest.first().copied()
}

fn report_statuses<'a>(own: &Definition<'a>, other: &Definition<'a>, report: &mut Report<'a>) {
    // It may be a base that only the other catalog has.
    let written = other.catalog.node_at(other.error.status_place);
    let file = written.map_or(other.catalog.name(), |node| &node.document.source.name);
    let message = format!(
        "{} has the status {} here, but {} in {file}",
        quote(&own.error.slug),
        own.error.status_list(),
        other.error.status_list()
    );
    let violation = Violation::new(message, HELP)
        .about_slug(&own.error.slug)
        .cite("the other status", other.catalog, other.error.status_place);
    add(own, own.error.status_place, violation, report);
}

fn report_retry_answer<'a>(own: &Definition<'a>, other: &Definition<'a>, report: &mut Report<'a>) {
    let (Some(answer), Some(other_answer)) = (own.retryable, other.retryable) else {
        return;
    };
    let difference = if answer.value {
        "is retryable here, but not in"
    } else {
        "is not retryable here, but is in"
    };
    let slug = &own.error.slug;
    let message = format!("{} {difference} {}", quote(slug), other.catalog.name());
    let violation = Violation::new(message, HELP).about_slug(slug).cite(
        "the other answer",
        other.catalog,
        other_answer.place,
    );
    // A base's answer for a status is right for its other errors.
    let place = if own.catalog.is_inherited(answer.place) {
        own.error.place
    } else {
        answer.place
    };
    add(own, place, violation, report);
}

fn add<'a>(
    own: &Definition<'a>,
    place: CatalogPlace,
    violation: Violation<'a>,
    report: &mut Report<'a>,
) {
    if let Some(node) = own.catalog.node_at(place) {
        report.add(node, violation.distinct_by(own.error.slug.as_str()));
    }
}
