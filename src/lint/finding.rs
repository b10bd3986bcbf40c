//! What a check reports. A finding owns its text, so it outlives the documents that it came from.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::model::http::StatusKey;
use crate::text::source::{Excerpt, Position, Source};
use crate::text::syntax::{Edit, Node};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, schemars::JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Info,
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A rule's id, such as `status-mismatch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub &'static str);

impl RuleId {
    /// The one rule that means errlint could not do its job. It cannot be switched off.
    pub const INVALID_DOCUMENT: Self = Self("invalid-document");
}

impl fmt::Display for RuleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    pub file: Arc<str>,
    pub pointer: String,
    pub start: Position,
    pub end: Position,
    /// Absent where reports show no source: in uses, and in recordings, which hold secrets.
    pub excerpt: Option<Excerpt>,
}

impl Location {
    pub fn of(node: Node<'_>) -> Self {
        Self {
            pointer: node.pointer(),
            ..Self::in_source(&node.document.source, node.highlighted_span())
        }
    }

    pub fn without_excerpt(node: Node<'_>) -> Self {
        let (source, span) = (&node.document.source, node.highlighted_span());
        let (start, end) = (source.position(span.start), source.position(span.end));
        Self {
            file: source.name.clone(),
            pointer: node.pointer(),
            start,
            end,
            excerpt: None,
        }
    }

    pub fn in_source(source: &Source, span: Range<usize>) -> Self {
        let (start, end) = (source.position(span.start), source.position(span.end));
        Self {
            file: source.name.clone(),
            pointer: String::new(),
            start,
            end,
            excerpt: Some(source.excerpt(span)),
        }
    }

