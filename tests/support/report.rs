//! errlint's JSON report, and short forms of it to compare with.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::Ran;

pub const FORMATS: [&str; 8] = [
    "human", "concise", "json", "sarif", "github", "gitlab", "junit", "markdown",
];

pub struct Report {
    pub findings: Vec<Finding>,
    pub summary: Summary,
    /// The whole of it, as it was written.
    pub json: Value,
    ran: Ran,
}

#[derive(Debug, Deserialize)]
pub struct Finding {
    pub rule: String,
    pub severity: String,
    pub message: String,
    pub help: String,
    pub slug: Option<String>,
    pub fingerprint: String,
    pub fixable: bool,
    pub location: Location,
    pub related: Vec<Related>,
    pub uses: Vec<Use>,
    pub count: Option<usize>,
}

#[derive(Debug, Deserialize)]
pub struct Location {
    pub file: String,
    pub pointer: String,
    pub line: usize,
    pub column: usize,
    /// The text of that line without its indentation, if the file is on the disk.
    #[serde(skip)]
    pub text: String,
}

#[derive(Debug, Deserialize)]
pub struct Related {
    pub location: Location,
}

#[derive(Debug, Deserialize)]
pub struct Use {
    pub operation: String,
    pub status: Option<String>,
}

#[derive(Debug, Deserialize)]
pub struct Summary {
    pub documents: usize,
    pub operations: usize,
    pub error_responses: usize,
    pub with_slugs: usize,
    pub sources: usize,
    pub errors: usize,
    pub warnings: usize,
    pub suppressed: usize,
    pub stale_baseline: usize,
    pub compared: Vec<String>,
    pub not_compared: Vec<String>,
    // Only `verify` writes the rest.
    pub skipped: Option<usize>,
    pub unchecked: Option<usize>,
    pub seen: Option<Vec<String>>,
    pub never_seen: Option<Vec<String>>,
}

impl Report {
    #[track_caller]
    pub fn new(json: Value, ran: Ran) -> Self {
        let findings = Vec::deserialize(&json["findings"]);
        let summary = Summary::deserialize(&json["summary"]);
        let (mut findings, summary) = match (findings, summary) {
            (Ok(findings), Ok(summary)) => (findings, summary),
            (Err(error), _) | (_, Err(error)) => panic!("expected a report: {error}\n{ran}"),
        };
        read_lines(&mut findings, &ran.folder);
        Self {
            findings,
            summary,
            json,
            ran,
        }
    }

    #[track_caller]
    pub fn assert_clean(&self) {
        assert!(self.findings.is_empty(), "expected no findings\n{self}");
    }

    #[track_caller]
    pub fn assert_none_of(&self, rule: &str) {
        assert!(self.of(rule).is_empty(), "expected no {rule}\n{self}");
    }

    /// The report's only finding.
    #[track_caller]
    pub fn only(&self) -> &Finding {
        let [finding] = &self.findings[..] else {
            panic!("expected one finding\n{self}");
        };
        finding
    }

    /// The only finding of a rule.
    #[track_caller]
    pub fn only_of(&self, rule: &str) -> &Finding {
        let [finding] = self.of(rule)[..] else {
            panic!("expected one {rule}\n{self}");
        };
        finding
    }

    pub fn of(&self, rule: &str) -> Vec<&Finding> {
        let findings = self.findings.iter();
        findings.filter(|finding| finding.rule == rule).collect()
    }

    pub fn rules(&self) -> Vec<&str> {
        let findings = self.findings.iter();
        findings.map(|finding| finding.rule.as_str()).collect()
    }

    /// The slug of each finding of a rule.
    pub fn slugs_of(&self, rule: &str) -> Vec<&str> {
        self.of(rule).into_iter().map(Finding::slug).collect()
    }

    /// `rule file:line`, for each finding.
    pub fn places(&self) -> Vec<String> {
        self.findings.iter().map(Finding::place).collect()
    }

    /// `rule file | the text of the line`, for each finding.
    pub fn lines(&self) -> Vec<String> {
        self.findings.iter().map(Finding::line).collect()
    }

    /// `rule operation status`, sorted. A finding that affects no operation is its rule alone, so that none is hidden.
    pub fn uses(&self) -> Vec<String> {
        let mut uses = BTreeSet::new();
        for finding in &self.findings {
            if finding.uses.is_empty() {
                uses.insert(finding.rule.clone());
            }
            for used in &finding.uses {
                uses.insert(format!("{} {used}", finding.rule));
            }
        }
        uses.into_iter().collect()
    }
}

/// Fills in the text of each location now, since the files may be gone by the time that a test asks.
fn read_lines(findings: &mut [Finding], folder: &Path) {
    let mut files: HashMap<String, Vec<String>> = HashMap::new();
    for finding in findings {
        let related = finding
            .related
            .iter_mut()
            .map(|related| &mut related.location);
        for location in related.chain([&mut finding.location]) {
            let lines = files
                .entry(location.file.clone())
                .or_insert_with(|| lines_of(&folder.join(&location.file)));
            if let Some(line) = lines.get(location.line - 1) {
                location.text.clone_from(line);
            }
        }
    }
}

fn lines_of(path: &Path) -> Vec<String> {
    // A finding may be about a revision, standard input, a pipe or a missing file.
    if !path.is_file() {
        return Vec::new();
    }
    let bytes = std::fs::read(path).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    text.lines().map(|line| line.trim().to_owned()).collect()
}

impl Finding {
    pub fn slug(&self) -> &str {
        self.slug.as_deref().unwrap_or("(no slug)")
    }

    pub fn place(&self) -> String {
        let Location { file, line, .. } = &self.location;
        format!("{} {file}:{line}", self.rule)
    }

    pub fn line(&self) -> String {
        let Location { file, text, .. } = &self.location;
        format!("{} {file} | {text}", self.rule)
    }
}

impl fmt::Display for Use {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.status {
            Some(status) => write!(out, "{} {status}", self.operation),
            None => write!(out, "{}", self.operation),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in self.findings.iter().take(50) {
            writeln!(out, "{}: {}", finding.place(), finding.message)?;
        }
        write!(out, "{}", self.ran)
    }
}
