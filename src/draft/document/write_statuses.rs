//! Writes the `statuses` section of a draft: whether to retry, and the stock bodies to accept.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::draft::{Draft, StockBody};
use super::policy::{StatusPolicy, position_of};
use super::write_envelope::field_key;
use crate::model::catalog::{Backoff, Retry, codes_under};

const HEADING: &str = "
# Whether a client may retry. An exact status beats its class.
statuses:
";

const STOCK_REMARK: &str = "guess: a framework or a gateway writes this body";

/// One entry of the section.
#[derive(Default)]
struct Line {
    settings: Vec<String>,
    remarks: Vec<&'static str>,
}

/// With no `policies` and no stock bodies, it is empty.
pub fn statuses_section(draft: &Draft, policies: &[StatusPolicy]) -> String {
    let mut lines: IndexMap<RangeInclusive<u16>, Line> = IndexMap::new();
    for policy in policies {
        let line = lines.entry(policy.codes.clone()).or_default();
        line.settings.push(match policy.retryable {
            Some(retryable) => format!("retryable: {retryable}"),
            None => "emitted: false".to_owned(),
        });
        line.settings.extend(retry_setting(policy.retry));
        if policy.has_retry_after {
            line.settings.push("headers: [Retry-After]".to_owned());
        }
        if policy.is_guess {
            line.remarks.push("guess, from the status alone");
        }
    }
    for (status, body) in &draft.stock_bodies {
        let line = lines.entry(codes_under(*status)).or_default();
        line.settings
            .push(format!("other_envelope: {}", other_envelope(body)));
        line.remarks.push(STOCK_REMARK);
    }
    if lines.is_empty() {
        return String::new();
    }

    lines.sort_by_key(|codes, _| position_of(codes));
    let mut yaml = HEADING.to_owned();
    for (codes, line) in lines {
        yaml += &format!("  {}: {{ {} }}", key_text(&codes), line.settings.join(", "));
        if !line.remarks.is_empty() {
            yaml += &format!("  # {}", line.remarks.join("; "));
        }
        yaml += "\n";
    }
    yaml
}

/// `429`, `4XX` or `502-504`.
pub fn key_text(codes: &RangeInclusive<u16>) -> String {
    let first = codes.start();
    let last = codes.end();
    if first == last {
        first.to_string()
    } else if first.is_multiple_of(100) && *last == first + 99 {
        format!("{}XX", first / 100)
    } else {
        format!("{first}-{last}")
    }
}

/// `None` if nothing is known of how to retry.
pub fn retry_setting(retry: Retry) -> Option<String> {
    let mut settings = Vec::new();
    match retry.backoff {
        Some(Backoff::Exponential) => settings.push("backoff: exponential".to_owned()),
        Some(Backoff::RetryAfter) => settings.push("backoff: retry-after".to_owned()),
        None => {}
    }
    if retry.jitter {
        settings.push("jitter: true".to_owned());
    }
    if let Some(attempts) = retry.max_attempts {
        settings.push(format!("max_attempts: {attempts}"));
    }
    if let Some(seconds) = retry.max_delay {
        settings.push(format!("max_delay: {seconds}"));
    }
    if retry.after_reauthentication {
        settings.push("after_reauthentication: true".to_owned());
    }
    if settings.is_empty() {
        return None;
    }
    Some(format!("retry: {{ {} }}", settings.join(", ")))
}

fn other_envelope(body: &StockBody) -> String {
    let StockBody::Fields(fields) = body else {
        return "any".to_owned();
    };
    let mut entries = Vec::new();
    for field in fields {
        // Some YAML readers take a `?` within braces for a key's marker.
        let types = if field.required {
            field.type_text()
        } else {
            format!("\"{}\"", field.type_text())
        };
        entries.push(format!("{}: {types}", field_key(field)));
    }
    format!("{{ fields: {{ {} }} }}", entries.join(", "))
}
