use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{ErrorDefinition, Placed, Selectable};
use crate::model::http::HeaderName;
use crate::text::syntax::Node;
use crate::text::words::{agree, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "header-missing",
    include_str!("../../../rules/header-missing/rule.md"),
    &[
        Check::Responses(response_headers),
        Check::Spec(request_headers),
    ],
)
.with_fix()
.ignoring_the_body();

type Missing<'a> = Vec<(&'a Placed<HeaderName>, Option<&'a ErrorDefinition>)>;

fn response_headers<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut by_response: IndexMap<Node<'a>, Vec<(&ResponseGroup<'a>, Missing<'a>)>, FxBuildHasher> =
        IndexMap::default();
    for case in api
        .responses
        .iter()
        .filter(|case| !case.definition.hides_headers)
    {
        let mut missing = api.required_headers(case);
        missing.retain(|(header, _)| case.definition.header(&header.value).is_none());
        by_response
            .entry(case.definition.node)
            .or_default()
            .push((case, missing));
    }
    for (response, users) in by_response {
        let names = names_in(
            users
                .iter()
                .flat_map(|(_, missing)| missing)
                .map(|(header, _)| *header),
        );
        let is_unanimous = users.iter().all(|(_, missing)| {
            names
                .iter()
                .all(|name| missing.iter().any(|(header, _)| header.value == **name))
        });
        for (case, missing) in users.iter().filter(|(_, missing)| !missing.is_empty()) {
            let describe = || {
                let (header, error) = missing[0];
                let (verb, subject) = if api.is_recorded {
                    ("Send", format!("a {} response", case.status))
                } else {
                    ("Declare", "the response".to_owned())
                };
                let owner = error.map_or_else(
                    || {
                        if api.is_recorded {
                            String::new()
                        } else {
                            format!(", which {} promises", case.status)
                        }
                    },
                    |error| format!(", which {} promises", quote(&error.slug)),
                );
                let message = format!(
                    "{subject} lacks the {} {}{owner}",
                    agree(names.len(), "header", "headers"),
                    quoted_list(&names, "and")
                );
                let mut fault = Violation::new(
                    message,
                    format!(
                        "{verb} {}, or take the promise out of the catalog.",
                        agree(names.len(), "it", "them")
                    ),
                )
                .about(&names);
                fault.slug = error.map(|error| error.slug.to_string());
                let is_safe = is_unanimous && !names.iter().any(|name| name.is_family());
                let edit = api
                    .spec
                    .add_headers(case.definition, &names)
                    .filter(|_| is_safe);
                fault
                    .cite("promised here", api.catalog, header.place)
                    .fix("Declare the headers", edit.map(|edit| vec![edit]))
            };
            report
                .at(
                    response.entry("headers").map_or(response, |(key, _)| key),
                    response,
                    describe,
                )
                .in_case(case);
        }
    }
}

fn request_headers<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for (index, operation, scope) in api.operations() {
        let asked = scope
            .entries
            .iter()
            .flat_map(|entry| &entry.request_headers);
        let missing: Vec<_> = asked
            .filter(|header| operation.takes_header(&header.value) == Some(false))
            .collect();
        let Some(first) = missing.first() else {
            continue;
        };
        let names = names_in(missing.iter().copied());
        let describe = || {
            let message = format!(
                "{} does not take the request {} {}",
                quote(&operation.name),
                agree(names.len(), "header", "headers"),
                quoted_list(&names, "and")
            );
            let help = "Add a parameter with `in: header`, or list the operation under `except` in the catalog.";
            Violation::new(message, help)
                .naming_operation(&operation.name)
                .about(&names)
                .cite("asked for here", api.catalog, first.place)
        };
        report
            .at(
                operation.place(),
                Vec::from_iter(missing.iter().map(|header| header.place)),
                describe,
            )
            .in_operation(index);
    }
}

fn names_in<'h>(headers: impl Iterator<Item = &'h Placed<HeaderName>>) -> Vec<&'h HeaderName> {
    let mut names = Vec::new();
    headers.for_each(|header| {
        names.extend((!names.contains(&&header.value)).then_some(&header.value))
    });
    names
}
