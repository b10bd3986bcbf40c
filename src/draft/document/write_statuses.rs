//! Writes the `statuses` section of a draft: whether to retry, and the stock bodies to accept.

use std::collections::BTreeMap;

use super::draft::{Draft, StockBody};
use super::policy::StatusPolicy;
use super::write_envelope::field_key;
use crate::model::http::StatusKey;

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
    let mut lines: BTreeMap<StatusKey, Line> = BTreeMap::new();
    for policy in policies {
        let line = lines.entry(policy.key).or_default();
        line.settings
            .push(format!("retryable: {}", policy.retryable));
        if policy.has_retry_after {
            line.settings.push("headers: [Retry-After]".to_owned());
        }
        if policy.is_guess {
            line.remarks.push("guess, from the status alone");
        }
    }
    for (status, body) in &draft.stock_bodies {
        let line = lines.entry(*status).or_default();
        line.settings
            .push(format!("other_envelope: {}", other_envelope(body)));
        line.remarks.push(STOCK_REMARK);
    }
    if lines.is_empty() {
        return String::new();
    }

    let mut lines = Vec::from_iter(lines);
    lines.sort_by_key(|(key, _)| position_of(*key));
    let mut yaml = HEADING.to_owned();
    for (key, line) in lines {
        yaml += &format!("  {}: {{ {} }}", key_text(key), line.settings.join(", "));
        if !line.remarks.is_empty() {
            yaml += &format!("  # {}", line.remarks.join("; "));
        }
        yaml += "\n";
    }
    yaml
}

/// A class comes just before its statuses.
fn position_of(key: StatusKey) -> u16 {
    match key {
        StatusKey::Default => 0,
        StatusKey::Class(class) => u16::from(class) * 200 - 1,
        StatusKey::Exact(status) => status.code() * 2,
    }
}

fn key_text(key: StatusKey) -> String {
    match key {
        StatusKey::Default => "400-599".to_owned(),
        _ => key.to_string(),
    }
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
