//! `other_envelope`: the bodies that a framework or a gateway writes.

use serde_json::{Value, json};

use crate::support::*;

const DETAIL_LIST: &str = "{ fields: { detail: array? } }";
const MESSAGE_ONLY: &str = "{ fields: { message: string } }";
const HTML_PAGE: &str = "{ media_type: text/html }";

const VALIDATION: &str = "{ type: object, properties: { detail: { type: array } } }";
const GATEWAY: &str = "{ type: object, properties: { message: { type: string } } }";

/// [`CATALOG`], in which the statuses have this `other_envelope`.
fn catalog(statuses: &str, other: &str) -> String {
    let policy = format!("statuses:\n  {statuses}: {{ other_envelope: {other} }}\n");
    CATALOG.edited("statuses:\n", &policy)
}

fn check(status: &str, other: &str, response: impl std::fmt::Display) -> Report {
    Project::of(catalog(status, other), Spec::returning(status, response)).check()
}

fn verify(other: &str, record: &Value) -> Report {
    let project = Project::new().with("errors.yaml", catalog("404", other));
    project.with("log.jsonl", record).report("verify log.jsonl")
}

#[test]
fn a_body_that_has_the_other_envelope_needs_no_slug_and_no_extra_field() {
    let with_field = format!("{DETAIL_LIST}, fields: {{ limit: integer }}");
    check("422", &with_field, Response::of(VALIDATION)).assert_clean();
    check("401", MESSAGE_ONLY, Response::of(GATEWAY)).assert_clean();
    let oauth = "{ properties: { error: { enum: [invalid_grant] } } }";
    check("401", "oauth2", Response::of(oauth)).assert_clean();
    let page = Response::of("type: string").media_type("text/html");
    check("502", &format!("[{MESSAGE_ONLY}, {HTML_PAGE}]"), page).assert_clean();
}

#[test]
fn the_headers_of_the_status_are_still_needed() {
    let report = check("429", "any, headers: [X-Request-Id]", Response::of(GATEWAY));

    assert_eq!(report.rules(), ["header-missing"]);
}

#[test]
fn the_own_envelope_is_judged_as_usual() {
    for other in [DETAIL_LIST, MESSAGE_ONLY, "any"] {
        let misplaced = check("404", other, Response::naming("conflict"));
        assert_eq!(misplaced.rules(), ["status-mismatch"], "{other}");

        let drifted = check(
            "404",
            other,
            Response::of(envelope_with_code("type: integer")),
        );
        assert_contains(&drifted.only().message, "types `code` as integer");
    }
}

#[test]
fn a_body_with_neither_is_reported_against_the_closer() {
    for (schema, message) in [
        (
            "{ properties: { detail: { type: string } } }",
            "types `detail` as string",
        ),
        (
            "{ properties: { reason: { type: string } } }",
            "lacks `code` and `message`",
        ),
    ] {
        let report = check("422", DETAIL_LIST, Response::of(schema));

        let finding = report.only();
        assert_contains(&finding.message, message);
        assert_contains(&finding.help, "own envelope or its `other_envelope`");
    }
}

#[test]
fn a_field_of_both_envelopes_counts_for_the_one_that_lacks_less() {
    let schema = "{ properties: { message: { type: integer } } }";

    let report = check("401", MESSAGE_ONLY, Response::of(schema));

    assert_lacks(&report.only().message, "`code`");
}

#[test]
fn nested_unions_are_not_multiplied_out() {
    let level = |number: usize| format!("{{ $ref: '#/components/schemas/Level{number}' }}");
    let mut spec = Spec::returning("401", Response::of(level(6))).schema("Level0", GATEWAY);
    for number in 1..=6 {
        let branch = format!("{{ allOf: [{}, {{ type: object }}] }}", level(number - 1));
        let union = format!("oneOf: [{}]", vec![branch; 60].join(", "));
        spec = spec.schema(&format!("Level{number}"), union);
    }

    Project::of(catalog("401", MESSAGE_ONLY), spec)
        .check()
        .assert_clean();
}

#[test]
fn only_any_accepts_a_response_without_a_body() {
    let bare = "description: Bad gateway";
    check("502", "any", bare).assert_clean();
    check(
        "502",
        "any",
        Response::of("type: string").media_type("text/plain"),
    )
    .assert_clean();
    assert_eq!(check("502", MESSAGE_ONLY, bare).rules(), ["error-no-body"]);
}

