//! `verify`.

mod baseline;
mod cassettes;
mod curl;
mod har;
mod spec;
mod unreadable;

use serde_json::{Value, json};

use crate::support::*;

const SECRET: &str = "hunter2";

const PETS_CATALOG: &str = r"
    errlint: 1
    envelope:
      slug: code
      status: status
      retryable: retry
      fields:
        code: string
        message: string
    statuses:
      4XX: { retryable: false }
      418: { emitted: false }
      429: { retryable: true, headers: [Retry-After] }
    errors:
      not_found: { status: 404 }
      stale:
        status: 409
        fields: { etag: string }
        only: [PUT /pets/*]
      locked: { status: 423, only: [lockPet] }
      slow: { status: 429 }
";

fn project() -> Project {
    Project::new().with("errors.yaml", PETS_CATALOG)
}

/// A line of JSON Lines, with the secret in its URL and in a cookie.
fn record(request: &str, status: u16, body: impl Into<Value>) -> Value {
    let (method, path) = request.split_once(' ').unwrap();
    json!({
        "method": method,
        "url": format!("https://user:{SECRET}@api.example.com{path}?token={SECRET}"),
        "status": status,
        "headers": { "Content-Type": "application/json", "Set-Cookie": SECRET },
        "body": body.into(),
    })
}

fn body(slug: &str) -> Value {
    json!({ "code": slug, "message": SECRET })
}

fn body_with(slug: &str, field: &str, value: impl Into<Value>) -> Value {
    let mut body = body(slug);
    body[field] = value.into();
    body
}

/// A response for each fault, with the rule that finds it.
fn faulty_records() -> Vec<(&'static str, Value)> {
    let not_found = |body: Value| record("GET /pets", 404, body);
    let mut page = record("GET /pets", 502, format!("<html>{SECRET}"));
    page["headers"]["Content-Type"] = json!("text/html");
    vec![
        ("envelope-media-type", page),
        (
            "example-mismatch",
            not_found(body_with("not_found", "message", [SECRET])),
        ),
        ("example-mismatch", not_found(format!("{{ {SECRET}").into())),
        (
            "example-mismatch",
            record("PUT /v1/pets/7", 409, body("stale")),
        ),
        ("error-no-body", not_found(json!(""))),
        (
            "slug-unknown",
            not_found(body("missing").to_string().into()),
        ),
        (
            "status-mismatch",
            record("GET /pets", 400, body("not_found")),
        ),
        (
            "status-body-mismatch",
            not_found(body_with("not_found", "status", 400)),
        ),
        (
            "retryable-mismatch",
            not_found(body_with("not_found", "retry", json!(true))),
        ),
        ("header-missing", record("GET /pets", 429, body("slow"))),
        (
            "slug-out-of-scope",
            record("GET /pets/7", 409, body_with("stale", "etag", SECRET)),
        ),
        (
            "status-not-emitted",
            record("GET /pets", 418, body("teapot")),
        ),
    ]
}

/// The faulty records, a line that was cut off, and two sound records.
fn with_a_faulty_log() -> Project {
    let mut lines: Vec<String> = faulty_records()
        .iter()
        .map(|(_, record)| record.to_string())
        .collect();
    lines.push(format!(r#"{{ "cut": "{SECRET}"#));
    lines.push(record("GET /pets", 200, SECRET).to_string());
    lines.push(record("HEAD /pets", 404, "").to_string());
    project().with("log.jsonl", lines.join("\n"))
}

#[test]
fn each_fault_has_the_rule_that_it_has_in_a_spec() {
    let rules = faulty_records().into_iter().map(|(rule, _)| rule);
    let expected: Vec<String> = rules
        .chain(["invalid-document"])
        .zip(1..)
        .map(|(rule, line)| format!("{rule} log.jsonl:{line}"))
        .collect();

    let report = with_a_faulty_log().report("verify log.jsonl");

    assert_eq!(report.places(), expected);
    assert_valid(&published_schema("report"), &report.json);
}

#[test]
fn no_report_shows_a_secret() {
    let project = with_a_faulty_log();

    for format in FORMATS {
        project
            .run(&format!("verify log.jsonl --format {format}"))
            .exits(2)
            .stdout_has("slug-out-of-scope")
            .stdout_lacks(SECRET)
            .stderr_lacks(SECRET);
    }
}

#[test]
fn a_thousand_of_one_fault_are_one_finding() {
    let mut log = String::new();
    for id in 0..1000 {
        let body = body_with("not_found", "message", format!("No pet {id}"));
        log += &format!("{}\n", record(&format!("GET /pets/{id}"), 400, body));
    }

    let ran = project().errlint("verify - --format json").stdin(log).run();

    let report = ran.exits(1).report();
    assert_eq!(report.places(), ["status-mismatch <stdin>:1"]);
    assert_eq!(report.only().count, Some(1000));
    assert_eq!(report.summary.seen.unwrap(), ["not_found"]);
    assert_eq!(
        report.summary.never_seen.unwrap(),
        ["stale", "locked", "slow"]
    );
}

#[test]
fn without_the_request_a_body_must_still_fit_some_envelope() {
    let operations = r"
        operations:
          - match: [/oauth/**]
            envelope: oauth2
    ";
    let verify = |body: &str| {
        Project::new()
            .with("errors.yaml", joined(PETS_CATALOG, operations))
            .with("out.txt", format!("HTTP/2 400\n\n{body}"))
            .report("verify out.txt")
    };

    let fits_oauth = verify(r#"{ "error": "invalid_grant" }"#);
    fits_oauth.assert_clean();
    assert_eq!(fits_oauth.summary.unchecked, Some(1));

    let fits_none = verify("{}");
    assert_eq!(fits_none.rules(), ["example-mismatch"]);
    assert_eq!(fits_none.summary.unchecked, Some(0));
}

#[test]
fn one_wrong_body_is_one_finding_under_every_status() {
    let verify = |statuses: &[u16]| {
        let mut log = String::new();
        for &status in statuses {
            log += &format!(
                "{}\n",
                record("GET /pets", status, json!({ "detail": "No." }))
            );
            log += &format!("{}\n", record("GET /pets", status, ""));
        }
        project().with("log.jsonl", log).report("verify log.jsonl")
    };

    let report = verify(&[500, 400, 404, 400]);

    assert_eq!(report.rules(), ["example-mismatch", "error-no-body"]);
    let finding = report.only_of("example-mismatch");
    assert_contains(
        &finding.message,
        "the body of a 400, 404 or 500 response lacks",
    );
    assert_eq!(finding.count, Some(4));
    let alone = verify(&[400]);
    assert_eq!(
        finding.fingerprint,
        alone.only_of("example-mismatch").fingerprint
    );
}

#[test]
fn a_sentence_in_the_slug_field_is_not_shown() {
    let mut log = String::new();
    for code in [
        format!("Bad token {SECRET}"),
        format!("No key for \"{SECRET}\""),
        "Not Found".to_owned(),
    ] {
        log += &format!("{}\n", record("GET /pets", 404, body(&code)));
    }
    let project = project().with("log.jsonl", log);

    let report = project.report("verify log.jsonl");

    assert_eq!(
        report.slugs_of("slug-unknown"),
        ["(free text)", "Not Found"]
    );
    assert_lacks(&report.json.to_string(), SECRET);
    project.run("verify log.jsonl --update-baseline").exits(0);
    assert_lacks(&project.read(".errlint-baseline.json"), SECRET);
}
