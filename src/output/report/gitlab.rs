//! GitLab's Code Quality report.

use serde::Serialize;

use super::describe::full_text;
use super::error::RenderError;
use super::options::Options;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::severity::Severity;
use crate::text::json::to_pretty_json;

pub fn render(outcome: &Outcome, options: Options<'_>) -> Result<String, RenderError> {
    let findings = outcome.findings.iter();
    let issues: Vec<Issue<'_>> = findings.map(|finding| issue(finding, options)).collect();
    Ok(to_pretty_json(&issues)?)
}

#[derive(Serialize)]
struct Issue<'o> {
    description: String,
    check_name: &'static str,
    fingerprint: &'o str,
    severity: &'static str,
    location: IssueLocation,
}

#[derive(Serialize)]
struct IssueLocation {
    path: String,
    lines: Lines,
}

#[derive(Serialize)]
struct Lines {
    begin: u32,
    end: u32,
}

fn issue<'o>(finding: &'o Finding, options: Options<'_>) -> Issue<'o> {
    let location = &finding.location;
    Issue {
        description: full_text(finding, " "),
        check_name: finding.rule.id,
        fingerprint: &finding.fingerprint,
        severity: severity(finding),
        location: IssueLocation {
            path: (options.rooted_name)(&location.file).path.to_string(),
            lines: Lines {
                begin: location.start.line,
                end: location.end.line,
            },
        },
    }
}

fn severity(finding: &Finding) -> &'static str {
    if finding.stops_the_run() {
        return "blocker";
    }
    match finding.severity {
        Severity::Error => "major",
        Severity::Warning => "minor",
        Severity::Info => "info",
    }
}
