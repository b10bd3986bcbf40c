//! What a check reports. A finding owns its text, so it outlives the documents that it came from.

use std::fmt;
use std::sync::Arc;

use super::fix::Fix;
use super::rules::{INVALID_DOCUMENT, Rule};
use super::severity::Severity;
use crate::model::http::{Status, StatusKey};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Node;

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    pub message: String,
    pub help: String,
    pub slug: Option<String>,
    pub location: Location,
    pub related: Vec<Related>,
    pub uses: Vec<ReportedUse>,
    /// The slugs, fields or headers that it is about, in words that no reformatting changes.
    pub subjects: Vec<String>,
    /// Its place, without list indices or positions. With the rule and the subjects, it identifies
    /// the finding.
    pub anchor: String,
    /// The spec or catalog whose check found it.
    pub document: Arc<str>,
    pub fingerprint: String,
    /// Safe to apply unseen.
    pub fix: Option<Fix>,
    /// A likely correction that a person must confirm.
    pub suggestion: Option<Fix>,
    /// A slug that an editor may offer to add to the catalog.
    pub slug_to_add: Option<String>,
    pub suppression: Option<Suppression>,
    /// How often a recording shows it.
    pub occurrences: Option<u64>,
    /// Whether it is reported at its first use.
    pub has_no_own_place: bool,
    /// The operation that the message names, which a report need not name again.
    pub named_operation: Option<Arc<str>>,
    /// `None` unless it is reported in an error page or a source file.
    pub in_source: Option<InSource>,
}

#[derive(Clone, Copy, Debug)]
pub struct InSource {
    /// The status that the source gives there, if it gives exactly one.
    pub only_status: Option<Status>,
}

/// A second place that explains a finding, such as the line of the catalog that is contradicted.
#[derive(Clone, Debug, PartialEq)]
pub struct Related {
    pub message: String,
    pub location: Location,
}

/// An operation that a finding affects, and through which response.
#[derive(Clone, Debug)]
pub struct ReportedUse {
    /// The spec that has the operation.
    pub document: Arc<str>,
    pub operation: Arc<str>,
    pub status: Option<StatusKey>,
    pub location: Location,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Suppression {
    /// By `x-errlint-ignore`, with its reason.
    InSource(String),
    /// By an entry of the settings' `ignore`, with its reason.
    Settings(String),
    Baseline,
}

impl Finding {
    pub fn new(
        rule: &'static Rule,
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
            slug_to_add: None,
            suppression: None,
            occurrences: None,
            has_no_own_place: false,
            named_operation: None,
            in_source: None,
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
        if self.has_no_own_place
            && let Some(first) = uses.first()
            && first.location.start != self.location.start
        {
            self.location = first.location.clone();
        }
        self.uses = uses;
        self
    }

    /// Whether it means that errlint could not do its job.
    pub fn stops_the_run(&self) -> bool {
        self.rule.stops_the_run
    }
}

impl From<InvalidDocument> for Finding {
    fn from(invalid: InvalidDocument) -> Self {
        Self::new(
            &INVALID_DOCUMENT,
            Severity::Error,
            *invalid.location,
            invalid.message,
            invalid.help,
        )
    }
}

impl fmt::Display for ReportedUse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.status {
            Some(status) => write!(f, "{} {status}", self.operation),
            None => f.write_str(&self.operation),
        }
    }
}
