//! The reports. Each format is a function from an outcome to text.

mod concise;
mod github;
mod gitlab;
mod human;
mod json;
mod junit;
mod markdown;
mod sarif;
mod snippet;
mod summary;

use std::sync::Arc;

use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::text::words::{count, printable};

pub use human::findings as human_findings;
pub use json::schema;
pub use summary::{stale_baseline, summary};

/// How many of a finding's operations a report for people names.
const USES_SHOWN: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Source lines, the operations affected and what to do
    #[default]
    Human,
    /// One line for each finding
    Concise,
    /// For scripts; `errlint schema report` describes it
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// GitHub Actions annotations
    Github,
    /// GitLab Code Quality
    Gitlab,
    /// JUnit XML
    Junit,
    /// For a job summary or a pull-request comment
    Markdown,
}

/// A file's path from the root of its repository.
#[derive(Clone)]
pub struct RootedName {
    /// For a file as it was at a git revision.
    pub revision: Option<Arc<str>>,
    pub path: Arc<str>,
}

#[derive(Clone, Copy)]
pub struct Options<'o> {
    pub colour: bool,
    /// Leaves suppressed findings out of SARIF.
    pub omit_suppressed: bool,
    /// For the formats of CI systems, from the name that a finding gives a file.
    pub rooted: &'o dyn Fn(&str) -> RootedName,
}

impl Format {
    pub fn render(self, outcome: &Outcome, options: Options<'_>) -> String {
        match self {
            Self::Human => human::render(outcome, options.colour),
            Self::Concise => concise::render(outcome),
            Self::Json => json::render(outcome),
            Self::Sarif => sarif::render(outcome, options),
            Self::Github => github::render(outcome, options),
            Self::Gitlab => gitlab::render(outcome, options),
            Self::Junit => junit::render(outcome),
            Self::Markdown => markdown::render(outcome),
        }
    }
}

/// "GET /a 404, GET /b 404 and 7 more", or how often a recording shows the fault.
fn reach(finding: &Finding) -> Option<String> {
    let first: Vec<String> = finding
        .uses
        .iter()
        .take(USES_SHOWN)
        .map(ToString::to_string)
        .collect();
    match (finding.occurrences, finding.uses.len()) {
        (Some(times), 0) => Some(format!("seen {}", count(times as usize, "time"))),
        (Some(times), _) => Some(format!(
            "seen {}, first in {}",
            count(times as usize, "time"),
            first[0]
        )),
        (None, 0) => None,
        (None, 1)
            if finding.uses[0].status.is_none()
                && finding.named_operation.as_ref() == Some(&finding.uses[0].operation) =>
        {
            None
        }
        (None, 1..=USES_SHOWN) => Some(format!("in {}", first.join(", "))),
        (None, all) => Some(format!(
            "{}: {} and {} more",
            count(all, "use"),
            first.join(", "),
            crate::text::words::number(all - USES_SHOWN)
        )),
    }
}

/// The message, whom it affects and what to do, for formats that have one text for all.
fn full_text(finding: &Finding, separator: &str) -> String {
    let reach = reach(finding)
        .map(|reach| format!(" ({reach})"))
        .unwrap_or_default();
    format!(
        "{}{}.{separator}{}",
        printable(&finding.message),
        printable(&reach),
        printable(&finding.help)
    )
}
