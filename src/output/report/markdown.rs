//! Markdown, for a job summary or a pull-request comment.

use std::cmp::Reverse;

use super::describe::affected;
use super::summary::summary;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::text::markup::{code, plain, prose};
use crate::text::words::count;

/// GitHub refuses a comment of more than 65,536 characters.
const MOST_BYTES: usize = 60_000;
/// A line of the summary can list every slug, and must leave room for the table.
const MOST_BYTES_IN_SUMMARY_LINE: usize = 4000;

const TABLE_HEAD: &str = "| Severity | Rule | Where | Finding |\n|---|---|---|---|\n";

pub fn render(outcome: &Outcome) -> String {
    let mut text = String::from("## errlint\n");
    for line in summary(outcome).lines() {
        let end = line.floor_char_boundary(MOST_BYTES_IN_SUMMARY_LINE);
        text += &format!("\n{}\n", prose(&line[..end]));
    }
    if !outcome.findings.is_empty() {
        append_table(&mut text, &outcome.findings);
    }
    text
}

/// The most severe findings come first, since there may be no room for the last ones.
fn append_table(text: &mut String, findings: &[Finding]) {
    let mut findings: Vec<&Finding> = findings.iter().collect();
    findings.sort_by_key(|finding| Reverse(finding.severity));

    text.push('\n');
    text.push_str(TABLE_HEAD);
    for (shown, finding) in findings.iter().enumerate() {
        let row = row(finding);
        if text.len() + row.len() > MOST_BYTES {
            let rest = count(findings.len() - shown, "more finding");
            text.push_str(&format!("\nAnd {rest}.\n"));
            return;
        }
        text.push_str(&row);
    }
}

fn row(finding: &Finding) -> String {
    let severity = finding.severity.name();
    let rule = code(finding.rule.id);
    let place = code(&finding.location.to_string());
    let mut message = prose(&finding.message);
    if let Some(affected) = affected(finding) {
        message += &format!(" ({})", plain(&affected));
    }
    let help = prose(&finding.help);
    format!("| {severity} | {rule} | {place} | {message}. {help} |\n")
}
