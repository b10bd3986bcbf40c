//! Markdown, for a job summary or a pull-request comment.

use super::{reach, summary};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::text::markup::{code, prose};
use crate::text::words::count;

/// GitHub refuses a comment of more than 65,536 characters.
const MOST_BYTES: usize = 60_000;

pub fn render(outcome: &Outcome) -> String {
    let closing: Vec<String> = summary(outcome)
        .lines()
        .map(|line| prose(&line[..line.floor_char_boundary(4000)]))
        .collect();
    let mut text = format!("## errlint\n\n{}\n", closing.join("\n\n"));
    if outcome.findings.is_empty() {
        return text;
    }
    text += "\n| Severity | Rule | Where | Finding |\n|---|---|---|---|\n";
    let mut findings: Vec<&Finding> = outcome.findings.iter().collect();
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
    for (shown, finding) in findings.iter().enumerate() {
        let reach = reach(finding)
            .map(|reach| format!(" ({})", crate::text::markup::plain(&reach)))
            .unwrap_or_default();
        let (severity, place) = (finding.severity.name(), code(&finding.location.to_string()));
        let row = format!(
            "| {severity} | {} | {place} | {}{reach}. {} |\n",
            code(finding.rule.id),
            prose(&finding.message),
            prose(&finding.help)
        );
        if text.len() + row.len() > MOST_BYTES {
            return text + &format!("\nAnd {}.\n", count(findings.len() - shown, "more finding"));
        }
        text += &row;
    }
    text
}
