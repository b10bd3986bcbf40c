//! GitLab's Code Quality report.

use serde_json::json;

use super::Options;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::severity::Severity;

pub fn render(outcome: &Outcome, options: Options<'_>) -> String {
    let issue = |finding: &Finding| {
        let severity = match finding.severity {
            _ if finding.stops_the_run() => "blocker",
            Severity::Error => "major",
            Severity::Warning => "minor",
            Severity::Info => "info",
        };
        let at = &finding.location;
        json!({
            "description": super::full_text(finding, " "),
            "check_name": finding.rule.id,
            "fingerprint": finding.fingerprint,
            "severity": severity,
            "location": { "path": &*(options.rooted)(&at.file).path, "lines": { "begin": at.start.line, "end": at.end.line } },
        })
    };
    crate::text::json::to_pretty_json(&outcome.findings.iter().map(issue).collect::<Vec<_>>())
        .unwrap_or_default()
}
