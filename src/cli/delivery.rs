//! How `check`, `diff` and `verify` end: they write their reports, say the rest on standard error,
//! and choose the exit status.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};

use super::args::ReportArguments;
use super::destination::Destination;
use super::error::CommandError;
use super::exit::Exit;
use super::terminal::{colour_for, note, print, say};
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::output::report::{Colour, Format, Options, stale_baseline, summary};
use crate::project::{Files, RootedNames, true_path, write_report};

/// How many of the findings that stopped a run are repeated on standard error.
const MOST_CAUSES: usize = 20;

pub struct Delivery<'d> {
    files: &'d Files,
    arguments: &'d ReportArguments,
    outcome: &'d Outcome,
    rooted_names: RootedNames<'d>,
    /// Takes the place of the main report.
    patch: Option<&'d str>,
    /// What could not be written so far.
    errors: Vec<CommandError>,
}

/// One thing to write.
#[derive(Clone, Copy)]
struct Report<'d> {
    content: Content<'d>,
    destination: Destination<'d>,
}

#[derive(Clone, Copy)]
enum Content<'d> {
    Findings(Format, Colour),
    Patch(&'d str),
}

impl<'d> Delivery<'d> {
    pub fn new(files: &'d Files, arguments: &'d ReportArguments, outcome: &'d Outcome) -> Self {
        Self {
            files,
            arguments,
            outcome,
            rooted_names: RootedNames::new(files),
            patch: None,
            errors: Vec::new(),
        }
    }

    pub fn with_patch(mut self, patch: Option<&'d str>) -> Self {
        self.patch = patch;
        self
    }

    /// Adds the errors of what the command tried to write before its reports.
    pub fn with_failed_writes(mut self, errors: Vec<CommandError>) -> Self {
        self.errors.extend(errors);
        self
    }

    /// Writes every report that can be written, whatever the exit status is.
    pub fn deliver(mut self) -> Exit {
        let reports = self.reports();
        if let Err(error) = self.refuse_shared_file(&reports) {
            self.errors.push(error);
        } else {
            for text in &self.outcome.notes {
                note(text);
            }
            self.write_all(reports);
            self.say_why_the_run_stopped();
            self.say_summary();
        }

        let exit = self.exit();
        for error in self.errors {
            error.say();
        }
        exit
    }

    /// The main report, and then those of `--report`.
    fn reports(&self) -> Vec<Report<'d>> {
        let mut reports = vec![self.main_report()];
        for further in &self.arguments.further {
            reports.push(Report {
                content: Content::Findings(further.format, Colour::Off),
                destination: Destination::new(&further.path),
            });
        }
        reports
    }

    fn main_report(&self) -> Report<'d> {
        let destination = self.main_destination();
        let colour = match destination {
            Destination::StandardOutput => colour_for(&io::stdout()),
            Destination::File(_) => Colour::Off,
        };
        let content = match self.patch {
            Some(patch) => Content::Patch(patch),
            None => Content::Findings(self.arguments.format, colour),
        };
        Report {
            content,
            destination,
        }
    }

    fn main_destination(&self) -> Destination<'d> {
        Destination::from_option(self.arguments.output.as_deref())
    }

    /// One report would replace the other. A device can take several.
    fn refuse_shared_file(&self, reports: &[Report<'_>]) -> Result<(), CommandError> {
        let mut taken = BTreeSet::new();
        for report in reports {
            if let Destination::File(path) = report.destination
                && !path.starts_with("/dev")
                && !taken.insert(true_path(&self.files.absolute(path)))
            {
                let path = path.to_owned();
                return Err(CommandError::SharedReportFile { path });
            }
        }
        Ok(())
    }

    /// No report may claim success if another cannot be written. So streams, which cannot take
    /// back what they got, come last, and a file that made the claim too early is written again.
    fn write_all(&mut self, mut reports: Vec<Report<'_>>) {
        reports.sort_by_key(|report| report.destination.is_own_stream());

        let mut written_before_any_error = Vec::new();
        for report in reports {
            self.write(report);
            if self.errors.is_empty() {
                written_before_any_error.push(report);
            }
        }
        if self.errors.is_empty() {
            return;
        }
        for report in written_before_any_error {
            if report.states_success() && self.can_be_replaced(report.destination) {
                self.write(report);
            }
        }
    }

    fn can_be_replaced(&self, destination: Destination<'_>) -> bool {
        let Destination::File(path) = destination else {
            return false;
        };
        !destination.is_own_stream() && self.files.absolute(path).is_file()
    }

    fn write(&mut self, report: Report<'_>) {
        if let Err(error) = self.try_to_write(report) {
            self.errors.push(error);
        }
    }

    fn try_to_write(&self, report: Report<'_>) -> Result<(), CommandError> {
        let text = match report.content {
            Content::Findings(format, colour) => &self.render(format, colour)?,
            Content::Patch(patch) => patch,
        };
        match report.destination {
            Destination::StandardOutput => print(text)?,
            Destination::File(path) => write_report(self.files, path, text)?,
        }
        Ok(())
    }

    fn render(&self, format: Format, colour: Colour) -> Result<String, CommandError> {
        let options = Options {
            colour,
            omit_suppressed: self.arguments.omit_suppressed,
            has_failed_write: !self.errors.is_empty(),
            rooted_name: &|name| self.rooted_names.of(name),
        };
        Ok(format.render(self.outcome, options)?)
    }

    /// Whether standard output has the findings in a format that people read.
    fn prints_for_people(&self) -> bool {
        self.main_destination() == Destination::StandardOutput
            && self.patch.is_none()
            && matches!(self.arguments.format, Format::Human | Format::Concise)
    }

    /// Whoever sees only standard error must still learn why the run failed.
    fn say_why_the_run_stopped(&self) {
        if self.prints_for_people() && io::stdout().is_terminal() {
            return;
        }
        let findings = self.outcome.findings.iter();
        let causes = findings.filter(|finding| finding.stops_the_run());
        for cause in causes.take(MOST_CAUSES) {
            note(&describe_cause(cause));
        }
    }

    /// A concise report has no summary of its own, and one in a file is not seen at once.
    fn say_summary(&self) {
        let needs_summary = self.arguments.format == Format::Concise
            || self.main_destination() != Destination::StandardOutput;
        if needs_summary && !self.outcome.could_not_finish() {
            say(&summary(self.outcome));
        } else if !self.prints_for_people()
            && let Some(stale) = stale_baseline(self.outcome)
        {
            note(&stale);
        }
    }

    fn exit(&self) -> Exit {
        if !self.errors.is_empty() || self.outcome.could_not_finish() {
            return Exit::Failed;
        }
        let Some(least) = self.arguments.fail_on.least_severity() else {
            return Exit::Clean;
        };
        let findings = &self.outcome.findings;
        if findings.iter().any(|finding| finding.severity >= least) {
            Exit::Findings
        } else {
            Exit::Clean
        }
    }
}

