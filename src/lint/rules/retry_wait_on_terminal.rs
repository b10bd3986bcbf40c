use super::shared::sayings;
use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, Mark, Marked, Part, Retry};
use crate::model::http::{HeaderName, RETRY_AFTER, Status, StatusKey};
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[Check::Responses(in_responses), Check::Catalog(in_catalog)];

const HELP: &str =
    "A wait tells clients to try again. Remove it, or make the error retryable in the catalog.";

fn in_responses<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let retry_after = HeaderName::new(RETRY_AFTER);
    let headers = api.cases.iter().filter_map(|case| {
        Some((
            case,
            case.response.header(&retry_after)?,
            &[][..],
            "`Retry-After`",
        ))
    });
    // If the catalog itself asks for the header, the fault is the catalog's.
    let headers = headers.filter(|(case, ..)| {
        api.due_headers(case)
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
    let values = sayings(api, Part::RetryAfter)
        .filter(|(_, saying)| saying.options.iter().all(|said| is_wait(said.text())));
    for (case, place, errors, what) in headers
        .chain(values.map(|(case, saying)| (case, saying.place(), &saying.about[..], "a wait")))
    {
        let is_misplaced = case.has_misplaced_slug()
            || case
                .namings()
                .any(|naming| naming.pairs && naming.error.is_none() && api.catalog.has_errors());
        let Some(answer) = api
            .retry_answer(case, errors)
            .filter(|answer| !answer.value && !is_misplaced)
        else {
            continue;
        };
        let describe = || {
            let subject = errors.first().map_or_else(
                || format!("a {} response", case.key),
                |error| quote(&error.slug),
            );
            let mut fault = Fault::new(format!("{subject} has {what}, but is not retryable"), HELP)
                .cite("not retryable", api.catalog, answer.mark);
            fault.slug = errors.first().map(|error| error.slug.to_string());
            fault
        };
        faults.at(place, (), describe).in_case(case);
    }
}

fn in_catalog<'a>(catalog: &'a Catalog, faults: &mut Faults<'a>) {
    let policies = &catalog.policies;
    let mut report = |subject: String, wait: Option<(Mark, &str)>, slug: Option<String>| {
        if let Some((mark, what)) = wait {
            faults.at_mark(
                catalog,
                mark,
                Fault {
                    slug,
                    ..Fault::new(format!("{subject} has {what}, but is not retryable"), HELP)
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
                .at(policy.mark)
                .map(|key| key.text().to_owned())
                .unwrap_or_default(),
            wait,
            None,
        );
    }
}

fn wait_in(
    retry: Option<Marked<Retry>>,
    headers: &[Marked<HeaderName>],
) -> Option<(Mark, &'static str)> {
    let header = || {
        headers
            .iter()
            .find(|header| header.value == HeaderName::new(RETRY_AFTER))
            .map(|header| (header.mark, "`Retry-After`"))
    };
    retry
        .filter(|retry| retry.value.backoff.is_some())
        .map(|retry| (retry.mark, "a backoff"))
        .or_else(header)
}
