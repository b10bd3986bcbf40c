//! A response that lacks a header which the catalog promises, or an operation that does not take a
//! request header which the catalog asks for.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::shared::places::key_or_map;
use super::shared::wording::Wording;
use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, Requirement, ResponseGroup};
use crate::model::catalog::{CatalogPlace, Placed, Selectable};
use crate::model::http::HeaderName;
use crate::text::syntax::Node;
use crate::text::words::{agree, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "header-missing",
    include_str!("../../../rules/header-missing/rule.md"),
    &[
        Check::Responses(check_responses),
        Check::Spec(check_requests),
    ],
)
.with_fix()
.ignoring_the_body();

/// What a response lacks under one status. Under another, it may lack other headers or none.
struct Shortfall<'s, 'a> {
    response: &'s ResponseGroup<'a>,
    missing: Vec<Requirement<'a, Placed<HeaderName>>>,
}

fn check_responses<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut by_definition: IndexMap<Node<'a>, Vec<Shortfall<'_, 'a>>, FxBuildHasher> =
        IndexMap::default();
    for response in api.responses() {
        let definition = response.definition;
        if definition.hides_headers {
            continue;
        }
        let mut missing = api.required_headers(response);
        missing.retain(|required| definition.header(&required.item.value).is_none());
        by_definition
            .entry(definition.node)
            .or_default()
            .push(Shortfall { response, missing });
    }
    for (definition, shortfalls) in by_definition {
        if let Some(violation) = describe_response(api, &shortfalls) {
            report.add(
                key_or_map(definition, "headers"),
                violation.distinct_by(definition),
            );
        }
    }
}

/// One violation for all the statuses that share a response. `None` if it lacks nothing.
fn describe_response<'a>(
    api: &Assessment<'a>,
    shortfalls: &[Shortfall<'_, 'a>],
) -> Option<Violation<'a>> {
    let first = shortfalls
        .iter()
        .find(|shortfall| !shortfall.missing.is_empty())?;
    let status = first.response.status;
    let first_missing = &first.missing[0];
    let all_missing = shortfalls.iter().flat_map(|shortfall| &shortfall.missing);
    let names = distinct_names(all_missing.map(|required| required.item));

    let wording = Wording::of(api);
    let promised_by = match first_missing.error {
        Some(error) => format!(", which {} promises", quote(&error.slug)),
        None => wording.promised_by_status(status),
    };
    let message = format!(
        "{} lacks the {}{promised_by}",
        wording.response(status),
        header_list(&names)
    );
    let help = format!(
        "{} {}, or take the promise out of the catalog.",
        wording.provide(),
        agree(names.len(), "it", "them")
    );
    let mut violation = Violation::new(message, help).about(&names).cite(
        "promised here",
        api.catalog,
        first_missing.item.place,
    );
    violation.slug = first_missing.error.map(|error| error.slug.to_string());
    for shortfall in shortfalls {
        if !shortfall.missing.is_empty() {
            violation = violation.in_response(shortfall.response);
        }
    }
    if can_be_added(&names, shortfalls)
        && let Some(patch) = api.spec.patch_headers(first.response.definition, &names)
    {
        violation = violation.with_fix("Declare the headers", vec![patch]);
    }
    Some(violation)
}

/// Every status that shares the response must want every header. A family such as `X-RateLimit-*`
/// is no name that could be written.
fn can_be_added(names: &[&HeaderName], shortfalls: &[Shortfall<'_, '_>]) -> bool {
    for name in names {
        if name.is_family() || !shortfalls.iter().all(|shortfall| shortfall.lacks(name)) {
            return false;
        }
    }
    true
}

impl Shortfall<'_, '_> {
    fn lacks(&self, name: &HeaderName) -> bool {
        self.missing
            .iter()
            .any(|required| required.item.value == *name)
    }
}

fn check_requests<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for checked in api.operations() {
        let operation = checked.operation;
        let mut missing = Vec::new();
        for entry in &checked.scope.entries {
            missing.extend(&entry.request_headers);
        }
        missing.retain(|header| operation.takes_header(&header.value) == Some(false));
        let Some(first) = missing.first() else {
            continue;
        };
        let names = distinct_names(missing.iter().copied());
        let places: Vec<CatalogPlace> = missing.iter().map(|header| header.place).collect();
        let message = format!(
            "{} does not take the request {}",
            quote(&operation.name),
            header_list(&names)
        );
        let help = "Add a parameter with `in: header`, or list the operation under `except` in the catalog.";
        let violation = Violation::new(message, help)
            .about(&names)
            .cite("asked for here", api.catalog, first.place)
            .distinct_by(places)
            .naming(operation)
            .in_operation(checked.id);
        report.add(operation.place(), violation);
    }
}

fn distinct_names<'h>(
    headers: impl Iterator<Item = &'h Placed<HeaderName>>,
) -> Vec<&'h HeaderName> {
    let mut names = Vec::new();
    for header in headers {
        if !names.contains(&&header.value) {
            names.push(&header.value);
        }
    }
    names
}

/// "header `A`", or "headers `A` and `B`".
fn header_list(names: &[&HeaderName]) -> String {
    format!(
        "{} {}",
        agree(names.len(), "header", "headers"),
        quoted_list(names, "and")
    )
}
