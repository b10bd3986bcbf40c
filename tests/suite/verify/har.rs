//! HAR.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::{body, project};
use crate::support::*;

fn har_entry(host: &str, status: u16, content: Value) -> Value {
    json!({
        "request": { "method": "POST", "url": format!("https://{host}/pets") },
        "response": { "status": status, "headers": [], "content": content },
    })
}

fn with_a_har_file() -> Project {
    let in_base64 = json!({
        "mimeType": "application/json",
        "encoding": "base64",
        "text": BASE64_STANDARD.encode(body("not_found").to_string()),
    });
    let not_recorded = json!({ "mimeType": "application/json", "size": 30 });
    let for_an_operation_id = json!({ "text": body("locked").to_string() });
    let aborted = json!({ "mimeType": "x-unknown" });
    let page = json!({ "mimeType": "text/html", "text": "<html>" });
    let entries = [
        har_entry("api.example.com", 400, in_base64),
        har_entry("api.example.com", 404, not_recorded),
        har_entry("api.example.com", 423, for_an_operation_id),
        har_entry("api.example.com", 0, aborted),
        har_entry("cdn.example.com", 404, page),
    ];
    let har = json!({ "log": { "entries": entries } });
    project().with("traffic.json", format!("\u{feff}{har:#}"))
}

#[test]
fn har_is_read_as_recorders_write_it() {
    let report = with_a_har_file().report("verify traffic.json");

    assert_eq!(report.rules(), ["status-mismatch", "envelope-media-type"]);
}

#[test]
fn a_host_or_a_base_url_leaves_out_other_traffic() {
    let project = with_a_har_file();

    for filter in [
        "--host api.example.com",
        "--base-url https://api.example.com/pets",
    ] {
        let report = project.report(&format!("verify traffic.json {filter}"));

        assert_eq!(report.rules(), ["status-mismatch"], "{filter}");
        assert_eq!(report.summary.unchecked, Some(2), "{filter}");
        assert_eq!(report.summary.skipped, Some(2), "{filter}");
    }
}

#[test]
fn a_broken_entry_of_another_host_cannot_fail_the_run() {
    let entries = [
        har_entry(
            "api.example.com",
            404,
            json!({ "text": body("not_found").to_string() }),
        ),
        har_entry("ads.example.com", 999, json!({})),
        har_entry(
            "ads.example.com",
            404,
            json!({ "encoding": "base64", "text": "?" }),
        ),
    ];
    let project = project().with("session.har", json!({ "log": { "entries": entries } }));

    let report = project.report("verify session.har --host api.example.com");

    report.assert_clean();
    assert_eq!(report.summary.skipped, Some(2));
    project.run("verify session.har").exits(2);
}
