//! Makes one finding of a change to a base, which every catalog that extends it shows.

use std::collections::BTreeMap;
use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::lint::check::Findings;
use crate::lint::finding::Finding;
use crate::lint::rules::Rule;
use crate::lint::severity::Severity;
use crate::model::catalog::Catalog;
use crate::project::run::Base;
use crate::text::source::Position;
use crate::text::words::quoted_list;

#[derive(Default)]
pub struct ChangesInBases(IndexMap<Identity, Change>);

/// Without the message, which has the version of the catalog that was compared.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    rule: &'static Rule,
    file: Arc<str>,
    position: Position,
    subjects: Vec<String>,
    is_suppressed: bool,
}

struct Change {
    /// The most severe: one catalog's new major version allows nothing to the others.
    finding: Finding,
    /// The names of the catalogs in which it is that severe.
    heirs: Vec<String>,
}

impl ChangesInBases {
    /// Takes, from the findings of one catalog, those that are in a base of the run.
    pub fn take_from(
        &mut self,
        findings: &mut Findings,
        catalog: &Catalog,
        bases: &BTreeMap<PathBuf, Base>,
    ) {
        let is_in_base = |finding: &Finding| {
            let mut sources = catalog.documents().map(|document| &document.source);
            sources.any(|file| file.name == finding.location.file && bases.contains_key(&file.path))
        };
        for list in [&mut findings.findings, &mut findings.suppressed] {
            for finding in mem::take(list) {
                if is_in_base(&finding) {
                    self.add(finding, catalog.name());
                } else {
                    list.push(finding);
                }
            }
        }
    }

    fn add(&mut self, finding: Finding, heir: &str) {
        let identity = Identity {
            rule: finding.rule,
            file: finding.location.file.clone(),
            position: finding.location.start,
            subjects: finding.subjects.clone(),
            is_suppressed: finding.suppression.is_some(),
        };
        match self.0.get_mut(&identity) {
            Some(first) if first.finding.severity > finding.severity => {}
            Some(first) if first.finding.severity == finding.severity => {
                first.heirs.push(heir.to_owned());
            }
            _ => {
                let heirs = vec![heir.to_owned()];
                self.0.insert(identity, Change { finding, heirs });
            }
        }
    }

    pub fn into_findings(self) -> Findings {
        let mut findings = Findings::default();
        for Change { mut finding, heirs } in self.0.into_values() {
            if finding.severity > Severity::Info {
                let heirs = quoted_list(&heirs, "and");
                finding.help +=
                    &format!(" This is a base, so it is the version of {heirs} that counts.");
            }
            findings.push(finding);
        }
        findings
    }
}