#[test]
fn a_schema_may_offer_both() {
    for other in [DETAIL_LIST, "any"] {
        let both = |slug| {
            Response::of(one_of(&[&envelope_naming(slug), VALIDATION])).example("detail: []")
        };
        check("404", other, both("not_found")).assert_clean();
        assert_eq!(
            check("404", other, both("conflict")).rules(),
            ["status-mismatch"]
        );
    }
}

#[test]
fn a_range_has_it_only_if_the_policy_covers_all_of_it() {
    for (policy, key, is_accepted) in [
        ("401", "4XX", false),
        ("400-499", "4XX", true),
        ("400-499", "default", false),
        ("400-599", "default", true),
    ] {
        let spec = Spec::returning(key, Response::of(GATEWAY));
        let report = Project::of(catalog(policy, MESSAGE_ONLY), spec).check();
        assert_eq!(report.findings.is_empty(), is_accepted, "{key} by {policy}");
    }
}

#[test]
fn no_fix_edits_a_schema_that_the_other_envelope_shares() {
    let base = "$ref: '#/components/schemas/Base'";
    let own = all_of(&[
        base,
        "{ required: [code], properties: { code: { type: string } } }",
    ]);
    let spec = Spec::returning("404", Response::of(own))
        .response("401", Response::of(base))
        .schema("Base", GATEWAY);
    let project = Project::of(catalog("401", MESSAGE_ONLY), &spec);

    project.run("check openapi.yaml --fix");

    assert_eq!(project.read("openapi.yaml"), spec.to_string());
}

#[test]
fn a_recorded_body_may_have_either() {
    let sent = |other, body: Value| verify(other, &json!({ "status": 404, "body": body }));
    sent(DETAIL_LIST, json!({ "detail": [] })).assert_clean();
    sent(MESSAGE_ONLY, json!({ "message": "No route" })).assert_clean();
    sent("any", json!("<html>")).assert_clean();
    sent("any", json!("")).assert_clean();
    let headers = json!({ "content-type": "text/html" });
    verify(HTML_PAGE, &json!({ "status": 404, "headers": headers })).assert_clean();

    for other in [DETAIL_LIST, MESSAGE_ONLY, "any"] {
        let misplaced = sent(other, json!({ "code": "conflict", "message": "" }));
        assert_eq!(misplaced.rules(), ["status-mismatch"], "{other}");
    }
    for (body, message) in [
        (json!({ "detail": "Not Found" }), "has `detail` as string"),
        (json!({}), "lacks `code` and `message`"),
    ] {
        let report = sent(DETAIL_LIST, body);
        assert_contains(&report.only().message, message);
        assert_contains(&report.only().help, "`other_envelope`");
    }
}

#[test]
fn adding_or_widening_one_breaks_clients_and_removing_one_does_not() {
    let narrow = catalog("401", MESSAGE_ONLY);
    let any = catalog("401", "any");
    let changed = catalog("401", DETAIL_LIST);
    for (old, new) in [(CATALOG, &narrow), (&narrow, &any), (&narrow, &changed)] {
        assert_eq!(diff(old, new).rules(), ["envelope-changed"], "{new}");
    }
    for (old, new) in [(&narrow, CATALOG), (&any, &narrow), (&narrow, &narrow)] {
        diff(old, new).assert_clean();
    }
}

#[test]
fn every_export_mentions_it() {
    let project = Project::new().with("errors.yaml", catalog("404", DETAIL_LIST));
    for kind in ["markdown", "html", "openapi", "typescript", "python"] {
        let export = project.run(&format!("export {kind}")).exits(0);
        export.stdout_has("may instead have a body with");
    }
}

#[test]
fn exported_components_pass_the_check() {
    for status in ["404", "422", "400-599"] {
        for other in [DETAIL_LIST, MESSAGE_ONLY, HTML_PAGE, "rfc9457", "any"] {
            let project = Project::new().with("errors.yaml", catalog(status, other));
            project
                .run("export openapi --output components.json")
                .exits(0);
            let components = serde_json::from_str(&project.read("components.json")).unwrap();
            project.write("openapi.yaml", spec_that_uses(&components));

            project.check().assert_clean();
        }
    }
}

#[test]
fn the_published_schema_has_every_form() {
    let schema = published_schema("catalog");
    for other in [DETAIL_LIST, "any", "oauth2", "[oauth2, rfc9457]"] {
        assert_valid(&schema, &yaml(catalog("401", other)));
    }
}
