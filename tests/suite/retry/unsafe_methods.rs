//! `retry-unsafe`: a retry that may do the work twice.

use super::{catalog, check_for, plain_catalog};
use crate::support::*;

const RULE: &str = "retry-unsafe";

#[track_caller]
fn check(spec: &Spec) -> Report {
    check_for(RULE, &plain_catalog(), spec)
}

fn may_be_busy(operation: &str) -> Spec {
    Spec::of(operation).response("503", Response::naming("busy"))
}

fn post_that_takes(name: &str, place: &str) -> Spec {
    let parameters = format!(
        r"
        parameters:
          - name: {name}
            in: {place}
        "
    );
    may_be_busy("POST /pets").beside_responses(parameters)
}

#[test]
fn it_is_off_unless_selected() {
    let project = Project::of(plain_catalog(), may_be_busy("POST /pets"));

    project.check().assert_clean();
    let selected = project.report("check openapi.yaml --select retry-unsafe");
    assert_eq!(selected.lines(), ["retry-unsafe openapi.yaml | post:"]);
}

#[test]
fn only_post_and_patch_are_unsafe() {
    for method in ["POST", "PATCH"] {
        let report = check(&may_be_busy(&format!("{method} /pets")));
        assert_eq!(report.uses(), [format!("{RULE} {method} /pets 503")]);
    }
    for method in ["GET", "PUT", "DELETE"] {
        check(&may_be_busy(&format!("{method} /pets"))).assert_clean();
    }
}

#[test]
fn a_parameter_about_idempotency_a_request_id_or_a_client_token_is_a_key() {
    for (name, place) in [
        ("Idempotency-Key", "header"),
        ("x-idempotent-id", "header"),
        ("X-Request-ID", "header"),
        ("request_id", "query"),
        ("ClientToken", "query"),
        ("X-Client-Token", "header"),
    ] {
        assert_eq!(check(&post_that_takes(name, place)).rules(), NONE, "{name}");
    }
}

#[test]
fn no_other_parameter_is_a_key() {
    for name in ["X-Trace-Id", "X-Api-Key", "Client-Id", "Request-Timeout"] {
        let report = check(&post_that_takes(name, "header"));
        assert_eq!(report.rules(), [RULE], "{name}");
    }
}

#[test]
fn a_key_may_be_on_the_path_and_behind_a_reference() {
    let spec = r"
        openapi: 3.1.0
        paths:
          /pets:
            parameters:
              - $ref: '#/components/parameters/Key'
            post:
              responses:
                503: { $ref: busy.yaml }
          /toys:
            post: # planted: retry-unsafe
              responses:
                503: { $ref: busy.yaml }
        components:
          parameters:
            Key: { name: Idempotency-Key, in: header }
    ";
    let project = Project::of(plain_catalog(), spec).with("busy.yaml", Response::naming("busy"));

    let report = project.report("check openapi.yaml --select input,retry-unsafe");

    assert_eq!(report.places(), project.planted());
}

#[test]
fn the_response_must_be_both_a_5xx_and_retryable() {
    let keys = r"
        statuses:
          429: { retryable: true }
          5XX: { retryable: true }
          501: { retryable: false }
        errors:
          slow_down: { status: 429 }
          unsupported: { status: 501 }
          gateway_slow: { status: 504 }
          export_too_slow:
            status: 504
            retryable: false
            retry_reason: It would time out again.
    ";
    for (status, response, expected) in [
        ("429", Response::naming("slow_down"), &[][..]),
        ("501", Response::naming("unsupported"), &[]),
        ("504", Response::naming("export_too_slow"), &[]),
        ("5XX", Response::naming("export_too_slow"), &[]),
        ("504", Response::naming("gateway_slow"), &[RULE]),
        (
            "504",
            Response::naming("gateway_slow, export_too_slow"),
            &[RULE],
        ),
        ("504", Response::open(), &[RULE]),
        ("5XX", Response::open(), &[RULE]),
        ("500", Response::open(), &[RULE]),
    ] {
        let spec = Spec::of("POST /pets").response(status, &response);

        let report = check_for(RULE, &catalog(keys), &spec);

        assert_eq!(report.rules(), expected, "{spec}");
    }
}

#[test]
fn an_operation_with_several_such_responses_is_one_finding() {
    let spec = may_be_busy("POST /pets").response("500", Response::open());

    let report = check(&spec);

    assert_eq!(report.rules(), [RULE]);
    assert_eq!(
        report.uses(),
        ["retry-unsafe POST /pets 500", "retry-unsafe POST /pets 503"]
    );
}
