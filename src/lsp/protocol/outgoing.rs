//! The parts of the server's messages that `lsp_types` cannot express.
//!
//! Nearly all hold a URI, which `lsp_types` would normalise. They are named as in the protocol.

use std::collections::BTreeMap;

use lsp_types::{Range, TextEdit};
use serde::Serialize;
use serde_json::Number;

use super::uri::Uri;

#[derive(Clone, PartialEq, Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

#[derive(Serialize)]
pub struct PublishDiagnosticsParams<'d> {
    pub uri: &'d Uri,
    pub diagnostics: &'d [Diagnostic],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<&'d Number>,
}

#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    #[serde(flatten)]
    pub base: lsp_types::Diagnostic,
    pub related_information: Vec<DiagnosticRelatedInformation>,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct DiagnosticRelatedInformation {
    pub location: Location,
    pub message: String,
}

#[derive(PartialEq, Serialize)]
pub struct CodeAction {
    #[serde(flatten)]
    pub base: lsp_types::CodeAction,
    pub diagnostics: Vec<Diagnostic>,
    pub edit: WorkspaceEdit,
}

#[derive(PartialEq, Serialize)]
pub struct WorkspaceEdit {
    pub changes: BTreeMap<Uri, Vec<TextEdit>>,
}

#[derive(Serialize)]
pub struct CompletionItem {
    #[serde(flatten)]
    pub base: lsp_types::CompletionItem,
    /// `lsp_types` deprecates this field for `tags`, which not every editor supports.
    pub deprecated: bool,
}
