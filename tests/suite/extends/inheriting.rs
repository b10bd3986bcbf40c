//! What a catalog may add to its base, and what it may not change.

use super::{heir, project_with};
use crate::support::*;

#[track_caller]
fn report_with(keys: &str) -> Report {
    project_with(keys).report("check errors.yaml")
}

#[test]
fn a_catalog_may_add_to_every_part() {
    let project = project_with(
        "
        envelope: { title: message, fields: { trace: string } }
        slug_case: snake_case
        statuses:
          4XX: { retryable: false, headers: [X-Trace] }
          429: { retryable: true }
        errors:
          not_found: { status: 404, retryable: false, title: No such kiln, fields: { kiln: string } }
          slow_down: { status: 429 }
        retired: [old_one]
        operations: [{ match: [/**], require: [conflict] }]
        ",
    );
    project.report("check errors.yaml").assert_clean();

    project.write(
        "openapi.yaml",
        Spec::returning("404", Response::naming("not_found")),
    );
    let report = project.check();

    assert_contains(&report.only_of("envelope-mismatch").message, "`trace`");
    assert_contains(&report.only_of("header-missing").message, "X-Trace");
    assert_contains(
        &report.only_of("required-error-missing").message,
        "conflict",
    );
    project.run("export markdown").stdout_has("No such kiln");
}

#[test]
fn an_inherited_error_may_have_its_own_only() {
    let project = project_with("errors: { not_found: { only: [GET /other] } }").with(
        "openapi.yaml",
        Spec::returning("404", Response::naming("not_found")),
    );

    assert_eq!(project.check().rules(), ["slug-out-of-scope"]);
}

#[test]
fn another_retry_answer_for_an_inherited_slug_is_a_duplicate() {
    let report = report_with("errors: { conflict: { retryable: true, retry_reason: It clears. } }");

    assert_eq!(report.places(), ["slug-duplicate errors.yaml:3"]);
    assert_eq!(
        report.only().related[0].location.text,
        "4XX: { retryable: false }"
    );
}

#[test]
fn another_spelling_of_an_inherited_slug_is_a_duplicate() {
    let report = report_with("errors: { NotFound: { status: 404 } }");

    assert_eq!(report.places(), ["slug-duplicate errors.yaml:3"]);
    assert_eq!(report.only().related[0].location.file, "base.yaml");
}

#[test]
fn another_retry_answer_for_an_inherited_status_is_a_policy_conflict() {
    for policy in [
        "5XX: { retryable: false }",
        "409: { retryable: true }",
        "400-422: { retryable: varies }",
    ] {
        let report = report_with(&format!("statuses: {{ {policy} }}"));

        assert_eq!(report.places(), ["retry-policy-conflict errors.yaml:3"]);
        assert_eq!(report.only().related[0].location.file, "base.yaml");
    }
}

#[test]
fn a_slug_that_the_base_has_retired_cannot_come_back() {
    let project = project_with("errors: { old_one: { status: 400 } }")
        .with("base.yaml", catalog_with("retired: [old_one]"));

    assert_eq!(
        project.report("check errors.yaml").places(),
        ["slug-reused errors.yaml:3"]
    );
}

#[test]
fn a_service_may_never_send_a_status_of_the_base() {
    report_with("statuses: { 409: { emitted: false } }").assert_clean();
}

#[test]
fn the_inherited_envelope_cannot_be_weakened() {
    for (envelope, inherited) in [
        ("{ fields: { message: string? } }", "`message` is required"),
        (
            "{ fields: { code: string|integer } }",
            "`code` has the type `string`",
        ),
        ("{ slug: type }", "`slug` is `code`"),
        ("{ slug: null }", "`slug` is `code`"),
        ("rfc9457", "`slug` is `code`"),
        (
            "{ slug_format: 'urn:{slug}' }",
            "slugs are written in another way",
        ),
        ("{ media_type: text/html }", "a body must be JSON"),
        ("{ media_type: '*/*' }", "a body must be JSON"),
    ] {
        let report = report_with(&format!("envelope: {envelope}"));

        assert_eq!(report.places(), ["invalid-document errors.yaml:3"]);
        assert_contains(&report.only().message, inherited);
    }
}

#[test]
fn an_inherited_enum_may_be_narrowed_but_not_widened() {
    let envelope = |values: &str| {
        format!("envelope: {{ fields: {{ kind: {{ type: string, enum: [{values}] }} }} }}")
    };
    let project = Project::new().with("base.yaml", joined("errlint: 1", envelope("a, b")));

    project.write("errors.yaml", heir(envelope("a")));
    project.report("check errors.yaml").assert_clean();

    project.write("errors.yaml", heir(envelope("a, c")));
    project
        .run("check errors.yaml")
        .exits(2)
        .stdout_has("cannot be `c`");
}

#[test]
fn the_inherited_envelope_may_be_repeated() {
    let base = "errlint: 1\nenvelope: { preset: rfc9457, fields: { title: string } }";
    let project = project_with("envelope: rfc9457").with("base.yaml", base);

    project.report("diff base.yaml errors.yaml").assert_clean();
}

#[test]
fn the_inherited_slug_case_cannot_be_changed() {
    let project = project_with("slug_case: kebab-case")
        .with("base.yaml", catalog_with("slug_case: snake_case"));

    assert_eq!(
        project.report("check errors.yaml").places(),
        ["invalid-document errors.yaml:3"]
    );
}

#[test]
fn verify_sees_the_inherited_errors_and_cites_the_base() {
    let record = r#"{"status": 410, "body": {"code": "not_found", "message": "No."}}"#;
    let project = project_with("").with("traffic.jsonl", record);

    let report = project.report("verify traffic.jsonl");

    assert_eq!(
        report.only_of("status-mismatch").related[0].location.file,
        "base.yaml"
    );
}
