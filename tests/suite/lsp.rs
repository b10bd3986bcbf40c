//! The language server, through the protocol.

use serde_json::{Value, json};

use crate::support::editor::{Editor, position_of};
use crate::support::*;

const SPEC: &str = "openapi.yaml";

fn with_slug(slug: &str) -> String {
    spec(
        "3.1.0",
        &[
            (
                "404",
                &response(&naming(slug)).replace("description: x", "description: 🎉"),
            ),
            ("409", &response(ENVELOPE)),
        ],
        "",
    )
}

#[test]
fn diagnostics_follow_the_buffer_in_utf_16() {
    let project = Project::of_spec(&with_slug("conflict, not_found"));
    let mut editor = Editor::start(&project);
    editor.open(SPEC);
    let (line, character) = position_of(&project.read(SPEC), "conflict");
    let range = |length| json!({ "start": { "line": line, "character": character }, "end": { "line": line, "character": character + length } });
    let [diagnostic] = &editor.diagnostics(SPEC)[..] else {
        panic!()
    };
    assert_eq!(
        (&diagnostic["code"], &diagnostic["range"]),
        (&json!("status-mismatch"), &range(8))
    );
    assert_eq!(
        diagnostic["relatedInformation"][0]["location"]["uri"],
        editor.uri("errors.yaml")
    );
    editor.change(SPEC, json!({ "range": range(10), "text": "" }));
    assert!(editor.codes(SPEC).is_empty());
    editor.quit();
}

#[test]
fn an_edit_to_a_fragment_or_the_catalog_updates_the_spec() {
    let project = Project::copy_of(&fixture("nested-by-status/clean"));
    let (mut editor, fragment) = (Editor::start(&project), "responses/conflict.yaml");
    editor.open(fragment);
    editor.type_in(
        fragment,
        &project
            .read(fragment)
            .replace("  - stale_resource\n", "  - brand_new\n"),
    );
    assert_eq!(
        (editor.codes(fragment), editor.codes("errors.yaml")),
        (
            vec!["slug-unknown".to_owned()],
            vec!["slug-unused".to_owned()]
        )
    );
    editor.open("errors.yaml");
    editor.type_in(
        "errors.yaml",
        &project
            .read("errors.yaml")
            .replace("stale_resource", "brand_new"),
    );
    assert!(editor.codes(fragment).is_empty() && editor.codes("errors.yaml").is_empty());
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("errors.yaml") } }),
    );
    assert_eq!(editor.codes(fragment), ["slug-unknown"]);
    editor.quit();
}

#[test]
fn settings_and_the_baseline_hold() {
    let project = Project::copy_of(&fixture("nested-retryable/drifted"));
    project
        .run("check --select retry --update-baseline")
        .exits(0);
    project.write(
        ".errlint.yaml",
        "rules: { header-missing: off, status-body-mismatch: info }",
    );
    let mut editor = Editor::start(&project);
    editor.open(SPEC);
    assert_eq!(
        editor
            .diagnostics(SPEC)
            .iter()
            .map(|found| (text(&found["code"]), found["severity"].as_u64()))
            .collect::<Vec<_>>(),
        [("status-body-mismatch", Some(3))]
    );
    editor.open(".errlint.yaml");
    editor.type_in(".errlint.yaml", "rules: { nope: off }");
    assert_eq!(editor.codes(".errlint.yaml"), ["invalid-document"]);
    editor.type_in(".errlint.yaml", "");
    assert_eq!(
        (
            editor.codes(".errlint.yaml").len(),
            editor.codes(SPEC).len()
        ),
        (0, 2)
    );
    editor.quit();
}

#[test]
fn hover_definition_and_references() {
    let project = Project::of_spec(&with_slug("not_found"));
    project.replace(
        "errors.yaml",
        "status: 404",
        "status: 404, title: No such <b>thing",
    );
    let mut editor = Editor::start(&project);
    editor.open(SPEC);
    let at = position_of(&project.read(SPEC), "_found");
    assert_eq!(
        editor.ask("hover", SPEC, at)["contents"]["value"],
        "`not_found`: 404, not retryable\n\nNo such &lt;b&gt;thing"
    );
    let definition = editor.ask("definition", SPEC, at);
    assert_eq!(
        (text(&definition["uri"]), &definition["range"]["start"]),
        (
            &*editor.uri("errors.yaml"),
            &json!({ "line": 8, "character": 2 })
        )
    );
    assert_eq!(
        editor.ask("references", "errors.yaml", (8, 4))[0]["range"]["start"],
        json!({ "line": at.0, "character": at.1 - 3 })
    );
    assert_eq!(editor.ask("hover", SPEC, (0, 2)), Value::Null);
    editor.quit();
}

