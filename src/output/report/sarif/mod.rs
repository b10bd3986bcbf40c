//! SARIF 2.1.0, within the limits of GitHub code scanning.

mod message;
mod result;
mod tool;

use std::cmp::Reverse;

use serde::Serialize;

use super::error::RenderError;
use super::options::Options;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::text::json::to_json_line;
use message::{Level, Message};
use result::SarifResult;
use tool::Tool;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// GitHub refuses a run with more.
const MOST_RESULTS: usize = 25_000;

pub fn render(outcome: &Outcome, options: Options<'_>) -> Result<String, RenderError> {
    let log = Log {
        schema: SCHEMA,
        version: "2.1.0",
        runs: [Run::new(outcome, options)],
    };
    Ok(to_json_line(&log)?)
}

#[derive(Serialize)]
struct Log<'o> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run<'o>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run<'o> {
    tool: Tool,
    invocations: [Invocation; 1],
    column_kind: &'static str,
    results: Vec<SarifResult<'o>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Invocation {
    execution_successful: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tool_execution_notifications: Vec<Notification>,
}

#[derive(Serialize)]
struct Notification {
    level: Level,
    message: Message,
}

impl<'o> Run<'o> {
    fn new(outcome: &'o Outcome, options: Options<'_>) -> Self {
        let mut findings: Vec<&Finding> = outcome.findings.iter().collect();
        let shows_suppressed = !options.omit_suppressed && !outcome.suppressed.is_empty();
        if shows_suppressed {
            findings.extend(&outcome.suppressed);
        }
        let mut notifications = Vec::new();
        if findings.len() > MOST_RESULTS {
            notifications.push(drop_least_severe(&mut findings));
        }

        let mut results = Vec::with_capacity(findings.len());
        for finding in findings {
            let mut result = SarifResult::new(finding, options);
            // SARIF wants `suppressions` on all results or on none.
            if shows_suppressed {
                result.suppressions.get_or_insert_default();
            }
            results.push(result);
        }

        Self {
            tool: Tool::errlint(),
            invocations: [Invocation {
                execution_successful: !outcome.could_not_finish() && !options.has_failed_write,
                tool_execution_notifications: notifications,
            }],
            column_kind: "unicodeCodePoints",
            results,
        }
    }
}

/// Keeps `MOST_RESULTS` findings, and says so. Suppressed ones are the first to go.
fn drop_least_severe(findings: &mut Vec<&Finding>) -> Notification {
    let dropped = findings.len() - MOST_RESULTS;
    findings.sort_by_key(|finding| (finding.suppression.is_some(), Reverse(finding.severity)));
    findings.truncate(MOST_RESULTS);
    let text =
        format!("The {dropped} least severe results were left out, to keep within {MOST_RESULTS}.");
    Notification {
        level: Level::Warning,
        message: Message::new(&text),
    }
}
