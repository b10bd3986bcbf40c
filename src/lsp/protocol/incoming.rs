//! The parameters that the server reads from the editor's messages.
//!
//! Those of `lsp_types` refuse a whole message if it lacks a field, even one that errlint has no
//! use for. These have only the fields that it reads, and do without as many as they can.

use lsp_types::{DidChangeWatchedFilesClientCapabilities, Position, ReferenceContext};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::{Number, Value};

use super::uri::Uri;
use crate::lsp::log;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct InitializeParams {
    #[serde(deserialize_with = "lenient")]
    pub workspace_folders: Vec<Resource>,
    #[serde(deserialize_with = "lenient")]
    pub root_uri: Option<Uri>,
    #[serde(deserialize_with = "lenient")]
    capabilities: ClientCapabilities,
}

impl InitializeParams {
    /// Whether the server may ask the editor to watch files.
    pub fn can_watch_files(&self) -> bool {
        let watching = &self.capabilities.workspace.did_change_watched_files;
        watching.dynamic_registration == Some(true)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ClientCapabilities {
    workspace: WorkspaceCapabilities,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct WorkspaceCapabilities {
    did_change_watched_files: DidChangeWatchedFilesClientCapabilities,
}

/// Of `workspace/didChangeWatchedFiles`.
#[derive(Deserialize)]
pub struct WatchedFilesParams {
    pub changes: Vec<Resource>,
}

/// A workspace folder, or a file or a folder that changed on the disk.
#[derive(Deserialize)]
pub struct Resource {
    #[serde(default, deserialize_with = "lenient")]
    pub uri: Option<Uri>,
}

/// Of `didOpen`, `didChange`, `didSave` and `didClose`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: TextDocument,
    /// Only `didChange` has them.
    #[serde(default, deserialize_with = "lenient")]
    pub content_changes: Vec<ContentChange>,
}

#[derive(Deserialize)]
pub struct TextDocument {
    pub uri: Uri,
    #[serde(default, deserialize_with = "lenient")]
    pub version: Option<Number>,
    /// Only `didOpen` has it.
    #[serde(default, deserialize_with = "lenient")]
    pub text: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct ContentChange {
    /// Without both of its ends, the whole text is replaced.
    #[serde(deserialize_with = "lenient")]
    pub range: PartialRange,
    #[serde(deserialize_with = "lenient")]
    pub text: String,
}

/// Of every request about a position or a range in a file.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CursorParams {
    pub text_document: TextDocument,
    #[serde(default, deserialize_with = "position")]
    pub position: Option<Position>,
    #[serde(default, deserialize_with = "lenient")]
    pub range: PartialRange,
}

/// What `textDocument/references` has beside its `CursorParams`.
#[derive(Deserialize)]
pub struct ReferencesParams {
    #[serde(flatten)]
    pub cursor: CursorParams,
    #[serde(default, deserialize_with = "lenient")]
    pub context: ReferenceContext,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PartialRange {
    #[serde(deserialize_with = "position")]
    pub start: Option<Position>,
    #[serde(deserialize_with = "position")]
    pub end: Option<Position>,
}

/// `None`, with a note in the log, if the parameters are of no use.
pub fn read_params<T: DeserializeOwned>(method: &str, params: Value) -> Option<T> {
    match serde_json::from_value(params) {
        Ok(params) => Some(params),
        Err(error) => {
            log::note(&format!("cannot read the parameters of {method}: {error}"));
            None
        }
    }
}

/// Reads a field that is null or malformed as if it were missing.
fn lenient<'de, D, T>(deserializer: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: DeserializeOwned + Default,
{
    let value = Value::deserialize(deserializer)?;
    if value.is_null() {
        return Ok(T::default());
    }
    match serde_json::from_value(value) {
        Ok(field) => Ok(field),
        Err(error) => {
            log::note(&format!("cannot read a field of a message: {error}"));
            Ok(T::default())
        }
    }
}

/// An editor may say "the end" with a larger number than the protocol allows.
fn position<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Position>, D::Error> {
    #[derive(Deserialize)]
    struct WidePosition {
        line: u64,
        character: u64,
    }

    let wide: Option<WidePosition> = lenient(deserializer)?;
    Ok(wide.map(|wide| Position {
        line: wide.line.try_into().unwrap_or(u32::MAX),
        character: wide.character.try_into().unwrap_or(u32::MAX),
    }))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_malformed_field_does_not_take_the_others_with_it() {
        let params = json!({ "textDocument": { "uri": "file:///a", "version": "1", "text": "x" } });
        let params: DocumentParams = serde_json::from_value(params).unwrap();
        assert_eq!(params.text_document.version, None);
        assert_eq!(params.text_document.text, "x");
    }

    #[test]
    fn a_position_may_be_larger_than_the_protocol_allows() {
        let range = json!({ "end": { "line": 2, "character": 9_007_199_254_740_991_u64 } });
        let range: PartialRange = serde_json::from_value(range).unwrap();
        assert_eq!(range.start, None);
        assert_eq!(range.end, Some(Position::new(2, u32::MAX)));
    }
}