#[test]
fn completion_puts_the_slugs_of_the_status_first() {
    let project = Project::of_spec(&with_slug("not_found"));
    let mut editor = Editor::start(&project);
    editor.open(SPEC);
    for (key, typed, first) in [
        ("409", "x-error-slugs: [", "conflict"),
        ("'404'", "example:\n            code: ", "not_found"),
        (
            "409",
            "code:\n            enum:\n            - c",
            "conflict",
        ),
        ("409", "description: ", ""),
    ] {
        let text = format!(
            "openapi: 3.1.0\npaths:\n  /a:\n    get:\n      responses:\n        {key}:\n          {typed}"
        );
        editor.type_in(SPEC, &text);
        let items = editor.ask("completion", SPEC, position_of(&format!("{text}^"), "^"));
        assert_eq!(crate::support::text(&items[0]["label"]), first, "{typed}");
    }
    editor.quit();
}

#[test]
fn each_quick_fix_clears_its_finding() {
    let block = "openapi: 3.1.0\npaths:\n  /a:\n    get:\n      responses:\n        4XX:\n          content:\n            application/json:\n              schema:\n                required: [code, message]\n                properties: { code: {}, message: {} }\n              example:\n                code: not_found\n                message: x\n";
    for (old, new, title) in [
        ("not_found", "not_fuond", "Change to `not_found`"),
        ("not_found", "brand_new", "Add `brand_new` to the catalog"),
        ("not_found", "brand_new", "Ignore `slug-unknown` here"),
        ("[code, message]", "[code]", "Add to `required`"),
    ] {
        let project = Project::of_spec(&block.replace(old, new));
        let mut editor = Editor::start(&project);
        [SPEC, "errors.yaml"]
            .iter()
            .for_each(|name| editor.open(name));
        let actions = editor.ask("codeAction", SPEC, position_of(&project.read(SPEC), new));
        let action = actions
            .as_array()
            .unwrap()
            .iter()
            .find(|action| action["title"] == title)
            .unwrap_or_else(|| panic!("{actions:#}"));
        for name in [SPEC, "errors.yaml"] {
            for edit in action["edit"]["changes"][editor.uri(name)]
                .as_array()
                .into_iter()
                .flatten()
                .rev()
            {
                editor.change(
                    name,
                    json!({ "range": edit["range"], "text": edit["newText"] }),
                );
            }
        }
        assert_eq!(editor.codes(SPEC), [""; 0], "{title}");
        editor.quit();
    }
}

#[test]
fn half_typed_text_and_odd_requests_never_end_the_server() {
    let project = Project::of_spec(&with_slug("conflict, not_found"));
    let mut editor = Editor::start(&project);
    for name in [SPEC, "errors.yaml"] {
        let whole = project.read(name);
        editor.open(name);
        for (end, _) in whole.char_indices().step_by(7) {
            editor.type_in(name, &whole[..end]);
            ["completion", "codeAction", "references"]
                .iter()
                .for_each(|method| _ = editor.ask(method, name, (end % 11, end)));
        }
        editor.type_in(name, &whole);
    }
    assert_eq!(
        editor.request("textDocument/unknown", Value::Null)["error"]["code"],
        -32601
    );
    assert_eq!(
        editor.request("textDocument/hover", json!(7))["result"],
        Value::Null
    );
    assert_eq!(editor.codes(SPEC), ["status-mismatch"]);
    editor.quit();
}

#[test]
fn completion_in_a_shared_response_goes_by_its_users() {
    let project = Project::of_spec(&spec("3.1.0", &[("409", "{ $ref: shared.yaml }")], ""));
    project.write("shared.yaml", "description: x\nx-error-slugs: []\n");
    let mut editor = Editor::start(&project);
    editor.open("shared.yaml");
    assert_eq!(
        editor.ask("completion", "shared.yaml", (1, 16))[0]["label"],
        "conflict"
    );
    editor.quit();
}

fn with_unknown_slug() -> String {
    spec("3.1.0", &[("404", &response(&naming("gone")))], "")
}

