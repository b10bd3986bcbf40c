//! The words about a finding that several formats share.

use crate::lint::finding::{Finding, ReportedUse};
use crate::text::words::{count, number, printable};

/// How many of a finding's uses a report for people names.
const USES_SHOWN: usize = 3;

/// The message, what it affects and the help, for formats that have one text for all three.
/// `separator` comes before the help.
pub fn full_text(finding: &Finding, separator: &str) -> String {
    let message = printable(&finding.message);
    let help = printable(&finding.help);
    match affected(finding) {
        Some(affected) => format!("{message} ({}).{separator}{help}", printable(&affected)),
        None => format!("{message}.{separator}{help}"),
    }
}

/// Which operations the finding affects, or how often a recording shows it. `None` if there is
/// nothing to add to the message.
pub fn affected(finding: &Finding) -> Option<String> {
    if let Some(occurrences) = finding.occurrences {
        let times = count(occurrences as usize, "time");
        return Some(match finding.uses.first() {
            Some(first) if finding.named_operation.is_none() => {
                format!("seen {times}, first in {first}")
            }
            _ => format!("seen {times}"),
        });
    }
    if finding.uses.is_empty() || message_names_the_only_use(finding) {
        return None;
    }
    Some(list_uses(&finding.uses))
}

fn message_names_the_only_use(finding: &Finding) -> bool {
    let [only] = finding.uses.as_slice() else {
        return false;
    };
    only.status.is_none() && finding.named_operation.as_ref() == Some(&only.operation)
}

/// "in GET /a 404", or "9 uses: GET /a 404, GET /b 404, GET /c 404 and 6 more".
fn list_uses(uses: &[ReportedUse]) -> String {
    let shown: Vec<String> = uses
        .iter()
        .take(USES_SHOWN)
        .map(ToString::to_string)
        .collect();
    let shown = shown.join(", ");
    if uses.len() <= USES_SHOWN {
        return format!("in {shown}");
    }
    let total = count(uses.len(), "use");
    let rest = number(uses.len() - USES_SHOWN);
    format!("{total}: {shown} and {rest} more")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::invalid::InvalidDocument;
    use crate::text::location::Location;
    use crate::text::source::Position;

    fn finding_in(operations: &[&str]) -> Finding {
        let location = Location::at("api.yaml".into(), Position { line: 1, column: 1 });
        let mut finding = Finding::from(InvalidDocument::new(location.clone(), "bad", "Mend it."));
        for &operation in operations {
            finding.uses.push(ReportedUse {
                document: location.file.clone(),
                operation: operation.into(),
                status: None,
                location: location.clone(),
            });
        }
        finding
    }

    #[test]
    fn uses_after_the_third_are_counted() {
        let three = finding_in(&["A", "B", "C"]);
        assert_eq!(full_text(&three, " "), "bad (in A, B, C). Mend it.");
        let four = finding_in(&["A", "B", "C", "D"]);
        assert_eq!(affected(&four).unwrap(), "4 uses: A, B, C and 1 more");
    }

    #[test]
    fn an_operation_that_the_message_names_is_not_repeated() {
        let mut finding = finding_in(&["GET /a"]);
        finding.named_operation = Some("GET /a".into());
        assert_eq!(full_text(&finding, " "), "bad. Mend it.");
    }

    #[test]
    fn a_recording_names_only_the_first_use() {
        let mut finding = finding_in(&["A", "B"]);
        finding.occurrences = Some(1200);
        assert_eq!(affected(&finding).unwrap(), "seen 1,200 times, first in A");
    }
}
