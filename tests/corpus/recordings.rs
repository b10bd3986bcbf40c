//! What real tools recorded of the APIs whose specs real frameworks generated.

use crate::shared;
use crate::support::*;

const WRONG_BODY: &str = "example-mismatch";

struct Recording {
    /// It starts with the name of its spec.
    file: &'static str,
    responses: usize,
    /// How many of them match an operation.
    matched: usize,
    rules: &'static [&'static str],
}

const fn recording(
    file: &'static str,
    [responses, matched]: [usize; 2],
    rules: &'static [&'static str],
) -> Recording {
    Recording {
        file,
        responses,
        matched,
        rules,
    }
}

/// The wrong bodies are the frameworks' own, for which these catalogs have no `other_envelope`.
#[rustfmt::skip]
const READABLE: [Recording; 12] = [
    recording("drf.curl.txt", [6, 0], &["envelope-media-type"]),
    recording("drf.schemathesis.har", [70, 64], &[]),
    recording("fastapi-enum.drifted.testclient.jsonl", [3, 3], &["status-mismatch", "response-undeclared"]),
    recording("fastapi-literal.curl.txt", [6, 0], &[WRONG_BODY]),
    recording("fastapi-literal.httpie-verbose.txt", [1, 1], &[]),
    recording("fastapi-literal.httpie.txt", [1, 0], &[]),
    recording("fastapi-literal.schemathesis-vcr.yaml", [15, 15], &[WRONG_BODY]),
    recording("fastapi-literal.schemathesis.har", [15, 15], &[WRONG_BODY]),
    recording("fastapi-literal.vcrpy.json", [4, 4], &[WRONG_BODY]),
    recording("fastapi-literal.vcrpy.yaml", [4, 4], &[WRONG_BODY]),
    recording("nestjs.curl.txt", [3, 0], &[WRONG_BODY]),
    recording("nestjs.newman.json", [4, 4], &[WRONG_BODY, "response-undeclared"]),
];

fn verify(file: &str) -> Report {
    let (api, _) = file.split_once('.').unwrap();
    let extension = if api == "drf" { "yaml" } else { "json" };
    report_in(
        &shared("generated"),
        &format!(
            "verify recordings/{file} --catalog specs/{api}.errors.yaml --spec specs/{api}.{extension}"
        ),
    )
}

#[test]
#[ignore = "needs the corpus"]
fn every_recording_is_read_in_full() {
    for recording in READABLE {
        let report = verify(recording.file);

        assert_eq!(report.rules(), recording.rules, "{report}");
        assert_eq!(
            report.json["summary"]["responses"], recording.responses,
            "{report}"
        );
        assert_eq!(
            report.json["summary"]["matched"], recording.matched,
            "{report}"
        );
        assert_eq!(report.summary.unchecked, Some(0), "{report}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_log_of_verbose_curl_is_refused_in_one_line() {
    assert_contains(
        &verify("fastapi-literal.curl-v.txt").only().message,
        "`curl -v`",
    );
}