#[test]
fn files_that_change_on_the_disk_are_watched() {
    let project = Project::new(&[("openapi.yaml", &with_unknown_slug())]);
    let mut editor = Editor::start(&project);
    editor.open("openapi.yaml");
    assert_eq!(editor.codes("openapi.yaml"), [""; 0]);
    assert_eq!(
        editor.asked[0].params["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );

    let knows_it = CATALOG.replace("not_found", "gone");
    for (catalog, codes) in [
        (Some(CATALOG), &["slug-unknown"][..]),
        (Some(&knows_it), &[]),
        (Some(CATALOG), &["slug-unknown"]),
        (None, &[]),
    ] {
        match catalog {
            Some(text) => project.write("errors.yaml", text),
            None => std::fs::remove_file(project.path.join("errors.yaml")).unwrap(),
        }
        editor.saw_change("errors.yaml");
        assert_eq!(editor.codes("openapi.yaml"), codes, "{catalog:?}");
    }
    editor.quit();
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let text = with_unknown_slug().replace("paths:", "# one\r# two\npaths:");
    let project = Project::of_spec(&text);
    let mut editor = Editor::start(&project);
    editor.open("openapi.yaml");

    let (line, character) = position_of(&text.replace('\r', "\n"), "gone");
    assert_eq!(
        editor.diagnostics("openapi.yaml")[0]["range"]["start"],
        json!({ "line": line, "character": character })
    );
    editor.quit();
}

#[test]
fn no_message_ends_the_server() {
    let project = Project::of_spec("");
    let framed = |body: &[u8]| {
        [
            format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(),
            body,
        ]
        .concat()
    };
    let opening = |uri: &str, text: &str| {
        let document = json!({ "textDocument": { "uri": uri, "text": text } });
        json!({ "method": "textDocument/didOpen", "params": document }).to_string()
    };
    let uri = format!("file://{}/openapi.yaml", project.path.display());
    let input = [
        framed(br#"{ "id": 1, "method": "initialize", "params": {} }"#),
        framed(b"{ not json \xff"),
        framed(b"[]"),
        framed("[".repeat(100_000).as_bytes()),
        framed(br#"{ "id": 1e40, "method": "textDocument/hover" }"#),
        framed(br#"{ "id": null, "error": { "code": 1 } }"#),
        framed(br#"{ "method": 7 }"#),
        b"Content-Length: many\r\n\r\nContent-Length: 99999999999999\r\nno header\r\n\r\n".to_vec(),
        b"Content-Length: 2\r\n\r\n{ \"too\": \"long\" }".to_vec(),
        framed(opening(&format!("file://{}x.yaml", "/a".repeat(2000)), "").as_bytes()),
        framed(
            opening(&uri, &(with_unknown_slug() + "# HALF"))
                .replace("HALF", r"\ud83d")
                .as_bytes(),
        ),
        framed(br#"{ "id": "last", "method": "shutdown" }"#),
        framed(br#"{ "method": "exit" }"#),
    ];

    let ran = Ran::of(&mut errlint(&project.path, "lsp"), &input.concat());
    ran.exits(0)
        .says(r#""code":-32700"#)
        .says(r#""code":-32600"#)
        .says("slug-unknown")
        .says(r#""id":"last""#);
}

#[test]
fn a_folder_that_is_renamed_is_noticed() {
    let project = Project::of_spec(&spec(
        "3.1.0",
        &[("4XX", "{ $ref: parts/failed.yaml }")],
        "",
    ));
    project.write("parts/failed.yaml", response(ENVELOPE));
    let mut editor = Editor::start(&project);
    editor.open("openapi.yaml");
    assert_eq!(editor.codes("openapi.yaml"), [""; 0]);

    for (from, to, codes) in [
        ("parts", "moved", &["unresolved-ref"][..]),
        ("moved", "parts", &[]),
    ] {
        std::fs::rename(project.path.join(from), project.path.join(to)).unwrap();
        editor.saw_change(from);
        editor.saw_change(to);
        assert_eq!(editor.codes("openapi.yaml"), codes);
    }
    editor.quit();
}

#[test]
fn no_quick_fix_changes_another_specs_request() {
    let shared = response("{ $ref: fault.yaml }");
    let project = Project::of_spec(&spec("3.1.0", &[("404", &shared)], ""));
    project.write("fault.yaml", ENVELOPE.replace("code, message", "code"));
    let offers_fix = || {
        let mut editor = Editor::start(&project);
        editor.open("fault.yaml");
        let actions = editor.ask("codeAction", "fault.yaml", (0, 17)).to_string();
        editor.quit();
        actions.contains("Add to `required`\",")
    };
    assert!(offers_fix());

    project.write(
        "inbox.yaml",
        format!("openapi: 3.1.0\npaths: {{ /b: {{ post: {{ requestBody: {shared} }} }} }}"),
    );
    assert!(!offers_fix());
}
