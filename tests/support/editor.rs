//! An editor's side of the language server protocol.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use lsp_server::{Message, Request};
use serde::Serialize;
use serde_json::{Value, json};

use super::{BINARY, Project, TIME_LIMIT, list, string};

/// Both count from 0, and `character` is in UTF-16 units.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    pub const START: Self = Self {
        line: 0,
        character: 0,
    };

    /// Where `part` first starts.
    #[track_caller]
    pub fn of(part: &str, text: &str) -> Self {
        let Some((before, _)) = text.split_once(part) else {
            panic!("expected {part:?} in:\n{text}");
        };
        Self::at_end_of(before)
    }

    pub fn at_end_of(text: &str) -> Self {
        let last_line = text.rsplit('\n').next().unwrap();
        Self {
            line: text.matches('\n').count(),
            character: last_line.encode_utf16().count(),
        }
    }

    /// The range that starts here.
    pub fn range(self, length: usize) -> Value {
        let end = Self {
            character: self.character + length,
            ..self
        };
        json!({ "start": self, "end": end })
    }
}

pub struct Editor<'p> {
    project: &'p Project,
    server: Child,
    inbox: Receiver<Message>,
    last_id: u32,
    /// The latest diagnostics, by URI.
    diagnostics: BTreeMap<String, Vec<Value>>,
    pub requests_from_server: Vec<Request>,
}

impl<'p> Editor<'p> {
    /// Starts the server, and opens these files.
    #[track_caller]
    pub fn start(project: &'p Project, files: &[&str]) -> Self {
        let mut server = Command::new(BINARY)
            .arg("lsp")
            .current_dir(&project.path)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut editor = Self {
            project,
            inbox: listen_to(&mut server),
            server,
            last_id: 0,
            diagnostics: BTreeMap::new(),
            requests_from_server: Vec::new(),
        };
        editor.initialize();
        for name in files {
            editor.open(name);
        }
        editor
    }

    #[track_caller]
    fn initialize(&mut self) {
        let params = json!({
            "rootUri": self.uri(""),
            "capabilities": {
                "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } },
            },
        });
        let result = self.result_of("initialize", params);
        assert_eq!(result["capabilities"]["hoverProvider"], true, "{result:#}");
        self.notify("initialized", json!({}));
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.project.path.join(name);
        url::Url::from_file_path(path).unwrap().into()
    }

    pub fn open(&mut self, name: &str) {
        let document = json!({
            "uri": self.uri(name),
            "languageId": "yaml",
            "version": 1,
            "text": self.project.read(name),
        });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        let document = json!({ "uri": self.uri(name) });
        self.notify("textDocument/didClose", json!({ "textDocument": document }));
    }

    /// Replaces the whole buffer, and does not save it.
    pub fn set_text(&mut self, name: &str, text: &str) {
        self.change(name, json!({ "text": text }));
    }

    pub fn replace_range(&mut self, name: &str, range: &Value, text: &str) {
        self.change(name, json!({ "range": range, "text": text }));
    }

    fn change(&mut self, name: &str, change: Value) {
        let params = json!({
            "textDocument": { "uri": self.uri(name), "version": 2 },
            "contentChanges": [change],
        });
        self.notify("textDocument/didChange", params);
    }

    /// Tells of a change on the disk, as a file watcher does.
    pub fn saw_change(&mut self, name: &str) {
        let changes = json!([{ "uri": self.uri(name), "type": 2 }]);
        self.notify(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": changes }),
        );
    }

    /// The result of a request such as `hover` about one place.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, position: Position) -> Value {
        let mut params = match method {
            "codeAction" => json!({ "range": position.range(0), "context": { "diagnostics": [] } }),
            "references" => {
                json!({ "position": position, "context": { "includeDeclaration": false } })
            }
            _ => json!({ "position": position }),
        };
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.result_of(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // The server publishes the diagnostics of all earlier edits before it answers a request.
        self.ask("hover", name, Position::START);
        let published = self.diagnostics.get(&self.uri(name));
        published.cloned().unwrap_or_default()
    }

    /// The rule of each diagnostic.
    #[track_caller]
    pub fn rules(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name)
            .iter()
            .map(|diagnostic| string(&diagnostic["code"]).to_owned())
            .collect()
    }

    /// Fails if the server answers with an error.
    #[track_caller]
    pub fn result_of(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.response_to(method, params);
        assert!(
            response.get("error").is_none(),
            "{method} failed: {response:#}"
        );
        response["result"].take()
    }

    /// The whole response, be it a result or an error.
    #[track_caller]
    pub fn response_to(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        let deadline = Instant::now() + TIME_LIMIT;
        loop {
            match self.receive(deadline) {
                Some(Message::Notification(notification)) => self.notice(&notification),
                Some(Message::Request(request)) => self.requests_from_server.push(request),
                Some(response) => {
                    let response = serde_json::to_value(response).unwrap();
                    assert_eq!(response["id"], self.last_id, "{response:#}");
                    return response;
                }
                None => panic!("the server ended before it answered {method}"),
            }
        }
    }

    /// Says goodbye as the protocol asks. The server must end with status 0.
    #[track_caller]
    pub fn quit(mut self) {
        self.result_of("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        let deadline = Instant::now() + TIME_LIMIT;
        while self.receive(deadline).is_some() {}
        let status = self.server.wait().unwrap();
        assert!(status.success(), "the server ended with {status}");
    }

    fn notice(&mut self, notification: &lsp_server::Notification) {
        assert_eq!(
            notification.method, "textDocument/publishDiagnostics",
            "{notification:#?}"
        );
        let uri = string(&notification.params["uri"]);
        let diagnostics = list(&notification.params["diagnostics"]);
        self.diagnostics
            .insert(uri.to_owned(), diagnostics.to_vec());
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    fn send(&mut self, message: Value) {
        let message: Message = serde_json::from_value(message).unwrap();
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// `None` once the server has ended.
    #[track_caller]
    fn receive(&self, deadline: Instant) -> Option<Message> {
        let time_left = deadline.saturating_duration_since(Instant::now());
        match self.inbox.recv_timeout(time_left) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("the server hung for {TIME_LIMIT:?}"),
        }
    }
}

impl Drop for Editor<'_> {
    /// A test that fails must leave no server behind. After `quit` there is none to end.
    fn drop(&mut self) {
        if let Err(error) = self.server.kill().and_then(|()| self.server.wait()) {
            eprintln!("cannot end the server: {error}");
        }
    }
}

/// Reads on a thread, since a read from a pipe cannot time out.
fn listen_to(server: &mut Child) -> Receiver<Message> {
    let mut output = BufReader::new(server.stdout.take().unwrap());
    let (sender, inbox) = mpsc::channel();
    std::thread::spawn(move || {
        while let Some(message) = Message::read(&mut output).unwrap() {
            if sender.send(message).is_err() {
                break;
            }
        }
    });
    inbox
}
