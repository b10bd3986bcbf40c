//! The main loop, which hands each of the editor's messages to the code that deals with it.

use std::io;
use std::mem;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;

use lsp_server::{ErrorCode, Notification, Request, RequestId, Response};
use lsp_types::{InitializeResult, LspNotificationMethod, LspRequestMethod};
use serde::Serialize;

use super::actions::quick_fixes;
use super::capabilities::{initialize_result, request_to_watch_files};
use super::completion::complete;
use super::cursor::Cursor;
use super::navigation::{definition, hover, references};
use super::protocol::incoming::{
    DocumentParams, InitializeParams, ReferencesParams, WatchedFilesParams, read_params,
};
use super::protocol::outgoing::Location;
use super::protocol::transport::{self, Received};
use super::publish::Publisher;
use super::workspace::Workspace;
use crate::project::Files;

/// How the editor left.
pub enum Ending {
    /// After `shutdown`, as the protocol asks.
    Orderly,
    WithoutShutdown,
}

pub fn serve(files: Files) -> io::Result<Ending> {
    let inbox = transport::listen()?;
    let mut server = Server::new(files);
    while let Some(received) = server.next_message(&inbox)? {
        match received {
            Received::Request(request) => server.handle_request(request)?,
            Received::Notification(notification) if is_exit(&notification) => break,
            Received::Notification(notification) => server.handle_notification(notification)?,
            Received::Unreadable(refusal) => transport::send_refusal(&refusal)?,
        }
    }
    if server.phase == Phase::ShuttingDown {
        Ok(Ending::Orderly)
    } else {
        Ok(Ending::WithoutShutdown)
    }
}

fn is_exit(notification: &Notification) -> bool {
    notification.method == LspNotificationMethod::Exit.as_str()
}

struct Server {
    workspace: Workspace,
    publisher: Publisher,
    phase: Phase,
    /// Whether the editor takes a request to watch files, and has not had it yet.
    must_ask_to_watch: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    NotInitialized,
    Running,
    ShuttingDown,
}

impl Server {
    fn new(files: Files) -> Self {
        Self {
            workspace: Workspace::new(files),
            publisher: Publisher::default(),
            phase: Phase::NotInitialized,
            must_ask_to_watch: false,
        }
    }

    /// `None` at the end of the input.
    ///
    /// It checks only once no message is waiting, so keystrokes that came in during one check are
    /// checked together in the next.
    fn next_message(&mut self, inbox: &Receiver<Received>) -> io::Result<Option<Received>> {
        if let Ok(received) = inbox.try_recv() {
            return Ok(Some(received));
        }
        self.check_and_publish()?;
        Ok(inbox.recv().ok())
    }

    fn check_and_publish(&mut self) -> io::Result<()> {
        let changed = self.workspace.check_changes();
        if changed.is_empty() {
            return Ok(());
        }
        for notification in self.publisher.update(&self.workspace, &changed) {
            transport::send(notification)?;
        }
        Ok(())
    }

    fn handle_request(&mut self, request: Request) -> io::Result<()> {
        // The answer must go by every edit that came before the request.
        self.check_and_publish()?;
        transport::send(self.answer(request))
    }

    fn answer(&mut self, request: Request) -> Response {
        if request.method == LspRequestMethod::Initialize.as_str() {
            let params = read_params(&request.method, request.params).unwrap_or_default();
            return Response::new_ok(request.id, self.initialize(&params));
        }
        match self.phase {
            Phase::NotInitialized => error_response(
                request.id,
                ErrorCode::ServerNotInitialized,
                "not initialized",
            ),
            Phase::Running => self.answer_while_running(request),
            Phase::ShuttingDown => {
                error_response(request.id, ErrorCode::InvalidRequest, "shutting down")
            }
        }
    }

    fn initialize(&mut self, params: &InitializeParams) -> InitializeResult {
        let folders = params.workspace_folders.iter().map(|folder| &folder.uri);
        let uris = folders.chain([&params.root_uri]).flatten();
        self.workspace.roots = uris.filter_map(|uri| uri.to_path()).collect();
        self.must_ask_to_watch = params.can_watch_files();
        if self.phase == Phase::NotInitialized {
            self.phase = Phase::Running;
        }
        initialize_result()
    }

