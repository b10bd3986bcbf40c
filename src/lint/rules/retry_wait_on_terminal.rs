use super::Rule;
use super::shared::claims;
use super::{Check, Report, Violation};
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, CatalogPlace, FieldRole, Placed, Retry};
use crate::model::http::{HeaderName, RETRY_AFTER, Status, StatusKey};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retry-wait-on-terminal",
    include_str!("../../../rules/retry-wait-on-terminal/rule.md"),
    &[Check::Responses(in_responses), Check::Catalog(in_catalog)],
);

const HELP: &str =
    "A wait tells clients to try again. Remove it, or make the error retryable in the catalog.";

fn in_responses<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let retry_after = HeaderName::new(RETRY_AFTER);
    let headers = api.responses.iter().filter_map(|case| {
        Some((
            case,
            case.definition.header(&retry_after)?,
            &[][..],
            "`Retry-After`",
        ))
    });
    // If the catalog itself asks for the header, the fault is the catalog's.
    let headers = headers.filter(|(case, ..)| {
        api.required_headers(case)
            .iter()
            .all(|(due, _)| due.value != retry_after)
    });
    let is_wait = |text: &str| {
        text.trim()
            .parse::<f64>()
            .map_or(text.starts_with(|c: char| c.is_ascii_digit()), |seconds| {
                seconds > 0.0
            })
    };
    let values = claims(api, FieldRole::RetryAfter)
        .filter(|(_, claim)| claim.values.iter().all(|stated| is_wait(stated.text())));
    for (case, place, errors, what) in headers
        .chain(values.map(|(case, claim)| (case, claim.place(), &claim.errors[..], "a wait")))
    {
        let is_misplaced = case.has_misplaced_slug()
            || case.slugs().any(|occurrence| {
                occurrence.is_paired && occurrence.error.is_none() && api.catalog.has_errors()
            });
        let Some(answer) = api
            .retry_answer(case, errors)
            .filter(|answer| !answer.value && !is_misplaced)
        else {
            continue;
        };
        let describe =
            || {
                let subject = errors.first().map_or_else(
                    || format!("a {} response", case.status),
                    |error| quote(&error.slug),
                );
                let mut fault =
                    Violation::new(format!("{subject} has {what}, but is not retryable"), HELP)
                        .cite("not retryable", api.catalog, answer.place);
                fault.slug = errors.first().map(|error| error.slug.to_string());
                fault
            };
        report.at(place, (), describe).in_case(case);
    }
}

fn in_catalog<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    let policies = &catalog.policies;
    let mut report = |subject: String, wait: Option<(CatalogPlace, &str)>, slug: Option<String>| {
        if let Some((mark, what)) = wait {
            report.at_mark(
                catalog,
                mark,
                Violation {
                    slug,
                    ..Violation::new(format!("{subject} has {what}, but is not retryable"), HELP)
                        .about([subject])
                },
            );
        }
    };
    for error in catalog.errors().filter(|error| {
        error
            .retryable(policies, StatusKey::Default)
            .is_some_and(|answer| !answer.value)
    }) {
        report(
            quote(&error.slug),
            wait_in(error.own_retry, &error.own_headers),
            Some(error.slug.to_string()),
        );
    }
    for policy in policies.all() {
        let is_terminal = |status: Status| {
            let key = StatusKey::Exact(status);
            let mut answers = catalog
                .errors_under(key)
                .into_iter()
                .map(|error| error.retryable(policies, key))
                .chain([policies.retryable(status)]);
            answers.all(|answer| answer.is_some_and(|answer| !answer.value))
        };
        let wait = wait_in(policy.retry, policy.headers.as_deref().unwrap_or_default());
        let wait = wait.filter(|_| {
            Status::errors()
                .filter(|status| policy.covers(*status))
                .all(is_terminal)
        });
        report(
            catalog
                .node_at(policy.place)
                .map(|key| key.text().to_owned())
                .unwrap_or_default(),
            wait,
            None,
        );
    }
}

fn wait_in(
    retry: Option<Placed<Retry>>,
    headers: &[Placed<HeaderName>],
) -> Option<(CatalogPlace, &'static str)> {
    let header = || {
        headers
            .iter()
            .find(|header| header.value == HeaderName::new(RETRY_AFTER))
            .map(|header| (header.place, "`Retry-After`"))
    };
    retry
        .filter(|retry| retry.value.backoff.is_some())
        .map(|retry| (retry.place, "a backoff"))
        .or_else(header)
}
