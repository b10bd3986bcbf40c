//! `retry-wait-on-terminal`: a wait where nothing is retryable.

use super::{catalog, check_catalog, check_for, error_with, plain_catalog, verify};
use crate::support::*;

const RULE: &str = "retry-wait-on-terminal";

#[track_caller]
fn check(status: &str, response: &Response) -> Report {
    check_for(RULE, &plain_catalog(), &Spec::returning(status, response))
}

fn waiting(slug: &str, schema: &str) -> Response {
    Response::of(error_with(slug, &under("wait", schema)))
}

#[test]
fn a_retry_after_header_in_any_case_is_a_warning_at_the_header() {
    for name in ["Retry-After", "retry-after"] {
        let report = check("404", &Response::naming("not_found").header(name));

        assert_eq!(report.lines(), [format!("{RULE} openapi.yaml | {name}:")]);
        assert_eq!(report.only().severity, "warning");
    }
}

#[test]
fn another_header_is_no_wait() {
    check(
        "404",
        &Response::naming("not_found").header("X-Retry-Count"),
    )
    .assert_clean();
}

#[test]
fn a_retryable_error_may_have_any_wait() {
    check("503", &waiting("busy", "const: 30").header("Retry-After")).assert_clean();
}

#[test]
fn one_retryable_error_of_several_is_enough_for_the_header() {
    for (response, expected) in [
        (Response::naming("not_found"), &[RULE][..]),
        (Response::naming("not_found, busy"), &[]),
        (Response::open(), &[]),
    ] {
        let report = check("default", &response.clone().header("Retry-After"));
        assert_eq!(report.rules(), expected, "{response}");
    }
}

#[test]
fn a_status_with_no_one_answer_may_have_the_header() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          409: { retryable: varies }
    ";
    let response = Response::open().header("Retry-After");
    let spec = Spec::returning("404", &response)
        .response("409", &response)
        .response("4XX", &response)
        .response("500", &response);

    let report = check_for(RULE, &catalog(keys), &spec);

    // The operation's own 409 takes that status out of its 4XX.
    assert_eq!(
        report.uses(),
        [
            "retry-wait-on-terminal GET /pets 404",
            "retry-wait-on-terminal GET /pets 4XX",
        ]
    );
}

#[test]
fn a_value_above_zero_is_a_wait() {
    for schema in [
        "const: 30",
        "const: 0.5",
        "const: '30'",
        "const: 30s",
        "enum: [30, 60]",
        "example: 30",
    ] {
        let report = check("404", &waiting("not_found", schema));

        assert_eq!(report.lines(), [format!("{RULE} openapi.yaml | {schema}")]);
    }
}

#[test]
fn zero_null_and_a_mere_type_are_no_wait() {
    for schema in [
        "const: 0",
        "const: 0.0",
        "const: '0'",
        "const: null",
        "example: 0",
        "enum: [0, 30]",
        "type: integer",
    ] {
        let report = check("404", &waiting("not_found", schema));

        assert_eq!(report.rules(), NONE, "{schema}");
    }
}

#[test]
fn a_wait_in_an_example_is_checked_against_the_error_beside_it() {
    let examples = r"
        examples:
          overloaded:
            value:
              code: busy
              message: Try later
              wait: 30
          missing:
            value:
              code: not_found
              message: No such pet
              wait: 30 # planted: retry-wait-on-terminal
    ";
    let spec = Spec::returning("default", Response::open().beside_schema(examples));
    let project = Project::of(plain_catalog(), spec);

    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn a_catalog_may_not_give_a_wait_to_an_error_that_is_not_retryable() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          5XX: { retryable: true }
        errors:
          with_backoff:
            status: 404
            retry:
              backoff: exponential # planted: retry-wait-on-terminal
          with_header:
            status: 404
            headers: [Retry-After] # planted: retry-wait-on-terminal
          with_no_wait:
            status: 401
            retry: { after_reauthentication: true }
          retryable:
            status: 503
            retry: { backoff: retry-after }
            headers: [Retry-After]
    ";
    let project = Project::new().with("errors.yaml", catalog(keys));

    assert_eq!(
        project.report("check errors.yaml").places(),
        project.planted()
    );
}

#[test]
fn a_catalog_may_give_a_wait_to_statuses_only_if_something_under_them_is_retryable() {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          404:
            headers: [Retry-After] # planted: retry-wait-on-terminal
          410-415:
            retry:
              backoff: exponential # planted: retry-wait-on-terminal
          409:
            retry: { backoff: exponential }
          420-429:
            retry: { backoff: retry-after }
          429: { retryable: true }
        errors:
          in_progress:
            status: 409
            retryable: true
            retry_reason: The first request will finish.
    ";
    let project = Project::new().with("errors.yaml", catalog(keys));

    assert_eq!(
        project.report("check errors.yaml").places(),
        project.planted()
    );
}

#[test]
fn an_error_that_is_not_retryable_inherits_no_backoff() {
    let keys = r"
        statuses:
          5XX:
            retryable: true
            retry: { backoff: exponential }
        errors:
          too_slow:
            status: 504
            retryable: false
            retry_reason: It would time out again.
    ";
    check_catalog(&catalog(keys)).assert_clean();
}

#[test]
fn a_header_that_the_catalog_asks_for_is_reported_only_in_the_catalog() {
    let keys = r"
        statuses:
          404:
            retryable: false
            headers: [Retry-After] # planted: retry-wait-on-terminal
    ";
    let spec = Spec::returning("404", Response::open().header("Retry-After"));
    let project = Project::of(catalog(keys), spec);

    assert_eq!(project.report("check").places(), project.planted());
}

#[test]
fn a_recorded_wait_is_checked_too() {
    for (status, slug, header, wait, expected) in [
        (404, "not_found", "retry-after", "null", &[RULE][..]),
        (404, "not_found", "age", "30", &[RULE]),
        (404, "not_found", "age", "0", &[]),
        (503, "busy", "retry-after", "30", &[]),
    ] {
        let response = format!(
            r#"
            HTTP/2 {status}
            content-type: application/json
            {header}: 30

            {{ "code": "{slug}", "message": "Sorry", "wait": {wait} }}
            "#
        );

        assert_eq!(verify(&response).rules(), expected, "{response}");
    }
}
