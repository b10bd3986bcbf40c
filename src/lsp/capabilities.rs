//! What the server offers the editor, and what it asks of it.

use lsp_server::{Request, RequestId};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CodeActionProvider, CompletionOptions, DefinitionProvider,
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, GlobPattern, HoverProvider,
    InitializeResult, LspNotificationMethod, LspRequestMethod, PositionEncodingKind,
    ReferencesProvider, Registration, RegistrationParams, Save, ServerCapabilities, ServerInfo,
    TextDocumentSync, TextDocumentSyncKind, TextDocumentSyncOptions,
};

pub fn initialize_result() -> InitializeResult {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        save: Some(Save::Bool(true)),
        ..TextDocumentSyncOptions::default()
    };
    let code_actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QuickFix]),
        ..CodeActionOptions::default()
    };
    InitializeResult {
        server_info: Some(ServerInfo {
            name: "errlint".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        }),
        capabilities: ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(TextDocumentSync::Options(synchronisation)),
            hover_provider: Some(HoverProvider::Bool(true)),
            definition_provider: Some(DefinitionProvider::Bool(true)),
            references_provider: Some(ReferencesProvider::Bool(true)),
            completion_provider: Some(CompletionOptions::default()),
            code_action_provider: Some(CodeActionProvider::CodeActionOptions(code_actions)),
            ..ServerCapabilities::default()
        },
    }
}

/// An editor tells a server of changes on the disk only if the server asks for them.
pub fn request_to_watch_files() -> serde_json::Result<Request> {
    // A source may have any name, and this hears of folders too.
    let watchers = vec![watcher("**/*"), watcher("**/.errlint*")];
    let options = DidChangeWatchedFilesRegistrationOptions { watchers };
    let registrations = vec![Registration {
        id: "errlint-files".to_owned(),
        method: LspNotificationMethod::WorkspaceDidChangeWatchedFiles.into(),
        register_options: Some(serde_json::to_value(options)?),
    }];
    Ok(Request::new(
        RequestId::from("watch".to_owned()),
        LspRequestMethod::ClientRegisterCapability.into(),
        RegistrationParams { registrations },
    ))
}

/// It watches for every kind of change.
fn watcher(glob: &str) -> FileSystemWatcher {
    FileSystemWatcher {
        glob_pattern: GlobPattern::Pattern(glob.to_owned()),
        kind: None,
    }
}
