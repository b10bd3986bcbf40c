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
