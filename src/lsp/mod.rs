//! A language server over the same pipeline as `check`, with unsaved buffers in the place of files.

mod actions;
mod completion;
mod diagnostics;
mod navigation;
mod project;
mod text;

use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::workspace::Workspace;
use project::Project;
use text::Text;

/// Returns whether the editor said goodbye as the protocol asks.
pub fn serve(workspace: Workspace) -> bool {
    let (connection, threads) = Connection::stdio();
    let mut server = Server { project: Project::new(workspace), is_started: false, is_stopping: false };
    let send = |message: Message| _ = connection.sender.send(message);
    while let Ok(message) = connection.receiver.recv() {
        match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.notice(&notification),
            Message::Request(request) => {
                server.project.refresh().into_iter().for_each(|notification| send(notification.into()));
                send(server.answer(request).into());
            }
            Message::Response(_) => {}
        }
        // Keystrokes that came in during a check are checked together.
        if connection.receiver.is_empty() {
            server.project.refresh().into_iter().for_each(|notification| send(notification.into()));
        }
    }
    drop(connection);
    threads.join().is_ok() && server.is_stopping
}

struct Server {
    project: Project,
    is_started: bool,
    is_stopping: bool,
}

/// A place in a file that a request is about.
struct Cursor {
    path: PathBuf,
    text: Text,
    offset: usize,
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let (project, position) = (&self.project, params.get("position").unwrap_or(&params["range"]["start"]));
        let cursor = text::path_of(&params["textDocument"]["uri"]).and_then(|path| {
            let text = project.text(&path)?;
            Some(Cursor { offset: text.offset(position)?, path, text })
        });
        let result = match method.as_str() {
            "initialize" => Some(self.start(&params)),
            _ if !self.is_started => {
                return Response::new_err(id, ErrorCode::ServerNotInitialized as i32, "not initialized".to_owned());
            }
            _ if self.is_stopping => {
                return Response::new_err(id, ErrorCode::InvalidRequest as i32, "shutting down".to_owned());
            }
            "shutdown" => {
                self.is_stopping = true;
                None
            }
            "textDocument/hover" => cursor.and_then(|cursor| navigation::hover(project, &cursor)),
            "textDocument/definition" => cursor.and_then(|cursor| navigation::definition(project, &cursor)),
            "textDocument/references" => cursor.and_then(|cursor| {
                navigation::references(project, &cursor, params["context"]["includeDeclaration"] == true)
            }),
            "textDocument/completion" => cursor.and_then(|cursor| completion::complete(project, &cursor)),
            "textDocument/codeAction" => cursor.map(|cursor| actions::actions(project, &cursor, &params["range"])),
            _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("unknown method {method}")),
        };
        Response::new_ok(id, result)
    }

    fn start(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        self.project.roots = folders.chain([&params["rootUri"]]).filter_map(text::path_of).collect();
        self.is_started = true;
        json!({
            "serverInfo": { "name": "errlint", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": 2, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "completionProvider": {},
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            },
        })
    }

    fn notice(&mut self, Notification { method, params }: &Notification) {
        let (project, document) = (&mut self.project, &params["textDocument"]);
        match (method.as_str(), text::path_of(&document["uri"]).filter(|_| self.is_started)) {
            ("textDocument/didOpen", Some(path)) => {
                project.open(path, document, document["text"].as_str().unwrap_or_default().to_owned())
            }
            ("textDocument/didChange", Some(path)) => {
                let changes = params["contentChanges"].as_array().into_iter().flatten();
                let text = changes.fold(project.text(&path).unwrap_or_default(), Text::changed);
                project.open(path, document, text.into_string());
            }
            ("textDocument/didSave", Some(path)) => project.touch(path),
            ("textDocument/didClose", Some(path)) => project.close(path),
            ("workspace/didChangeWatchedFiles", _) => {
                params["changes"]
                    .as_array()
                    .into_iter()
                    .flatten()
                    .filter_map(|change| text::path_of(&change["uri"]))
                    .for_each(|path| project.touch(path));
            }
            _ => {}
        }
    }
}
