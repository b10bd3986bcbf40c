//! SARIF 2.1.0, within the limits of GitHub code scanning.

use percent_encoding::utf8_percent_encode;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Options, RootedName};
use crate::lint::finding::{Finding, Suppression};
use crate::lint::outcome::Outcome;
use crate::lint::rules::{RULES, Rule};
use crate::lint::severity::Severity;
use crate::text::source::URI_PATH;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const MOST_RESULTS: usize = 25_000;
const MOST_USES: usize = 10;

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
    tool: Value,
    invocations: [Value; 1],
    column_kind: &'static str,
    results: Vec<SarifResult<'o>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SarifResult<'o> {
    rule_id: &'o str,
    rule_index: usize,
    level: &'static str,
    message: Message,
    locations: [Location; 1],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_locations: Vec<Location>,
    partial_fingerprints: Fingerprints<'o>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suppressions: Option<Value>,
}

#[derive(Serialize)]
struct Fingerprints<'o> {
    #[serde(rename = "errlint/v1")]
    own: &'o str,
}

#[derive(Serialize)]
struct Message {
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<usize>,
    physical_location: Physical,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<Message>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Physical {
    artifact_location: Artifact,
    region: Region,
}

#[derive(Serialize)]
struct Artifact {
    uri: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: u32,
    start_column: u32,
    end_line: u32,
    end_column: u32,
}

impl Message {
    /// Braces are placeholders in SARIF, and a bracket before a parenthesis is a link.
    fn new(text: &str) -> Self {
        let text = if text.contains(['{', '}']) {
            text.replace('{', "{{").replace('}', "}}")
        } else {
            text.to_owned()
        };
        Self {
            text: if text.contains("](") {
                text.replace('[', "\\[").replace(']', "\\]")
            } else {
                text
            },
        }
    }
}

impl Location {
    fn new(
        at: &crate::text::location::Location,
        file: &str,
        id: Option<usize>,
        message: Option<Message>,
    ) -> Self {
        let region = Region {
            start_line: at.start.line,
            start_column: at.start.column,
            end_line: at.end.line,
            end_column: at.end.column,
        };
        let artifact_location = Artifact {
            uri: utf8_percent_encode(file, URI_PATH).to_string(),
        };
        Self {
            id,
            physical_location: Physical {
                artifact_location,
                region,
            },
            message,
        }
    }
}

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Info {
        "note"
    } else {
        severity.name()
    }
}

fn describe_rule(rule: &Rule) -> Value {
    let page = rule.page();
    let severity = page.severity.severity();
    json!({
        "id": rule.id,
        "name": heck::ToUpperCamelCase::to_upper_camel_case(rule.id),
        "shortDescription": Message::new(&page.summary),
        "fullDescription": Message::new(&page.summary),
        "help": { "text": Message::new(&page.body.replace("## ", "")).text, "markdown": Message::new(page.body).text },
        "defaultConfiguration": { "enabled": severity.is_some(), "level": level(severity.unwrap_or(Severity::Warning)) },
        "properties": { "tags": [page.group.name()] },
    })
}

/// An older version keeps its revision, since its lines are not those of today's file.
fn related_file(name: RootedName) -> String {
    match name.revision {
        Some(revision) => format!("{revision}:{}", name.path),
        None => name.path.to_string(),
    }
}

fn result<'f>(finding: &'f Finding, options: Options<'_>) -> SarifResult<'f> {
    let related = finding
        .related
        .iter()
        .map(|related| (&related.location, related.message.clone()));
    let uses = finding
        .uses
        .iter()
        .filter(|used| used.status.is_some())
        .take(MOST_USES)
        .map(|used| (&used.location, used.to_string()));
    let related = related.chain(uses).enumerate().map(|(index, (at, text))| {
        let file = related_file((options.rooted)(&at.file));
        Location::new(at, &file, Some(index + 1), Some(Message::new(&text)))
    });
    let suppressions = finding
        .suppression
        .as_ref()
        .map(|suppression| match suppression {
            Suppression::InSource(reason) => {
                json!([{ "kind": "inSource", "justification": reason }])
            }
            Suppression::Settings(reason) => {
                json!([{ "kind": "external", "justification": reason }])
            }
            Suppression::Baseline => {
                json!([{ "kind": "external", "justification": "It is in the baseline." }])
            }
        });
    SarifResult {
        rule_id: finding.rule.id,
        rule_index: RULES
            .iter()
            .copied()
            .position(|rule| rule == finding.rule)
            .unwrap_or(0),
        level: level(finding.severity),
        message: Message::new(&super::full_text(finding, " ")),
        locations: [Location::new(
            &finding.location,
            &(options.rooted)(&finding.location.file).path,
            None,
            None,
        )],
        related_locations: related.collect(),
        partial_fingerprints: Fingerprints {
            own: &finding.fingerprint,
        },
        suppressions,
    }
}

pub fn render(outcome: &Outcome, options: Options<'_>) -> String {
    let suppressed = if options.omit_suppressed {
        &[][..]
    } else {
        &outcome.suppressed
    };
    let mut findings: Vec<&Finding> = outcome.findings.iter().chain(suppressed).collect();
    let mut invocation = json!({ "executionSuccessful": !outcome.could_not_finish() });
    if findings.len() > MOST_RESULTS {
        let text = format!(
            "The {} least severe results were left out, to keep within {MOST_RESULTS}.",
            findings.len() - MOST_RESULTS
        );
        invocation["toolExecutionNotifications"] =
            json!([{ "level": "warning", "message": { "text": text } }]);
        findings.sort_by_key(|finding| {
            (
                finding.suppression.is_some(),
                std::cmp::Reverse(finding.severity),
            )
        });
        findings.truncate(MOST_RESULTS);
    }
    let mut results: Vec<_> = findings
        .into_iter()
        .map(|finding| result(finding, options))
        .collect();
    // SARIF wants `suppressions` on all results or on none.
    if !suppressed.is_empty() {
        for result in &mut results {
            result.suppressions.get_or_insert_with(|| json!([]));
        }
    }
    let version = env!("CARGO_PKG_VERSION");
    let rules: Vec<_> = RULES.iter().copied().map(describe_rule).collect();
    let tool = json!({ "driver": {
        "name": "errlint",
        "fullName": format!("errlint {version}"),
        "version": version,
        "semanticVersion": version,
        "rules": rules,
    } });
    let run = Run {
        tool,
        invocations: [invocation],
        column_kind: "unicodeCodePoints",
        results,
    };
    crate::text::json::to_json_line(&Log {
        schema: SCHEMA,
        version: "2.1.0",
        runs: [run],
    })
    .unwrap_or_default()
}
