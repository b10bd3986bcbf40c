//! An editor's side of the language server protocol.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::Message;
use serde_json::{Value, json};

use super::{Project, errlint, text};

pub struct Editor<'p> {
    project: &'p Project,
    server: Child,
    answers: BufReader<ChildStdout>,
    /// The latest diagnostics, by URI.
    shown: serde_json::Map<String, Value>,
    /// The server's own requests.
    pub asked: Vec<lsp_server::Request>,
}

impl<'p> Editor<'p> {
    pub fn start(project: &'p Project) -> Self {
        let mut server = errlint(&project.path, "lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut editor = Self {
            project,
            answers: BufReader::new(server.stdout.take().unwrap()),
            server,
            shown: Default::default(),
            asked: Vec::new(),
        };
        let capabilities =
            json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
        let started = editor.request(
            "initialize",
            json!({ "rootUri": editor.uri(""), "capabilities": capabilities }),
        );
        assert_eq!(started["result"]["capabilities"]["hoverProvider"], true);
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.project.path.join(name).display()).replace(' ', "%20")
    }

    fn send(&mut self, message: Value) {
        serde_json::from_value::<Message>(message)
            .unwrap()
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The whole response. The diagnostics of all earlier edits come before it.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        loop {
            match Message::read(&mut self.answers)
                .unwrap()
                .expect("the server ended")
            {
                Message::Notification(published) => {
                    _ = self.shown.insert(
                        text(&published.params["uri"]).to_owned(),
                        published.params["diagnostics"].clone(),
                    )
                }
                Message::Request(request) => self.asked.push(request),
                response => return serde_json::to_value(response).unwrap(),
            }
        }
    }

    pub fn open(&mut self, name: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": self.uri(name), "version": 1, "text": self.project.read(name) } }),
        );
    }

    pub fn change(&mut self, name: &str, change: Value) {
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": self.uri(name), "version": 2 }, "contentChanges": [change] }),
        );
    }

    /// As its file watchers do.
    pub fn saw_change(&mut self, name: &str) {
        self.notify(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": [{ "uri": self.uri(name), "type": 2 }] }),
        );
    }

    pub fn type_in(&mut self, name: &str, text: &str) {
        self.change(name, json!({ "text": text }));
    }

    pub fn ask(&mut self, method: &str, name: &str, (line, character): (usize, usize)) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": position, "range": { "start": position, "end": position }, "context": {} });
        self.request(&format!("textDocument/{method}"), params)["result"].take()
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.ask("hover", name, (0, 0));
        self.shown
            .get(&self.uri(name))
            .and_then(Value::as_array)
            .cloned()
            .unwrap_or_default()
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name)
            .iter()
            .map(|diagnostic| text(&diagnostic["code"]).to_owned())
            .collect()
    }

    pub fn quit(mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

/// The line and the UTF-16 column at which `needle` starts.
pub fn position_of(text: &str, needle: &str) -> (usize, usize) {
    let before = &text[..text.find(needle).unwrap()];
    (
        before.matches('\n').count(),
        before.rsplit('\n').next().unwrap().encode_utf16().count(),
    )
}
