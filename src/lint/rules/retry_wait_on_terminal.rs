//! An error that is not retryable, and still tells clients how long to wait.

use super::{Check, Report, Rule, Violation};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{
    Catalog, CatalogPlace, ErrorDefinition, FieldRole, Placed, Policy, Retry,
};
use crate::model::http::{HeaderName, RETRY_AFTER, Status, StatusKey};
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "retry-wait-on-terminal",
    include_str!("../../../rules/retry-wait-on-terminal/rule.md"),
    &[
        Check::Responses(check_headers),
        Check::Responses(check_fields),
        Check::Catalog(check_errors),
        Check::Catalog(check_statuses),
    ],
);

fn check_headers<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let retry_after = HeaderName::new(RETRY_AFTER);
    for response in api.responses() {
        // If the catalog itself asks for the header, the mistake is the catalog's.
        if let Some(header) = response.definition.header(&retry_after)
            && !api.requires_header(response, &retry_after)
            && let Some(violation) = if_not_retryable(api, response, &[], "`Retry-After`")
        {
            report.add(header, violation);
        }
    }
}

fn check_fields<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api.responses() {
        for claim in response.claims_about(FieldRole::RetryAfter) {
            if claim.values.iter().all(|value| is_wait(value.text()))
                && let Some(violation) = if_not_retryable(api, response, &claim.errors, "a wait")
            {
                report.add(claim.place(), violation);
            }
        }
    }
}

/// A number of seconds above zero, or something like `30s` or a date.
fn is_wait(text: &str) -> bool {
    match text.trim().parse::<f64>() {
        Ok(seconds) => seconds > 0.0,
        Err(_) => text.starts_with(|first: char| first.is_ascii_digit()),
    }
}

/// `errors` is empty where the wait is for the response as a whole.
fn if_not_retryable<'a>(
    api: &Assessment<'a>,
    response: &ResponseGroup<'a>,
    errors: &[&ErrorDefinition],
    wait: &str,
) -> Option<Violation<'a>> {
    let answer = api.retry_answer(response, errors)?;
    if answer.value || has_wrong_slug(api, response) {
        return None;
    }
    let subject = match errors.first() {
        Some(error) => quote(&error.slug),
        None => format!("a {} response", response.status),
    };
    let mut violation = describe(&subject, wait)
        .cite("not retryable", api.catalog, answer.place)
        .in_response(response);
    violation.slug = errors.first().map(|error| error.slug.to_string());
    Some(violation)
}

/// Such a slug has its own finding, and the wait may be right for the error that was meant.
fn has_wrong_slug(api: &Assessment<'_>, response: &ResponseGroup<'_>) -> bool {
    let pairs_unknown_slug = response
        .slugs()
        .any(|slug| slug.is_paired && slug.error.is_none());
    response.has_misplaced_slug() || (pairs_unknown_slug && api.catalog.has_errors())
}

fn check_errors<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for error in catalog.errors() {
        if is_no(error.retryable(&catalog.policies, StatusKey::Default))
            && let Some(wait) = written_wait(error.own_retry, &error.own_headers)
        {
            let subject = quote(&error.slug);
            let mut violation = describe(&subject, wait.description).about([subject]);
            violation.slug = Some(error.slug.to_string());
            report.add_in_catalog(catalog, wait.place, violation);
        }
    }
}

fn check_statuses<'a>(catalog: &'a Catalog, report: &mut Report<'a>) {
    for policy in catalog.policies.all() {
        let headers = policy.headers.as_deref().unwrap_or(&[]);
        if let Some(wait) = written_wait(policy.retry, headers)
            && let Some(key) = catalog.node_at(policy.place)
            && is_never_retryable(catalog, policy)
        {
            let violation = describe(key.text(), wait.description).about([key.text()]);
            report.add_in_catalog(catalog, wait.place, violation);
        }
    }
}

/// Whether the catalog says no for every status of the entry, and for every error of those.
fn is_never_retryable(catalog: &Catalog, policy: &Policy) -> bool {
    let policies = &catalog.policies;
    for status in Status::errors().filter(|status| policy.covers(*status)) {
        let key = StatusKey::Exact(status);
        let errors = catalog.errors_under(key);
        if !is_no(policies.retryable(status))
            || !errors
                .iter()
                .all(|error| is_no(error.retryable(policies, key)))
        {
            return false;
        }
    }
    true
}

fn is_no(answer: Option<Placed<bool>>) -> bool {
    answer.is_some_and(|answer| !answer.value)
}

struct WrittenWait {
    description: &'static str,
    place: CatalogPlace,
}

fn written_wait(
    retry: Option<Placed<Retry>>,
    headers: &[Placed<HeaderName>],
) -> Option<WrittenWait> {
    if let Some(retry) = retry
        && retry.value.backoff.is_some()
    {
        return Some(WrittenWait {
            description: "a backoff",
            place: retry.place,
        });
    }
    let retry_after = HeaderName::new(RETRY_AFTER);
    let header = headers.iter().find(|header| header.value == retry_after)?;
    Some(WrittenWait {
        description: "`Retry-After`",
        place: header.place,
    })
}

fn describe<'a>(subject: &str, wait: &str) -> Violation<'a> {
    Violation::new(
        format!("{subject} has {wait}, but is not retryable"),
        "A wait tells clients to try again. Remove it, or make the error retryable in the catalog.",
    )
}
