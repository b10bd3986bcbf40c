//! VCR cassettes, and newman's report.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use super::{SECRET, body, project};
use crate::support::*;

/// Each recording has `not_found` with the status 400, and the secret wherever one could be.
#[track_caller]
fn assert_finds_the_wrong_status(name: &str, recording: impl AsRef<[u8]>) {
    let project = project();
    project.write_bytes(name, recording);

    let report = project.report(&format!("verify {name} --host api.example.com"));

    assert_eq!(report.uses(), ["status-mismatch GET /pets/7 400"]);
    assert_eq!(report.summary.unchecked, Some(0));
    for format in FORMATS {
        project
            .run(&format!("verify {name} --format {format}"))
            .stdout_lacks(SECRET)
            .stderr_lacks(SECRET);
    }
}

fn cassette(key: &str, response: &str) -> String {
    let request = format!(
        "
        {key}:
        - request:
            method: get
            uri: https://me:{SECRET}@api.example.com/pets/7?key={SECRET}
            headers: {{ Authorization: [{SECRET}] }}
            body: {SECRET}
          response:
            headers: {{ Content-Type: [application/json], Set-Cookie: [{SECRET}] }}
        "
    );
    block(request) + &indented(4, response)
}

#[test]
fn a_cassette_is_read_as_each_recorder_writes_it() {
    let text = body("not_found").to_string();
    let encoded = BASE64_STANDARD.encode(&text);
    let status = "status: { code: '400', message: Bad Request }";
    for (key, response) in [
        (
            "interactions",
            format!("{status}\nbody: {{ string: '{text}' }}"),
        ),
        (
            "interactions",
            format!("status_code: 400\ncontent: '{text}'"),
        ),
        (
            "interactions",
            format!("status: 400 Bad Request\ncode: 400\nbody: '{text}'"),
        ),
        (
            "http_interactions",
            format!("{status}\nbody: {{ base64_string: '{encoded}' }}"),
        ),
    ] {
        let as_yaml = cassette(key, &response);
        assert_finds_the_wrong_status("cassette.yaml", &as_yaml);
        assert_finds_the_wrong_status("cassette", &as_yaml);
        assert_finds_the_wrong_status("cassette.json", format!("{:#}", yaml(&as_yaml)));
        assert_finds_the_wrong_status("one-line.json", yaml(&as_yaml).to_string());
    }
}

#[test]
fn a_compressed_body_is_unpacked() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    write!(encoder, "{}", body("not_found")).unwrap();
    let encoded = BASE64_STANDARD.encode(encoder.finish().unwrap());
    let (start, rest) = encoded.split_at(20);
    let response =
        format!("status: {{ code: 400 }}\nbody:\n  string: !!binary |\n    {start}\n    {rest}");

    assert_finds_the_wrong_status("cassette.yaml", cassette("interactions", &response));
}

#[test]
fn a_request_that_got_no_answer_is_skipped() {
    let newman = json!({ "run": { "executions": [{ "requestError": {} }] } });
    let project = project()
        .with(
            "cassette.yaml",
            "http_interactions: [{ request: {}, response: null }]",
        )
        .with("newman.json", newman);

    let report = project.report("verify cassette.yaml newman.json");

    report.assert_clean();
    assert_eq!(report.summary.skipped, Some(2));
}

fn newman_report() -> Value {
    let url = json!({
        "host": ["api", "example", "com"],
        "port": "8443",
        "path": ["pets", "7"],
        "query": [{ "key": "key", "value": SECRET }],
    });
    let execution = json!({
        "request": { "method": "GET", "url": url },
        "response": {
            "status": "Bad Request",
            "code": 400,
            "header": [{ "key": "Content-Type", "value": "application/json" }],
            "stream": { "type": "Buffer", "data": body("not_found").to_string().as_bytes() },
        },
    });
    json!({ "environment": { "values": [SECRET] }, "run": { "executions": [execution] } })
}

#[test]
fn the_report_of_newman_is_read() {
    assert_finds_the_wrong_status("newman.json", format!("{:#}", newman_report()));
}

#[test]
fn a_draft_takes_its_statuses_from_them_and_no_message() {
    let response = format!(
        "status: {{ code: 400 }}\nbody: {{ string: '{}' }}",
        body("not_found")
    );
    let project = Project::new()
        .with("cassette.yaml", cassette("interactions", &response))
        .with("newman.json", format!("{:#}", newman_report()));

    for name in ["cassette.yaml", "newman.json"] {
        let catalog = draft(&project, &format!("--from {name}"));

        assert_eq!(slugs_and_statuses(&catalog), ["not_found 400"]);
        assert_lacks(&catalog.to_string(), SECRET);
    }
}
