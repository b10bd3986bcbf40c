//! Nothing that an editor sends ends the server.

use serde_json::{Value, json};

use super::{ERRORS, SPEC, spec_naming};
use crate::support::editor::{Editor, Position};
use crate::support::*;

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;

#[test]
fn every_request_about_half_typed_text_gets_a_result() {
    let project = Project::of_spec(spec_naming("conflict, not_found"));
    let mut editor = Editor::start(&project, &[]);

    for name in [SPEC, ERRORS] {
        let whole = project.read(name);
        editor.open(name);
        for (end, _) in whole.char_indices().step_by(7) {
            editor.set_text(name, &whole[..end]);
            // Often past the end of its line, or of the text.
            let position = Position {
                line: end % 23,
                character: end,
            };
            for method in ["completion", "codeAction", "references"] {
                editor.ask(method, name, position);
            }
        }
        editor.set_text(name, &whole);
    }

    assert_eq!(editor.rules(SPEC), ["status-mismatch"]);
    editor.quit();
}

#[test]
fn an_unknown_method_is_an_error() {
    let project = Project::new();
    let mut editor = Editor::start(&project, &[]);

    let response = editor.response_to("textDocument/unknown", Value::Null);

    assert_eq!(response["error"]["code"], METHOD_NOT_FOUND, "{response:#}");
    editor.quit();
}

#[test]
fn a_request_with_senseless_parameters_has_an_empty_result() {
    let project = Project::new();
    let mut editor = Editor::start(&project, &[]);

    assert_eq!(
        editor.result_of("textDocument/hover", json!(7)),
        Value::Null
    );
    editor.quit();
}

fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    [header.as_bytes(), body].concat()
}

fn did_open(uri: &str, text: &str) -> String {
    let params = json!({ "textDocument": { "uri": uri, "text": text } });
    json!({ "method": "textDocument/didOpen", "params": params }).to_string()
}

#[test]
fn no_message_ends_the_server() {
    let project = Project::of_spec("");
    let uri = format!("file://{}/openapi.yaml", project.path.display());
    let very_long_uri = format!("file://{}x.yaml", "/a".repeat(2000));
    let with_half_a_character =
        did_open(&uri, &(spec_naming("gone") + "# HALF")).edited("HALF", r"\ud83d");
    let messages = [
        framed(r#"{ "id": 1, "method": "initialize", "params": {} }"#),
        framed(b"{ not json \xff"),
        framed("[]"),
        framed("[".repeat(100_000)),
        framed(r#"{ "id": 1e40, "method": "textDocument/hover" }"#),
        framed(r#"{ "id": null, "error": { "code": 1 } }"#),
        framed(r#"{ "method": 7 }"#),
        b"Content-Length: many\r\n\r\n".to_vec(),
        b"Content-Length: 99999999999999\r\nno header\r\n\r\n".to_vec(),
        b"Content-Length: 2\r\n\r\n{ \"too\": \"long\" }".to_vec(),
        framed(did_open(&very_long_uri, "")),
        framed(with_half_a_character),
        framed(r#"{ "id": "last", "method": "shutdown" }"#),
        framed(r#"{ "method": "exit" }"#),
    ];

    let ran = project.errlint("lsp").stdin(messages.concat()).run();

    ran.exits(0)
        .stdout_has(&format!(r#""code":{PARSE_ERROR}"#))
        .stdout_has(&format!(r#""code":{INVALID_REQUEST}"#))
        .stdout_has("slug-unknown")
        .stdout_has(r#""id":"last""#);
}
