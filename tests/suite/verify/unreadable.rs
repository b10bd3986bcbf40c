//! Files that are no recordings.

use super::{SECRET, project};
use crate::support::*;

#[test]
fn what_is_no_recording_exits_2_and_is_not_quoted() {
    let cut_off = format!(r#"{{"log": {{"entries": ["{SECRET}"#);

    for (name, text) in [
        ("blank.txt", ""),
        ("notes.txt", SECRET),
        ("cut.har", &cut_off),
    ] {
        project()
            .with(name, text)
            .run(&format!("verify {name}"))
            .exits(2)
            .stderr_has(name)
            .stdout_lacks(SECRET)
            .stderr_lacks(SECRET);
    }
}

#[test]
fn the_log_of_verbose_curl_is_one_finding_that_says_so() {
    let log = format!(
        "*   Trying 127.0.0.1:80...\n> GET / HTTP/1.1\n> Authorization: {SECRET}\n< HTTP/1.1 404 Not Found\n\
         < content-length: 2\n< \n{{ [2 bytes data]\n{{}}"
    );

    let report = project().with("out.txt", log).report("verify out.txt");

    assert_contains(&report.only().message, "the output of `curl -v`");
    assert_lacks(&report.json.to_string(), SECRET);
}

#[test]
fn a_file_without_one_readable_record_is_one_finding() {
    for (text, cause) in [
        (
            "{ \"level\": \"info\" }\n".repeat(200),
            "at line 1, it has no `status`",
        ),
        (
            "[{ \"name\": \"a\" },\n{ \"name\": \"b\" }]".to_owned(),
            "it has no `status`",
        ),
        ("\n{ a\n{ b\n".to_owned(), "at line 2, it is not valid JSON"),
        (
            format!("interactions:\n- request: [{SECRET}"),
            "it is not valid YAML at line",
        ),
    ] {
        let project = project();
        project.write_bytes("log", text);

        let report = project.report("verify log");

        assert_contains(&report.only().message, cause);
        assert_lacks(&report.json.to_string(), SECRET);
    }
}