impl Report<'_> {
    fn states_success(self) -> bool {
        match self.content {
            Content::Findings(format, _) => format.states_success(),
            Content::Patch(_) => false,
        }
    }
}

/// A failure that is about a whole file names it in its message, and needs no location.
fn describe_cause(finding: &Finding) -> String {
    let text = format!("{}. {}", finding.message, finding.help);
    if finding.location.excerpt.is_some() {
        format!("{}: {text}", finding.location)
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use clap::Parser;
    use serde_json::Value;

    use super::*;
    use crate::project::WriteError;

    #[derive(Parser)]
    struct Flags {
        #[command(flatten)]
        report: ReportArguments,
    }

    /// Writes the reports of a run without findings, and checks the exit status and what the file
    /// `out.sarif` says of success.
    #[track_caller]
    fn assert_ends_with(flags: &str, earlier_errors: Vec<CommandError>, expected: Exit) {
        let folder = tempfile::tempdir().unwrap();
        let files = Files::new(folder.path());
        let flags = Flags::parse_from(format!("errlint {flags}").split(' '));
        let outcome = Outcome::default();
        let mut delivery =
            Delivery::new(&files, &flags.report, &outcome).with_failed_writes(earlier_errors);

        delivery.write_all(delivery.reports());

        assert_eq!(delivery.exit(), expected, "{:?}", delivery.errors);
        let sarif = fs::read_to_string(folder.path().join("out.sarif")).unwrap();
        let sarif: Value = serde_json::from_str(&sarif).unwrap();
        let invocation = &sarif["runs"][0]["invocations"][0];
        assert_eq!(invocation["executionSuccessful"], expected == Exit::Clean);
    }

    #[test]
    fn sarif_claims_success_if_every_report_is_written() {
        let flags = "--format sarif --output out.sarif --report json=out.json";
        assert_ends_with(flags, Vec::new(), Exit::Clean);
    }

    #[test]
    fn sarif_knows_of_a_report_that_fails_before_it() {
        let flags = "--output missing/out.txt --report sarif=out.sarif";
        assert_ends_with(flags, Vec::new(), Exit::Failed);
    }

    #[test]
    fn sarif_knows_of_a_report_that_fails_after_it() {
        let flags = "--format sarif --output out.sarif --report json=missing/out.json";
        assert_ends_with(flags, Vec::new(), Exit::Failed);
    }

    #[test]
    fn sarif_knows_of_a_baseline_that_was_not_written() {
        let path = "missing/baseline.json".into();
        let errors = vec![WriteError::NoFolder { path }.into()];
        assert_ends_with("--format sarif --output out.sarif", errors, Exit::Failed);
    }
}
