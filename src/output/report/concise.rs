//! One line for each finding, for editors and `grep`.

use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::text::words::{count, printable};

pub fn render(outcome: &Outcome) -> String {
    let mut text = String::new();
    for finding in &outcome.findings {
        let line = format!(
            "{}: {}[{}] {}{}",
            finding.location,
            finding.severity.name(),
            finding.rule,
            finding.message,
            how_often(finding)
        );
        text += &printable(&line);
        text.push('\n');
    }
    text
}

/// Empty for a finding that occurs once.
fn how_often(finding: &Finding) -> String {
    match finding.occurrences {
        Some(times) if times > 1 => format!(" (seen {})", count(times as usize, "time")),
        None if finding.uses.len() > 1 => format!(" ({})", count(finding.uses.len(), "use")),
        _ => String::new(),
    }
}
