//! Reads `statuses`, and the `retry` that a status's policy or an error may have.

use std::ops::RangeInclusive;

use super::envelope::read_other_envelope;
use super::field::read_fields;
use super::values::{read_headers, read_placed_flag};
use crate::model::catalog::grammar;
use crate::model::catalog::place::Placed;
use crate::model::catalog::policy::Policy;
use crate::model::catalog::retry::{Backoff, Retry, RetryAnswer};
use crate::model::catalog::status_range::parse_status_range;
use crate::model::config::{ConfigReader, lenient_flag};

use crate::text::syntax::Node;
use crate::text::words::quote;

pub fn read_policies(reader: &mut ConfigReader, map: Option<Node<'_>>) -> Vec<Policy> {
    let mut policies = Vec::new();
    for (key, value) in reader.map(map) {
        policies.extend(read_policy(reader, key, value));
    }
    policies
}

fn read_policy(reader: &mut ConfigReader, key: Node<'_>, map: Node<'_>) -> Option<Policy> {
    // Under a wrong key the settings are still read, for the mistakes that they may have.
    let range = read_range(reader, key);
    reader.section(map, &grammar::POLICY);
    let retry_answer = read_retry_answer(reader, map);
    let retry = read_retry(reader, map);
    // An empty list overrides a wider policy's, so it differs from a missing key.
    let mut headers = None;
    if map.get("headers").is_some() {
        headers = Some(read_headers(reader, map, "headers"));
    }
    let fields = map
        .get("fields")
        .map(|fields| read_fields(reader, Some(fields)));
    let other_envelope = read_other_envelope(reader, map);
    let emitted = read_placed_flag(reader, map, "emitted");
    Some(Policy {
        range: range?,
        retry_answer,
        retry,
        headers,
        fields,
        other_envelope,
        emitted,
        place: key.into(),
    })
}

fn read_range(reader: &mut ConfigReader, key: Node<'_>) -> Option<RangeInclusive<u16>> {
    if let Some(range) = parse_status_range(key.text()) {
        return Some(range);
    }
    reader.reject(
        key,
        format!(
            "{} is not an error status or a range of them",
            quote(key.text())
        ),
        "Write a status from 400 to 599, a range such as 400-422, or 4XX or 5XX.",
    );
    None
}

fn read_retry_answer(reader: &mut ConfigReader, policy: Node<'_>) -> Option<Placed<RetryAnswer>> {
    let node = policy.get_non_null("retryable")?;
    let answer = match lenient_flag(node) {
        Some(true) => RetryAnswer::Yes,
        Some(false) => RetryAnswer::No,
        None => {
            // Only `varies` can match here. The other two are listed for the help text.
            reader.word(node, "retry answer", &["true", "false", "varies"])?;
            RetryAnswer::Varies
        }
    };
    Some(Placed::new(answer, node))
}

/// Reads the `retry` of a policy or an error. Its place is that of its `backoff`, if it has one.
pub fn read_retry(reader: &mut ConfigReader, owner: Node<'_>) -> Option<Placed<Retry>> {
    let map = owner.get_non_null("retry")?;
    reader.section(map, &grammar::RETRY);
    let retry = Retry {
        backoff: read_backoff(reader, map),
        jitter: reader.flag_of(map, "jitter").unwrap_or(false),
        max_attempts: reader.number_of(map, "max_attempts", "a whole number above 0"),
        max_delay: reader.number_of(map, "max_delay", "a number of seconds"),
        after_reauthentication: reader
            .flag_of(map, "after_reauthentication")
            .unwrap_or(false),
    };
    let place = map.get_non_null("backoff").unwrap_or(map);
    Some(Placed::new(retry, place))
}

fn read_backoff(reader: &mut ConfigReader, retry: Node<'_>) -> Option<Backoff> {
    let name = retry.get_non_null("backoff")?;
    let index = reader.word(name, "backoff", Backoff::NAMES)?;
    Some(Backoff::ALL[index])
}
