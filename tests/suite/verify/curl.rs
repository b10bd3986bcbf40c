//! The output of curl and HTTPie.

use super::project;
use crate::support::*;

#[test]
fn curl_output_may_have_interim_responses_and_redirects() {
    let with_windows_line_ends = r#"
        HTTP/1.1 100 Continue

        HTTP/1.1 307 Temporary Redirect
        Content-Length: 9

        HTTP/2 409
        content-type: application/json

        {"code":"stale","message":"HTTP/1.1 500 Oops","etag":"a"}"#
        .edited("409", "409 ")
        .edited("\n", "\r\n");
    // curl ends a body with no line break, so this starts on its line.
    let next_response = r#"
        HTTP/2 429
        retry-after: 1

        {"code":"slow"}"#;
    let project = project().with("out.txt", with_windows_line_ends + &block(next_response));

    assert_eq!(
        project.report("verify out.txt").places(),
        ["example-mismatch out.txt:9"]
    );
    assert_eq!(
        project
            .report("verify out.txt --request 'GET /pets'")
            .rules(),
        ["slug-out-of-scope", "example-mismatch"]
    );
}

#[test]
fn httpie_gives_each_response_its_request() {
    let output = r#"
        PUT /pets/7?token=hunter2 HTTP/1.1
        Host: api.example.com
        Authorization: hunter2

        {"name": "Rex"}

        HTTP/1.1 409 Conflict
        content-length: 41

        {
            "code": "stale",
            "message": "",
            "etag": "a"
        }GET /pets/7 HTTP/1.1
        Host: api.example.com

        HTTP/1.1 409 Conflict

        {"code":"stale","message":"","etag":"a"}
    "#;
    let project = project().with("out.txt", output);

    let report = project.report("verify out.txt --host api.example.com");

    assert_eq!(report.uses(), ["slug-out-of-scope GET /pets/7 409"]);
    assert_lacks(&report.json.to_string(), "hunter2");
}
