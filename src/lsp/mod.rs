//! A language server over the same pipeline as `check`, with unsaved buffers in the place of files.

mod actions;
mod completion;
mod diagnostics;
mod navigation;
mod project;
mod text;
mod transport;

use std::io;
use std::path::PathBuf;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::project::Files;
use project::Project;
use text::Text;

/// The files that a check may read. An editor tells a server of changes on the disk only if it asks for them.
const WATCHED: [&str; 2] = ["**/*.{yaml,yml,json,YAML,YML,JSON}", "**/.errlint*"];
/// The protocol's `WatchKind`. It is asked of every path, to hear of folders too.
const CREATED_OR_DELETED: u8 = 1 | 4;

/// Returns whether the editor said goodbye as the protocol asks.
pub fn serve(files: Files) -> io::Result<bool> {
    let inbox = transport::listen()?;
    let mut server = Server {
        project: Project::new(files),
        is_started: false,
        is_stopping: false,
        can_watch: false,
    };
    loop {
        // Keystrokes that came in during a check are checked together.
        let received = match inbox.try_recv() {
            Ok(received) => received,
            Err(_) => {
                server.publish()?;
                let Ok(received) = inbox.recv() else { break };
                received
            }
        };
        match received {
            Ok(Message::Notification(notification)) if notification.method == "exit" => break,
            Ok(Message::Notification(notification)) if notification.method == "initialized" => {
                server.watch()?
            }
            Ok(Message::Notification(notification)) => {
                server.notice(&notification);
                // A file is placed with its catalog at once, before the next keystroke may break it.
                if notification.method == "textDocument/didOpen" {
                    server.publish()?;
                }
            }
            Ok(Message::Request(request)) => {
                server.publish()?;
                transport::send(server.answer(request).into())?;
            }
            Ok(Message::Response(_)) => {}
            Err(refusal) => transport::send_raw(&refusal)?,
        }
    }
    Ok(server.is_stopping)
}

struct Server {
    project: Project,
    is_started: bool,
    is_stopping: bool,
    /// Whether the editor takes a request for file watchers, and has not had it yet.
    can_watch: bool,
}

/// A place in a file that a request is about.
struct Cursor {
    path: PathBuf,
    text: Text,
    offset: usize,
}

impl Server {
    fn publish(&mut self) -> io::Result<()> {
        for notification in self.project.refresh() {
            transport::send(notification.into())?;
        }
        Ok(())
    }

    fn watch(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.can_watch) {
            return Ok(());
        }
        let mut watchers = WATCHED.map(|glob| json!({ "globPattern": glob })).to_vec();
        watchers.push(json!({ "globPattern": "**/*", "kind": CREATED_OR_DELETED }));
        let registration = json!({
            "id": "errlint-files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        let params = json!({ "registrations": [registration] });
        transport::send(
            Request::new(
                "watch".to_owned().into(),
                "client/registerCapability".to_owned(),
                params,
            )
            .into(),
        )
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let (project, position) = (
            &self.project,
            params.get("position").unwrap_or(&params["range"]["start"]),
        );
        let cursor = text::path_of(&params["textDocument"]["uri"]).and_then(|path| {
            let text = project.text(&path)?;
            Some(Cursor {
                offset: text.offset(position)?,
                path,
                text,
            })
        });
        let result = match method.as_str() {
            "initialize" => Some(self.start(&params)),
            _ if !self.is_started => {
                return Response::new_err(
                    id,
                    ErrorCode::ServerNotInitialized as i32,
                    "not initialized".to_owned(),
                );
            }
            _ if self.is_stopping => {
                return Response::new_err(
                    id,
                    ErrorCode::InvalidRequest as i32,
                    "shutting down".to_owned(),
                );
            }
            "shutdown" => {
                self.is_stopping = true;
                None
            }
            "textDocument/hover" => cursor.and_then(|cursor| navigation::hover(project, &cursor)),
            "textDocument/definition" => {
                cursor.and_then(|cursor| navigation::definition(project, &cursor))
            }
            "textDocument/references" => cursor.and_then(|cursor| {
                navigation::references(
                    project,
                    &cursor,
                    params["context"]["includeDeclaration"] == true,
                )
            }),
            "textDocument/completion" => {
                cursor.and_then(|cursor| completion::complete(project, &cursor))
            }
            "textDocument/codeAction" => {
                cursor.map(|cursor| actions::actions(project, &cursor, &params["range"]))
            }
            _ => {
                return Response::new_err(
                    id,
                    ErrorCode::MethodNotFound as i32,
                    format!("unknown method {method}"),
                );
            }
        };
        Response::new_ok(id, result)
    }

    fn start(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|folder| &folder["uri"]);
        self.project.roots = folders
            .chain([&params["rootUri"]])
            .filter_map(text::path_of)
            .collect();
        self.is_started = true;
        self.can_watch = params["capabilities"]["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
            == true;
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
        match (
            method.as_str(),
            text::path_of(&document["uri"]).filter(|_| self.is_started),
        ) {
            ("textDocument/didOpen", Some(path)) => project.open(
                path,
                document,
                document["text"].as_str().unwrap_or_default().to_owned(),
            ),
            ("textDocument/didChange", Some(path)) => {
                let changes = params["contentChanges"].as_array().into_iter().flatten();
                let text = changes.fold(project.text(&path).unwrap_or_default(), Text::changed);
                project.open(path, document, text.into_string());
            }
            ("textDocument/didSave", Some(path)) => project.touch(path),
            ("textDocument/didClose", Some(path)) => project.close(path),
            ("workspace/didChangeWatchedFiles", _) => {
                let changes = params["changes"].as_array().into_iter().flatten();
                for path in changes.filter_map(|change| text::path_of(&change["uri"])) {
                    project.changed_on_disk(path);
                }
            }
            _ => {}
        }
    }
}
