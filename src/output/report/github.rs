//! GitHub Actions workflow commands, which become annotations.

use super::describe::affected;
use super::options::Options;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::severity::Severity;
use crate::text::location::Location;
use crate::text::words::is_unprintable;

pub fn render(outcome: &Outcome, options: Options<'_>) -> String {
    let findings = outcome.findings.iter();
    findings
        .map(|finding| annotation(finding, options))
        .collect()
}

fn annotation(finding: &Finding, options: Options<'_>) -> String {
    let Finding {
        rule,
        message,
        help,
        location,
        ..
    } = finding;
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "notice",
    };
    let file = escape_property(&(options.rooted_name)(&location.file).path);
    let range = range_properties(location);
    let text = match affected(finding) {
        Some(affected) => format!("{message}\n{affected}\n{help}"),
        None => format!("{message}\n{help}"),
    };
    let text = escape_message(&text);
    format!("::{level} file={file},{range},title=errlint ({rule})::{text}\n")
}

fn range_properties(location: &Location) -> String {
    let Location { start, end, .. } = location;
    let lines = format!("line={},endLine={}", start.line, end.line);
    // Columns are allowed only within one line.
    if start.line != end.line {
        return lines;
    }
    format!("{lines},col={},endColumn={}", start.column, end.column)
}

fn escape_message(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '%' => escaped.push_str("%25"),
            '\r' => escaped.push_str("%0D"),
            '\n' => escaped.push_str("%0A"),
            other if is_unprintable(other) => escaped.extend(other.escape_default()),
            other => escaped.push(other),
        }
    }
    escaped
}

/// A comma would end the property, and two colons the list of properties.
fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_cannot_start_another_command() {
        let escaped = escape_message("100%\r\n::error::\u{1b}");
        assert_eq!(escaped, "100%25%0D%0A::error::\\u{1b}");
    }

    #[test]
    fn a_file_name_cannot_add_a_property() {
        assert_eq!(escape_property("a,line=1::b"), "a%2Cline=1%3A%3Ab");
    }
}
