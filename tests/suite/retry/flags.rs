//! `retryable-mismatch`: where a spec or a recording has a retry flag, and how it is read.

use super::{check_for, error_with, plain_catalog, verify};
use crate::support::*;

const RULE: &str = "retryable-mismatch";

#[track_caller]
fn check(spec: &Spec) -> Report {
    check_for(RULE, &plain_catalog(), spec)
}

/// Each way in which a response with this slug can state a flag.
fn responses_flagged(slug: &str, flag: &str) -> Vec<Response> {
    let in_schema = |keyword: String| Response::of(error_with(slug, &under("retry", keyword)));
    let body = format!(
        r"
        code: {slug}
        message: Sorry
        retry: {flag}
        "
    );
    let named_example = under("examples", under("usual", under("value", &body)));
    vec![
        in_schema(format!("const: {flag}")),
        in_schema(format!("enum: [{flag}]")),
        in_schema(format!("example: {flag}")),
        in_schema(format!("examples: [{flag}]")),
        Response::open().example(&body),
        Response::open().beside_schema(named_example),
        Response::naming(slug).with(format!("x-retryable: {flag}")),
    ]
}

#[test]
fn a_wrong_flag_is_found_in_a_const_an_enum_an_example_and_x_retryable() {
    for (status, slug, wrong) in [("404", "not_found", "true"), ("503", "busy", "false")] {
        for response in responses_flagged(slug, wrong) {
            let report = check(&Spec::returning(status, &response));

            assert_eq!(report.rules(), [RULE], "{response}");
            assert_eq!(report.only().slug(), slug, "{response}");
            assert_contains(&report.only().location.text, wrong);
        }
    }
}

#[test]
fn a_right_flag_passes_wherever_it_is() {
    for (status, slug, right) in [("404", "not_found", "false"), ("503", "busy", "true")] {
        for response in responses_flagged(slug, right) {
            assert_eq!(
                check(&Spec::returning(status, &response)).rules(),
                NONE,
                "{response}"
            );
        }
    }
}

#[test]
fn a_flag_may_be_a_string_or_yes_or_no() {
    let pinned = |slug: &str, flag: &str| {
        Response::of(error_with(slug, &format!("retry: {{ const: {flag} }}")))
    };
    let yes = ["'true'", "True", "yes", "'Yes'"].map(|flag| (flag, "404"));
    let no = ["'false'", "FALSE", "no", "'No'"].map(|flag| (flag, "503"));
    for (flag, wrong_for) in yes.into_iter().chain(no) {
        let spec =
            Spec::returning("404", pinned("not_found", flag)).response("503", pinned("busy", flag));

        let expected = format!("{RULE} GET /pets {wrong_for}");
        assert_eq!(check(&spec).uses(), [expected], "{flag}");
    }
}

#[test]
fn a_schema_that_does_not_settle_the_flag_contradicts_nothing() {
    for property in [
        "retry: { type: boolean }",
        "retry: { enum: [true, false] }",
        "retry: { const: later }",
        "retry: { description: Always true }",
        "other: { const: true }",
    ] {
        let spec = Spec::returning("404", Response::of(error_with("not_found", property)));

        assert_eq!(check(&spec).rules(), NONE, "{property}");
    }
}

#[test]
fn the_finding_is_an_error_that_cites_the_line_with_the_answer() {
    let response = Response::of(error_with("not_found", "retry: { const: true }"));
    let project = Project::of(plain_catalog(), Spec::returning("404", response));

    let report = project
        .run("check openapi.yaml --format json")
        .exits(1)
        .report();

    let finding = report.only();
    assert_eq!(finding.severity, "error");
    let cited = &finding.related[0].location.text;
    assert_eq!(cited, "4XX: { retryable: false }");
}

#[test]
fn each_example_is_checked_against_its_own_error() {
    let examples = r"
        examples:
          missing:
            value:
              code: not_found
              message: No such pet
              retry: false
          overloaded:
            value:
              code: busy
              message: Try later
              retry: false # planted: retryable-mismatch
    ";
    let spec = Spec::returning("default", Response::open().beside_schema(examples));
    let project = Project::of(plain_catalog(), spec);

    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn one_flag_for_two_errors_that_disagree_is_wrong_for_one_of_them() {
    for (flag, wrong_for) in [("true", "not_found"), ("false", "busy")] {
        let response = Response::naming("not_found, busy").with(format!("x-retryable: {flag}"));

        let report = check(&Spec::returning("default", response));

        assert_eq!(report.slugs_of(RULE), [wrong_for], "{flag}");
    }
}

#[test]
fn an_example_in_a_schema_that_several_statuses_share_says_nothing() {
    let response = Response::of(envelope_with_properties("retry: { example: true }"));
    let alone = Spec::returning("404", &response);
    let shared = alone.clone().response("503", &response);

    assert_eq!(check(&alone).rules(), [RULE]);
    check(&shared).assert_clean();
}

#[test]
fn a_const_in_a_schema_that_several_statuses_share_is_wrong_for_some() {
    let response = Response::of("$ref: '#/components/schemas/Error'");
    let spec = Spec::returning("404", &response)
        .response("503", &response)
        .schema("Error", envelope_with_properties("retry: { const: true }"));

    let report = check(&spec);

    assert_eq!(report.uses(), ["retryable-mismatch GET /pets 404"]);
    assert!(!report.only().fixable, "the 503 needs the flag\n{report}");
}

#[test]
fn fix_sets_the_flag_to_the_answer_of_the_catalog() {
    let spec = |flag: &str| {
        let response = Response::naming("busy").with(format!("x-retryable: {flag}"));
        Spec::returning("503", response).to_string()
    };
    let project = Project::of(plain_catalog(), spec("false"));

    project.run("check openapi.yaml --fix").exits(0);

    assert_eq!(project.read("openapi.yaml"), spec("true"));
}

#[test]
fn a_recorded_flag_is_checked_too() {
    for (status, slug, flag, expected) in [
        (404, "not_found", "true", &[RULE][..]),
        (404, "not_found", r#""yes""#, &[RULE]),
        (404, "not_found", "false", &[]),
        (404, "not_found", "null", &[]),
        (503, "busy", "false", &[RULE]),
        (503, "busy", r#""false""#, &[RULE]),
        (503, "busy", "true", &[]),
    ] {
        let response = format!(
            r#"
            HTTP/2 {status}
            content-type: application/json

            {{ "code": "{slug}", "message": "Sorry", "retry": {flag} }}
            "#
        );

        assert_eq!(verify(&response).rules(), expected, "{response}");
    }
}