    /// In a file whose text is unknown or must not be shown.
    pub fn at(file: Arc<str>, start: Position) -> Self {
        Self {
            file,
            pointer: String::new(),
            start,
            end: start,
            excerpt: None,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Related {
    pub message: String,
    pub location: Location,
}

/// An operation that a fault reaches, and through which response.
#[derive(Clone, Debug)]
pub struct ReportedUse {
    /// The spec that has the operation.
    pub document: Arc<str>,
    pub operation: Arc<str>,
    pub status: Option<StatusKey>,
    pub location: Location,
}

impl fmt::Display for ReportedUse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.operation)?;
        self.status.map_or(Ok(()), |status| write!(f, " {status}"))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Suppression {
    /// By `x-errlint-ignore`, with its reason.
    InSource(String),
    Settings(String),
    Baseline,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: RuleId,
    pub severity: Severity,
    pub message: String,
    pub help: String,
    pub slug: Option<String>,
    pub location: Location,
    pub related: Vec<Related>,
    pub uses: Vec<ReportedUse>,
    /// What the fault is about (slugs, fields, headers) in words that no reformatting changes.
    pub subjects: Vec<String>,
    /// Where it stands, without list indices or positions. With the rule and the subjects it identifies the fault.
    pub anchor: String,
    /// The spec or catalog whose check found it.
    pub document: Arc<str>,
    pub fingerprint: String,
    /// Safe to apply unseen.
    pub fix: Option<Fix>,
    /// A likely correction that a person must confirm.
    pub suggestion: Option<Fix>,
    pub suppression: Option<Suppression>,
    /// How often a recording shows the fault.
    pub occurrences: Option<u64>,
    /// It has no one place, and stands at its first use.
    pub has_no_own_place: bool,
}

impl Finding {
    pub fn new(
        rule: RuleId,
        severity: Severity,
        location: Location,
        message: String,
        help: String,
    ) -> Self {
        Self {
            rule,
            severity,
            message,
            help,
            slug: None,
            related: Vec::new(),
            uses: Vec::new(),
            subjects: Vec::new(),
            anchor: location.file.to_string(),
            document: location.file.clone(),
            location,
            fingerprint: String::new(),
            fix: None,
            suggestion: None,
            suppression: None,
            occurrences: None,
            has_no_own_place: false,
        }
    }

    /// The file and the keys that lead to a node.
    pub fn anchor_of(node: Node<'_>) -> String {
        let mut keys: Vec<&str> = node
            .ancestors()
            .filter_map(Node::key)
            .map(Node::text)
            .collect();
        keys.reverse();
        format!("{}\0{}", node.document.source.name, keys.join(" > "))
    }

    pub fn with_uses(mut self, uses: Vec<ReportedUse>) -> Self {
        if let Some(first) = uses
            .first()
            .filter(|first| self.has_no_own_place && first.location.start != self.location.start)
        {
            self.location = first.location.clone();
        }
        Self { uses, ..self }
    }

    pub fn stops_the_run(&self) -> bool {
        self.rule == RuleId::INVALID_DOCUMENT
    }

    /// A file that errlint cannot work with.
    pub fn invalid(
        location: Location,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self::new(
            RuleId::INVALID_DOCUMENT,
            Severity::Error,
            location,
            message.into(),
            help.into(),
        )
    }
}

impl From<&crate::text::syntax::SyntaxError> for Finding {
    fn from(error: &crate::text::syntax::SyntaxError) -> Self {
        let location = Location::in_source(&error.source, error.span.clone());
        Self::invalid(
            location,
            format!("cannot read {}: {}", error.source.name, error.cause),
            error.help(),
        )
    }
}

/// Everything that one run found.
#[derive(Debug, Default)]
pub struct Outcome {
    pub findings: Vec<Finding>,
    pub suppressed: Vec<Finding>,
    pub documents: usize,
    pub operations: usize,
    pub error_responses: usize,
    /// The error responses that name a slug which was checked against a catalog.
    pub with_slugs: usize,
    pub slug_check: SlugCheck,
    /// The files that were compared with an older version.
    pub compared: Vec<Arc<str>>,
    /// Those that have none, because they are new.
    pub not_compared: Vec<Arc<str>>,
    /// The baseline's entries that no longer match.
    pub stale_baseline: usize,
    /// Remarks on the run as a whole, for standard error.
    pub notes: Vec<String>,
    pub traffic: Option<TrafficSummary>,
}

/// Whether a run could check slugs at all. Of several specs, the last in this order counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlugCheck {
    #[default]
    NoCatalogOfErrors,
    RulesOff,
    On,
}

/// What `verify` saw in the recordings.
#[derive(Clone, Debug, Default, serde::Serialize, schemars::JsonSchema)]
pub struct TrafficSummary {
    /// Responses read, successes included.
    pub responses: u64,
    /// Responses left out by `--host` or `--base-url`, or that never arrived.
    pub skipped: u64,
    /// Error responses that could not be judged in full.
    pub unchecked: u64,
    /// The catalog's slugs that were seen.
    pub seen: Vec<String>,
    /// The catalog's slugs that were not.
    pub never_seen: Vec<String>,
}

impl Outcome {
    /// A run that got no further than these faults.
    pub fn of_failure(findings: Vec<Finding>) -> Self {
        let mut outcome = Self {
            findings,
            ..Self::default()
        };
        outcome.sort_and_fingerprint();
        outcome
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.severity == severity)
            .count()
    }

    pub fn could_not_finish(&self) -> bool {
        self.findings.iter().any(Finding::stops_the_run)
    }

    /// Puts the findings in their final order, and gives each a fingerprint of its own.
    pub fn sort_and_fingerprint(&mut self) {
        let mut taken = rustc_hash::FxHashMap::default();
        for findings in [&mut self.findings, &mut self.suppressed] {
            findings.sort_by(|a, b| order(a).cmp(&order(b)));
            for finding in findings {
                let identity = format!(
                    "{}\0{}\0{}",
                    finding.rule,
                    finding.anchor,
                    finding.subjects.join("\0")
                );
                let duplicates = taken
                    .entry(xxhash_rust::xxh3::xxh3_128(identity.as_bytes()))
                    .or_insert(0);
                finding.fingerprint = format!(
                    "{:032x}",
                    xxhash_rust::xxh3::xxh3_128_with_seed(identity.as_bytes(), *duplicates)
                );
                *duplicates += 1;
            }
        }
    }
}

fn order(finding: &Finding) -> impl Ord {
    (
        &finding.location.file,
        finding.location.start,
        finding.rule,
        &finding.message,
    )
}
