//! Reports go to standard output or to files, and all else to standard error.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::Exit;
use super::args::{FailOn, ReportArguments};
use super::error::CommandError;
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::lint::severity::Severity;
use crate::output::report::{self, Format};
use crate::project::{Files, RootedNames, WriteError, true_path, write_report};
use crate::text::words::printable;

fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    stream.is_terminal()
        && !is_set("NO_COLOR")
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Standard error may be closed too, and there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn note(text: &str) {
    say(&format!("errlint: {}\n", printable(text)));
}

pub fn complain(error: CommandError) -> Exit {
    match error {
        CommandError::Invalid(invalid) => match &invalid.into_findings()[..] {
            [only] if only.location.excerpt.is_none() => say_with_help(&only.message, &only.help),
            all => say(&report::human_findings(all, wants_colour(&io::stderr()))),
        },
        CommandError::Write(errors) => {
            for error in errors {
                say_with_help(&error.to_string(), error.help());
            }
        }
    }
    Exit::Failed
}

fn say_with_help(message: &str, help: &str) {
    say(&format!(
        "errlint: {}\n  help: {}\n",
        printable(message),
        printable(help)
    ));
}

pub fn print(text: &str) -> Result<Exit, CommandError> {
    write_standard_output(text)?;
    Ok(Exit::Clean)
}

/// A reader that has gone, as `head` does, is no failure.
fn write_standard_output(text: &str) -> Result<(), WriteError> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(WriteError::StandardOutput(error))
        }
        _ => Ok(()),
    }
}

/// `None` and `-` are standard output.
pub fn file_of(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

impl ReportArguments {
    pub fn selection(&self, settings: &Settings) -> Selection {
        Selection {
            levels: settings.levels.clone(),
            selected: self.select.clone(),
            ignored: self.ignore.clone(),
        }
    }

    /// Writes every report, on any exit status. `instead` takes the main report's place.
    pub fn deliver(
        &self,
        files: &Files,
        outcome: &Outcome,
        instead: Option<String>,
    ) -> Result<Exit, CommandError> {
        let main_file = file_of(self.output.as_deref());
        let mut seen = std::collections::BTreeSet::new();
        let further_files = self
            .further
            .iter()
            .filter_map(|(_, path)| file_of(Some(path)));
        if let Some(twice) = main_file.into_iter().chain(further_files).find(|path| {
            !path.starts_with("/dev") && !seen.insert(true_path(&files.absolute(path)))
        }) {
            return Err(files
                .invalid(
                    twice,
                    format!("two reports would be written to {}", twice.display()),
                    "Give each its own file.",
                )
                .into());
        }
        let is_on_screen = main_file.is_none()
            && instead.is_none()
            && matches!(self.format, Format::Human | Format::Concise);
        let names = RootedNames::new(files);
        let options = report::Options {
            colour: false,
            omit_suppressed: self.omit_suppressed,
            rooted: &|name| names.of(name),
        };
        let colour = main_file.is_none() && wants_colour(&io::stdout());
        let main = instead.unwrap_or_else(|| {
            self.format
                .render(outcome, report::Options { colour, ..options })
        });
        let further = self
            .further
            .iter()
            .map(|(format, path)| (file_of(Some(path)), format.render(outcome, options)));
        let write = |(path, text): (Option<&Path>, String)| match path {
            Some(path) => write_report(files, path, &text),
            None => write_standard_output(&text),
        };
        outcome.notes.iter().for_each(|text| note(text));
        let failures: Vec<WriteError> = [(main_file, main)]
            .into_iter()
            .chain(further)
            .filter_map(|report| write(report).err())
            .collect();
        // Whoever sees only standard error must still learn why the run failed.
        if !(is_on_screen && io::stdout().is_terminal()) {
            let causes = outcome
                .findings
                .iter()
                .filter(|finding| finding.stops_the_run())
                .take(20);
            causes.for_each(|cause| {
                note(&if cause.location.excerpt.is_some() {
                    format!("{}: {}. {}", cause.location, cause.message, cause.help)
                } else {
                    format!("{}. {}", cause.message, cause.help)
                })
            });
        }
        if (self.format == Format::Concise || main_file.is_some()) && !outcome.could_not_finish() {
            say(&report::summary(outcome));
        } else if !is_on_screen && let Some(stale) = report::stale_baseline(outcome) {
            note(&stale);
        }
        if failures.is_empty() {
            Ok(self.exit(outcome))
        } else {
            Err(CommandError::Write(failures))
        }
    }

    fn exit(&self, outcome: &Outcome) -> Exit {
        let least = match self.fail_on {
            FailOn::Error => Some(Severity::Error),
            FailOn::Warning => Some(Severity::Warning),
            FailOn::Info => Some(Severity::Info),
            FailOn::Never => None,
        };
        match least.is_some_and(|least| {
            outcome
                .findings
                .iter()
                .any(|finding| finding.severity >= least)
        }) {
            _ if outcome.could_not_finish() => Exit::Failed,
            true => Exit::Findings,
            false => Exit::Clean,
        }
    }
}
