//! GitHub Actions workflow commands, which become annotations.

use super::Options;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::severity::Severity;
use crate::text::location::Location;
use crate::text::words::is_unprintable;

pub fn render(outcome: &Outcome, options: Options<'_>) -> String {
    outcome
        .findings
        .iter()
        .map(|finding| annotation(finding, options))
        .collect()
}

fn annotation(finding: &Finding, options: Options<'_>) -> String {
    let level = if finding.severity == Severity::Info {
        "notice"
    } else {
        finding.severity.name()
    };
    let file = property(&(options.rooted)(&finding.location.file).path);
    let Location { start, end, .. } = finding.location;
    // Columns are allowed only within one line.
    let columns = if start.line == end.line {
        format!(",col={},endColumn={}", start.column, end.column)
    } else {
        String::new()
    };
    let reach = super::reach(finding)
        .map(|reach| format!("\n{reach}"))
        .unwrap_or_default();
    let text = message(&format!("{}{reach}\n{}", finding.message, finding.help));
    format!(
        "::{level} file={file},line={},endLine={}{columns},title=errlint ({})::{text}\n",
        start.line, end.line, finding.rule
    )
}

fn message(text: &str) -> String {
    let escape = |character: char| match character {
        '%' | '\r' | '\n' => format!("%{:02X}", character as u32),
        _ if is_unprintable(character) => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

fn property(text: &str) -> String {
    message(text).replace(':', "%3A").replace(',', "%2C")
}
