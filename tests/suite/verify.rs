//! `verify`.

use serde_json::{Value, json};

use crate::support::legacy::*;

const SECRET: &str = "hunter2";

fn project() -> Project {
    let catalog = "errlint: 1
envelope: { slug: code, status: status, retryable: retry, fields: { code: string, message: string } }
statuses: { 4XX: { retryable: false }, 418: { emitted: false }, 429: { retryable: true, headers: [Retry-After] } }
errors:
  not_found: { status: 404 }
  stale: { status: 409, fields: { etag: string }, only: [PUT /pets/*] }
  locked: { status: 423, only: [lockPet] }
  slow: { status: 429 }
";
    Project::new(&[("errors.yaml", catalog)])
}

fn record(request: &str, status: u16, body: Value) -> String {
    let (method, path) = request.split_once(' ').unwrap();
    let media_type = if body.as_str().is_some_and(|text| text.starts_with('<')) {
        "text/html"
    } else {
        "application/json"
    };
    let url = format!("https://user:{SECRET}@api.example.com{path}?token={SECRET}");
    json!({ "method": method, "url": url, "status": status, "headers": { "Content-Type": media_type, "Set-Cookie": SECRET }, "body": body }).to_string() + "\n"
}

#[test]
fn each_fault_has_the_rule_of_a_spec_and_no_report_shows_a_secret() {
    let body = |code: &str| json!({ "code": code, "message": SECRET });
    let faults = [
        (
            "envelope-media-type",
            record("GET /a", 502, json!(format!("<html>{SECRET}"))),
        ),
        (
            "example-mismatch",
            record(
                "GET /a",
                404,
                json!({ "code": "not_found", "message": [SECRET] }),
            ),
        ),
        (
            "example-mismatch",
            record("GET /a", 404, json!(format!("{{ {SECRET}"))),
        ),
        (
            "example-mismatch",
            record("PUT /v1/pets/7", 409, body("stale")),
        ),
        ("error-no-body", record("GET /a", 404, json!(""))),
        (
            "slug-unknown",
            record("GET /a", 404, json!(body("missing").to_string())),
        ),
        ("status-mismatch", record("GET /a", 400, body("not_found"))),
        (
            "status-body-mismatch",
            record(
                "GET /a",
                404,
                json!({ "code": "not_found", "message": "", "status": 400 }),
            ),
        ),
        (
            "retryable-mismatch",
            record(
                "GET /a",
                404,
                json!({ "code": "not_found", "message": "", "retry": true }),
            ),
        ),
        ("header-missing", record("GET /a", 429, body("slow"))),
        (
            "slug-out-of-scope",
            record(
                "GET /pets/7",
                409,
                json!({ "code": "stale", "message": "", "etag": SECRET }),
            ),
        ),
        ("status-not-emitted", record("GET /a", 418, body("x"))),
        ("invalid-document", format!("{{ \"cut\": \"{SECRET}\n")),
    ];
    let project = project();
    let sound = record("GET /a", 200, json!(SECRET)) + &record("HEAD /a", 404, json!(""));
    project.write(
        "log.jsonl",
        faults
            .iter()
            .map(|(_, line)| line.as_str())
            .collect::<String>()
            + &sound,
    );
    let report = project.report("verify log.jsonl");
    assert_eq!(
        report.places(),
        faults
            .iter()
            .zip(1..)
            .map(|((rule, _), line)| format!("{rule} log.jsonl:{line}"))
            .collect::<Vec<_>>()
    );
    assert_valid(&schema("report"), &report.0);
    for format in [
        "human", "concise", "json", "sarif", "github", "gitlab", "junit", "markdown",
    ] {
        let ran = project
            .run(&format!("verify log.jsonl --format {format}"))
            .exits(2);
        assert!(
            !ran.stdout.contains(SECRET) && !ran.stderr.contains(SECRET),
            "{format}"
        );
    }
}

#[test]
fn a_thousand_of_one_fault_are_one_finding() {
    let log: String = (0..1000)
        .map(|id| {
            record(
                &format!("GET /pets/{id}"),
                400,
                json!({ "code": "not_found", "message": id.to_string() }),
            )
        })
        .collect();
    let project = project();
    let report = Ran::of(
        &mut errlint(&project.path, "verify - --format json"),
        log.as_bytes(),
    )
    .exits(1)
    .report();
    assert_eq!(
        (report.places(), &report.findings()[0]["count"]),
        (vec!["status-mismatch <stdin>:1".to_owned()], &json!(1000))
    );
    assert_eq!(
        (
            &report.0["summary"]["seen"],
            &report.0["summary"]["never_seen"]
        ),
        (&json!(["not_found"]), &json!(["stale", "locked", "slow"]))
    );
}

#[test]
fn har_as_recorders_write_it() {
    let entry = |url: &str, status: i32, content: Value| json!({ "request": { "method": "POST", "url": url }, "response": { "status": status, "headers": [], "content": content } });
    let encoded = base64::Engine::encode(
        &base64::engine::general_purpose::STANDARD,
        r#"{"code":"not_found","message":""}"#,
    );
    let entries = [
        entry(
            "https://api.example.com/a",
            400,
            json!({ "mimeType": "application/json", "encoding": "base64", "text": encoded }),
        ),
        entry(
            "https://api.example.com/a",
            404,
            json!({ "mimeType": "application/json", "size": 30 }),
        ),
        entry(
            "https://api.example.com/a",
            423,
            json!({ "text": r#"{"code":"locked","message":""}"# }),
        ),
        entry(
            "https://api.example.com/a",
            0,
            json!({ "mimeType": "x-unknown" }),
        ),
        entry(
            "https://cdn.example.com/a",
            404,
            json!({ "mimeType": "text/html", "text": "<html>" }),
        ),
    ];
    let project = project();
    project.write(
        "session.json",
        format!("\u{feff}{:#}", json!({ "log": { "entries": entries } })),
    );
    for filter in [
        "--host api.example.com",
        "--base-url https://api.example.com/a",
    ] {
        let report = project.report(&format!("verify session.json {filter}"));
        assert_eq!(
            (
                report.rules(),
                report.count("unchecked"),
                report.count("skipped")
            ),
            (vec!["status-mismatch"], 2, 2)
        );
    }
    assert_eq!(
        project.report("verify session.json").rules(),
        ["status-mismatch", "envelope-media-type"]
    );
}

#[test]
fn curl_with_interim_responses_and_redirects() {
    let output = "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 307 Temporary Redirect\r\nContent-Length: 9\r\n\r\nHTTP/2 409 \r\ncontent-type: application/json\r\n\r\n{\"code\":\"stale\",\"message\":\"HTTP/1.1 500 Oops\",\"etag\":\"a\"}HTTP/2 429\nretry-after: 1\n\n{\"code\":\"slow\"}";
    let project = project();
    project.write("out.txt", output);
    assert_eq!(
        project.report("verify out.txt").places(),
        ["example-mismatch out.txt:9"]
    );
    assert_eq!(
        project
            .report("verify out.txt --request GET\u{a0}/a")
            .rules(),
        ["slug-out-of-scope", "example-mismatch"]
    );
}

#[test]
fn what_is_no_recording_exits_2_and_is_not_quoted() {
    let project = project();
    for (name, content) in [
        ("empty", String::new()),
        ("notes", SECRET.to_owned()),
        ("cut.har", format!("{{\"log\": {{\"entries\": [\"{SECRET}")),
    ] {
        project.write(name, content);
        assert!(
            !project
                .run(&format!("verify {name}"))
                .exits(2)
                .says(name)
                .stdout
                .contains(SECRET)
        );
    }
}

#[test]
fn without_the_request_a_body_must_still_fit_some_envelope() {
    let project = project();
    project.write(
        "errors.yaml",
        project.read("errors.yaml") + "operations: [{ match: [/oauth/**], envelope: oauth2 }]\n",
    );
    for (body, rules, unchecked) in [
        (r#"{"error":"invalid_grant"}"#, vec![], 1),
        ("{}", vec!["example-mismatch"], 0),
    ] {
        project.write("out.txt", format!("HTTP/2 400\n\n{body}"));
        let report = project.report("verify out.txt");
        assert_eq!(
            (report.rules(), report.count("unchecked")),
            (rules, unchecked)
        );
    }
}
