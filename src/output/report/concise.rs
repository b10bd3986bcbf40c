//! One line for each finding, as editors and `grep` take it.

use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::text::words::{count, printable};

pub fn render(outcome: &Outcome) -> String {
    outcome.findings.iter().map(line).collect()
}

pub fn line(finding: &Finding) -> String {
    let reach = match (finding.occurrences, finding.uses.len()) {
        (Some(2..), _) => format!(
            " (seen {})",
            count(finding.occurrences.unwrap_or(0) as usize, "time")
        ),
        (None, uses @ 2..) => format!(" ({})", count(uses, "use")),
        _ => String::new(),
    };
    let text = format!(
        "{}: {}[{}] {}{reach}",
        finding.location,
        finding.severity.name(),
        finding.rule,
        finding.message
    );
    printable(&text).into_owned() + "\n"
}
