//! Keeps the editor's diagnostics up to date, and sends them only for files where that is needed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_server::Notification;
use lsp_types::LspNotificationMethod;
use rustc_hash::FxHashSet;

use super::buffers::Buffers;
use super::diagnostics::diagnostic;
use super::locator::Locator;
use super::protocol::outgoing::{Diagnostic, PublishDiagnosticsParams};
use super::protocol::uri::Uri;
use super::workspace::Workspace;

#[derive(Default)]
pub struct Publisher {
    /// The files for which the editor shows any diagnostics.
    shown: BTreeMap<PathBuf, FileDiagnostics>,
}

struct FileDiagnostics {
    uri: Uri,
    diagnostics: Vec<Diagnostic>,
}

impl Publisher {
    /// A file in `changed` always gets a notification, so the editor knows that its check is done.
    pub fn update(&mut self, workspace: &Workspace, changed: &[PathBuf]) -> Vec<Notification> {
        let mut current = diagnostics_by_file(workspace);
        // An empty list clears what the editor shows.
        for path in self.shown.keys().chain(changed) {
            current.entry(path.clone()).or_default();
        }

        let mut notifications = Vec::new();
        for (path, diagnostics) in current {
            let file = FileDiagnostics {
                uri: self.uri(&path, &workspace.buffers),
                diagnostics,
            };
            let previous = self.shown.remove(&path);
            let is_shown = previous.is_some_and(|shown| shown.diagnostics == file.diagnostics);
            if !is_shown || changed.contains(&path) {
                notifications.push(notification(&path, &file, &workspace.buffers));
            }
            if !file.diagnostics.is_empty() {
                self.shown.insert(path, file);
            }
        }
        notifications
    }

    /// A file that was closed keeps the spelling under which the editor shows its diagnostics.
    fn uri(&self, path: &Path, buffers: &Buffers) -> Uri {
        if !buffers.is_open(path)
            && let Some(shown) = self.shown.get(path)
        {
            return shown.uri.clone();
        }
        buffers.uri(path)
    }
}

fn diagnostics_by_file(workspace: &Workspace) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
    let mut locator = Locator::new(&workspace.buffers);
    let mut by_file: BTreeMap<PathBuf, Vec<Diagnostic>> = BTreeMap::new();
    // Spec sets that share a file may each have the same finding in it.
    let mut seen = FxHashSet::default();
    for finding in workspace.findings_to_show() {
        let location = &finding.location;
        if seen.insert((&location.file, location.start, &finding.message)) {
            let path = locator.path(location).to_owned();
            let diagnostics = by_file.entry(path).or_default();
            diagnostics.push(diagnostic(finding, &mut locator));
        }
    }
    by_file
}

fn notification(path: &Path, file: &FileDiagnostics, buffers: &Buffers) -> Notification {
    Notification::new(
        LspNotificationMethod::TextDocumentPublishDiagnostics.into(),
        PublishDiagnosticsParams {
            uri: &file.uri,
            diagnostics: &file.diagnostics,
            version: buffers.version(path),
        },
    )
}
