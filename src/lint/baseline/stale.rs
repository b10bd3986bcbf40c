//! Reports the entries that no longer match, each at its line of the baseline's file.

use super::file::written_entries;
use super::{Baseline, Rename, Topic};
use crate::lint::finding::Finding;
use crate::lint::rules::STALE_BASELINE;
use crate::lint::severity::Severity;
use crate::text::location::Location;
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

impl Baseline {
    /// One finding for each of its entries. `rename` turns the file's name for a document into its
    /// own, and `command` is the one that would drop them.
    pub fn report_as_stale(
        &self,
        file: &Document,
        rename: Rename<'_>,
        severity: Severity,
        command: &str,
    ) -> Vec<Finding> {
        let help = format!(
            "Remove it with `errlint {command} --update-baseline`, so that the fault cannot come \
             back unseen."
        );
        let mut findings = Vec::new();
        for (mut topic, used) in written_entries(file) {
            topic.document = rename(&topic.document);
            if self.contains(&topic, used.text()) {
                findings.push(finding_for(topic, used, severity, &help));
            }
        }
        findings
    }
}

fn finding_for(topic: Topic, used: Node<'_>, severity: Severity, help: &str) -> Finding {
    let mut fault = quote(&topic.rule);
    if !topic.subject.is_empty() {
        fault += &format!(" about {}", quote(&topic.subject));
    }
    let message = format!(
        "{} no longer has the accepted {fault} at {}",
        quote(&topic.document),
        quote(used.text())
    );
    let location = Location::of(used);
    let mut finding = Finding::new(
        &STALE_BASELINE,
        severity,
        location,
        message,
        help.to_owned(),
    );
    finding.anchor = Finding::anchor_of(used);
    finding.subjects = vec![
        topic.document,
        topic.rule,
        topic.subject,
        used.text().to_owned(),
    ];
    finding
}