    fn answer_while_running(&mut self, request: Request) -> Response {
        match LspRequestMethod::from(request.method.as_str()) {
            LspRequestMethod::Shutdown => {
                self.phase = Phase::ShuttingDown;
                Response::new_ok(request.id, ())
            }
            LspRequestMethod::TextDocumentHover => self.answer_at_cursor(request, hover),
            LspRequestMethod::TextDocumentDefinition => self.answer_at_cursor(request, definition),
            LspRequestMethod::TextDocumentCompletion => self.answer_at_cursor(request, complete),
            LspRequestMethod::TextDocumentCodeAction => self.answer_at_cursor(request, quick_fixes),
            LspRequestMethod::TextDocumentReferences => {
                let params = read_params(&request.method, request.params);
                let result = params.and_then(|params| self.find_references(&params));
                Response::new_ok(request.id, result)
            }
            unknown => {
                let message = format!("unknown method {unknown}");
                error_response(request.id, ErrorCode::MethodNotFound, &message)
            }
        }
    }

    /// The result is null if the request names no position in a file that can be read.
    fn answer_at_cursor<T: Serialize>(
        &self,
        request: Request,
        feature: fn(&Workspace, &Cursor) -> T,
    ) -> Response {
        if let Some(params) = read_params(&request.method, request.params)
            && let Some(cursor) = Cursor::of(&params, &self.workspace.buffers)
        {
            return Response::new_ok(request.id, feature(&self.workspace, &cursor));
        }
        Response::new_ok(request.id, ())
    }

    fn find_references(&self, params: &ReferencesParams) -> Option<Vec<Location>> {
        let cursor = Cursor::of(&params.cursor, &self.workspace.buffers)?;
        references(&self.workspace, &cursor, &params.context)
    }

    fn handle_notification(&mut self, notification: Notification) -> io::Result<()> {
        match LspNotificationMethod::from(notification.method.as_str()) {
            LspNotificationMethod::Initialized => self.ask_to_watch_files()?,
            LspNotificationMethod::TextDocumentDidOpen => {
                self.update_document(notification, Workspace::open);
                // Find its catalog at once, since the next keystroke may break the file.
                self.check_and_publish()?;
            }
            LspNotificationMethod::TextDocumentDidChange => {
                self.update_document(notification, Workspace::edit);
            }
            LspNotificationMethod::TextDocumentDidSave => {
                self.update_document(notification, Workspace::save);
            }
            LspNotificationMethod::TextDocumentDidClose => {
                self.update_document(notification, Workspace::close);
            }
            LspNotificationMethod::WorkspaceDidChangeWatchedFiles => {
                if let Some(params) = read_params(&notification.method, notification.params) {
                    self.notice_disk_changes(&params);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn ask_to_watch_files(&mut self) -> io::Result<()> {
        if mem::take(&mut self.must_ask_to_watch) {
            transport::send(request_to_watch_files()?)?;
        }
        Ok(())
    }

    /// A document that is no file, such as a buffer that was never saved, is not checked.
    fn update_document(
        &mut self,
        notification: Notification,
        update: fn(&mut Workspace, PathBuf, DocumentParams),
    ) {
        if self.phase == Phase::NotInitialized {
            return;
        }
        let params = read_params::<DocumentParams>(&notification.method, notification.params);
        if let Some(params) = params
            && let Some(path) = params.text_document.uri.to_path()
        {
            update(&mut self.workspace, path, params);
        }
    }

    fn notice_disk_changes(&mut self, params: &WatchedFilesParams) {
        for change in &params.changes {
            if let Some(uri) = &change.uri
                && let Some(path) = uri.to_path()
            {
                self.workspace.notice_disk_change(path);
            }
        }
    }
}

fn error_response(id: RequestId, code: ErrorCode, message: &str) -> Response {
    Response::new_err(id, code as i32, message.to_owned())
}
