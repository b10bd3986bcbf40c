//! Findings as diagnostics, sent only for the files where something changed.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use lsp_server::Notification;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::project::Project;
use super::text::Text;
use crate::lint::finding::Finding;
use crate::lint::severity::Severity;
use crate::text::location::Location;

const MOST_USES: usize = 5;

/// Reads each file once, to convert positions in it.
pub struct Places<'p> {
    project: &'p Project,
    files: FxHashMap<String, (PathBuf, Text)>,
}

impl<'p> Places<'p> {
    pub fn new(project: &'p Project) -> Self {
        Self {
            project,
            files: FxHashMap::default(),
        }
    }

    pub fn file(&mut self, name: &str) -> &(PathBuf, Text) {
        self.files.entry(name.to_owned()).or_insert_with(|| {
            let path = self.project.path(name);
            let text = self.project.text(&path).unwrap_or_default();
            (path, text)
        })
    }

    pub fn span(&mut self, at: &Location) -> Range<usize> {
        let (_, text) = self.file(&at.file);
        text.offset_of(at.start)..text.offset_of(at.end)
    }

    pub fn location(&mut self, name: &str, span: Range<usize>) -> Value {
        let project = self.project;
        let (path, text) = self.file(name);
        json!({ "uri": project.uri(path), "range": text.range(span) })
    }

    fn of(&mut self, at: &Location) -> Value {
        let span = self.span(at);
        self.location(&at.file, span)
    }

    pub fn diagnostic(&mut self, finding: &Finding) -> Value {
        let uses = finding
            .uses
            .iter()
            .filter(|used| used.status.is_some())
            .take(MOST_USES)
            .map(|used| (&used.location, format!("used by {used}")));
        let related = finding
            .related
            .iter()
            .map(|related| (&related.location, related.message.clone()))
            .chain(uses);
        let related: Value = related
            .map(|(at, message)| json!({ "location": self.of(at), "message": message }))
            .collect();
        json!({
            "range": self.of(&finding.location)["range"],
            "severity": match finding.severity {
                Severity::Error => 1,
                Severity::Warning => 2,
                Severity::Info => 3,
            },
            "code": finding.rule.id,
            "source": "errlint",
            "message": format!("{}\n{}", crate::text::words::printable(&finding.message), crate::text::words::printable(&finding.help)),
            "relatedInformation": related,
        })
    }
}

/// What the editor now shows, and under which URI.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, (Value, Vec<Value>)>);

impl Published {
    /// A file in `changed` is always answered, so that the editor knows that the check is done.
    pub fn update<'f>(
        &mut self,
        project: &Project,
        findings: impl Iterator<Item = &'f Finding>,
        changed: &[PathBuf],
    ) -> Vec<Notification> {
        let mut places = Places::new(project);
        let mut now: BTreeMap<PathBuf, Vec<Value>> = self
            .0
            .keys()
            .chain(changed)
            .map(|path| (path.clone(), Vec::new()))
            .collect();
        let mut seen = rustc_hash::FxHashSet::default();
        for finding in findings.filter(|finding| {
            seen.insert((
                &finding.location.file,
                finding.location.start,
                &finding.message,
            ))
        }) {
            now.entry(places.file(&finding.location.file).0.clone())
                .or_default()
                .push(places.diagnostic(finding));
        }
        let mut notifications = Vec::new();
        for (path, diagnostics) in now {
            let before = self.0.remove(&path);
            let uri = before
                .as_ref()
                .filter(|_| !project.opened.contains_key(&path))
                .map_or_else(|| project.uri(&path), |(uri, _)| uri.clone());
            if changed.contains(&path) || before.is_none_or(|(_, before)| before != diagnostics) {
                let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
                project
                    .opened
                    .get(&path)
                    .filter(|(_, version)| version.is_number())
                    .into_iter()
                    .for_each(|(_, version)| params["version"] = version.clone());
                notifications.push(Notification {
                    method: "textDocument/publishDiagnostics".to_owned(),
                    params,
                });
            }
            self.0
                .extend((!diagnostics.is_empty()).then_some((path, (uri, diagnostics))));
        }
        notifications
    }
}
