//! JUnit XML: a suite for each file, and a failed test for each finding.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::severity::Severity;
use crate::text::words::printable;

pub fn render(outcome: &Outcome) -> String {
    let mut report = Report::new("errlint");
    for findings in outcome
        .findings
        .chunk_by(|a, b| a.location.file == b.location.file)
    {
        let mut suite = TestSuite::new(printable(&findings[0].location.file).into_owned());
        suite.add_test_cases(findings.iter().map(test_case));
        report.add_test_suite(suite);
    }
    // Some CI systems take a report without a test for a broken one.
    if outcome.findings.is_empty() {
        let mut suite = TestSuite::new("errlint");
        suite.add_test_case(TestCase::new("no findings", TestCaseStatus::success()));
        report.add_test_suite(suite);
    }
    report.to_string().unwrap_or_default()
}

fn test_case(finding: &Finding) -> TestCase {
    let mut status = match finding.severity {
        _ if finding.stops_the_run() => TestCaseStatus::non_success(NonSuccessKind::Error),
        Severity::Info => TestCaseStatus::skipped(),
        _ => TestCaseStatus::non_success(NonSuccessKind::Failure),
    };
    let place = printable(&finding.location.to_string()).into_owned();
    status
        .set_message(printable(&finding.message).into_owned())
        .set_type(finding.severity.name());
    status.set_description(format!("{place}: {}", super::full_text(finding, "\n")));
    let mut case = TestCase::new(
        format!(
            "{} at {place} ({})",
            finding.rule,
            finding.fingerprint.get(..8).unwrap_or_default()
        ),
        status,
    );
    case.set_classname(format!("errlint.{}", finding.rule));
    case
}
