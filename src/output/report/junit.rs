//! JUnit XML: a suite for each file, and a test that did not pass for each finding.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::describe::full_text;
use super::error::RenderError;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::severity::Severity;
use crate::text::words::printable;

/// How much of the fingerprint is in a test's name, to tell findings at one place apart.
const FINGERPRINT_DIGITS: usize = 8;

pub fn render(outcome: &Outcome) -> Result<String, RenderError> {
    let mut report = Report::new("errlint");
    let findings = &outcome.findings;
    for of_file in findings.chunk_by(|a, b| a.location.file == b.location.file) {
        let mut suite = TestSuite::new(printable(&of_file[0].location.file).into_owned());
        suite.add_test_cases(of_file.iter().map(test_case));
        report.add_test_suite(suite);
    }
    // Some CI systems take a report without a test for a broken one.
    if findings.is_empty() {
        let mut suite = TestSuite::new("errlint");
        suite.add_test_case(TestCase::new("no findings", TestCaseStatus::success()));
        report.add_test_suite(suite);
    }
    Ok(report.to_string()?)
}

fn test_case(finding: &Finding) -> TestCase {
    let rule = finding.rule;
    let place = printable(&finding.location.to_string()).into_owned();

    let mut status = test_status(finding);
    status.set_message(printable(&finding.message).into_owned());
    status.set_type(finding.severity.name());
    status.set_description(format!("{place}: {}", full_text(finding, "\n")));

    let fingerprint = finding.fingerprint.get(..FINGERPRINT_DIGITS).unwrap_or("");
    let mut test = TestCase::new(format!("{rule} at {place} ({fingerprint})"), status);
    test.set_classname(format!("errlint.{rule}"));
    test
}

fn test_status(finding: &Finding) -> TestCaseStatus {
    if finding.stops_the_run() {
        return TestCaseStatus::non_success(NonSuccessKind::Error);
    }
    match finding.severity {
        Severity::Error | Severity::Warning => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Severity::Info => TestCaseStatus::skipped(),
    }
}
