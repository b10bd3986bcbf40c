//! `verify --spec`.

use std::fmt::Display;

use serde_json::{Value, json};

use super::{SECRET, body, record};
use crate::support::*;

const VERIFY: &str = "verify log.jsonl --spec openapi.yaml";

fn log(records: &[Value]) -> String {
    let lines: Vec<String> = records.iter().map(Value::to_string).collect();
    lines.join("\n")
}

fn pets() -> Spec {
    Spec::of("GET /pets/{id}").response("404", Response::naming("not_found"))
}

fn project(spec: impl Display, records: &[Value]) -> Project {
    Project::of(catalog_with_errors("gone: { status: 404 }"), spec).with("log.jsonl", log(records))
}

fn conflict(request: &str) -> Value {
    record(request, 409, body("conflict"))
}

#[test]
fn an_undeclared_status_is_one_finding_at_its_operation() {
    let records = [
        record("GET /pets/1", 404, body("not_found")),
        conflict("GET /pets/2"),
        conflict("GET /pets/3"),
    ];
    let project = project(pets(), &records);

    let report = project.report(VERIFY);

    assert_eq!(report.lines(), ["response-undeclared openapi.yaml | get:"]);
    assert_eq!(report.uses(), ["response-undeclared GET /pets/{id} 409"]);
    let finding = report.only();
    assert_eq!(finding.slug(), "conflict");
    assert_eq!(finding.count, Some(2));
    assert_eq!(finding.related[0].location.line, 2);
    assert_valid(&published_schema("report"), &report.json);
    for format in FORMATS {
        project
            .run(&format!("{VERIFY} --format {format}"))
            .exits(1)
            .stdout_lacks(SECRET);
    }
    project.report("verify log.jsonl").assert_clean();
}

#[test]
fn a_slug_is_undeclared_only_where_the_response_limits_its_slugs() {
    let records = [record("GET /pets/1", 404, body("gone"))];
    let with_example = Response::open().example("{ code: not_found, message: No. }");

    let report = project(pets(), &records).report(VERIFY);

    assert_contains(
        &report.only().message,
        "`gone`, but does not declare that slug",
    );
    let open = Spec::of("GET /pets/{id}").response("404", with_example);
    project(open, &records).report(VERIFY).assert_clean();
}

#[test]
fn a_slug_that_contradicts_the_catalog_has_only_that_finding() {
    let records = [
        record("GET /pets/1", 404, body("mystery")),
        record("GET /pets/1", 404, body("conflict")),
    ];

    let report = project(pets(), &records).report(VERIFY);

    assert_eq!(report.rules(), ["slug-unknown", "status-mismatch"]);
}

#[test]
fn the_narrowest_response_decides() {
    let records = [
        conflict("GET /pets/1"),
        record("GET /pets/1", 404, body("gone")),
    ];
    for wider in ["4XX", "default"] {
        let spec = pets().response(wider, Response::open());

        let report = project(spec, &records).report(VERIFY);

        assert_eq!(report.uses(), ["response-undeclared GET /pets/{id} 404"]);
    }
}

#[test]
fn each_operation_status_and_slug_is_a_finding_of_its_own() {
    let spec = pets()
        .operation("PUT /vets/{id}")
        .response("400", Response::open());
    let records = [
        conflict("GET /pets/1"),
        conflict("PUT /vets/1"),
        record("PUT /vets/1", 404, body("gone")),
        record("PUT /vets/1", 404, body("not_found")),
    ];

    let report = project(spec, &records).report(VERIFY);

    assert_eq!(report.rules(), ["response-undeclared"; 4]);
}

#[test]
fn a_request_is_matched_under_the_servers_and_a_literal_comes_first() {
    let spec = pets()
        .operation("GET /pets/mine")
        .response("409", Response::naming("conflict"))
        .with(
            "servers: [{ url: 'https://example.com/{v}', variables: { v: { enum: [v1, v2] } } }]",
        );
    let records = [
        conflict("GET /v1/pets/mine"),
        conflict("GET /v2/pets/yours"),
        conflict("GET /v3/pets/1"),
        conflict("GET /pets/1"),
        conflict("POST /v1/pets/1"),
        record("GET /v1/pets/1", 200, ""),
    ];

    let report = project(spec, &records).report(VERIFY);

    assert_eq!(report.uses(), ["response-undeclared GET /pets/{id} 409"]);
    assert_eq!(report.only().count, Some(1));
    assert_eq!(report.json["summary"]["matched"], 3);
    assert_eq!(report.json["summary"]["unmatched"], 3);
}

#[test]
fn a_run_in_which_nothing_matches_says_what_to_do() {
    let spec = pets().with("servers: [{ url: /v1 }]");
    let project = project(spec, &[conflict("GET /test/pets/1")]);

    project
        .run(VERIFY)
        .exits(0)
        .stderr_has("no request matches an operation")
        .stderr_has("--base-url");
    project.run(&format!("{VERIFY} --base-url /test")).exits(1);

    project.replace(
        "openapi.yaml",
        "{ url: /v1 }",
        "{ url: /v1 }, { url: 'http://localhost' }",
    );
    project.replace("log.jsonl", "/test", "");
    project.run(VERIFY).exits(1);
}

#[test]
fn a_response_that_matches_nothing_is_still_checked_against_the_catalog() {
    let report = project(pets(), &[record("GET /vets", 400, body("gone"))]).report(VERIFY);

    assert_eq!(report.rules(), ["status-mismatch"]);
}

#[test]
fn selectors_that_need_the_operation_are_decided() {
    let spec = pets()
        .response("409", Response::open())
        .beside_responses("operationId: getPet\ntags: [pets]");
    for (selector, expected) in [
        ("getPet", 0),
        ("lockPet", 1),
        ("{ tag: pets }", 0),
        ("{ tag: vets }", 1),
        ("{ secured: false }", 0),
        ("{ secured: true }", 1),
    ] {
        let catalog = CATALOG.edited("status: 409", &format!("status: 409, only: [{selector}]"));
        let project = Project::of(catalog, &spec).with("log.jsonl", conflict("GET /pets/1"));

        let report = project.report(VERIFY);

        assert_eq!(report.of("slug-out-of-scope").len(), expected, "{selector}");
        assert_eq!(report.summary.unchecked, Some(0));
        assert_eq!(
            project.report("verify log.jsonl").summary.unchecked,
            Some(1)
        );
    }
}

#[test]
fn the_summary_has_the_declared_errors_that_were_never_seen() {
    let spec = Spec::of("GET /pets/{id}")
        .response("404", Response::naming("not_found, gone"))
        .response("409", Response::open())
        .response("5XX", Response::open());
    let project = project(
        spec,
        &[
            record("GET /pets/1", 404, body("gone")),
            conflict("GET /pets/1"),
        ],
    );

    project.run(VERIFY).exits(0).stdout_has(
        "Declared, but never seen (2): GET /pets/{id} 404 not_found and GET /pets/{id} 5XX\n",
    );
    let first = json!({
        "document": "openapi.yaml",
        "operation": "GET /pets/{id}",
        "status": "404",
        "slug": "not_found",
    });
    assert_eq!(
        project.report(VERIFY).json["summary"]["declared_never_seen"][0],
        first
    );
}

#[test]
fn what_cannot_be_read_of_an_operation_is_unchecked_and_no_finding() {
    let spec = pets().response("409", "$ref: missing.yaml");

    let report = project(spec, &[conflict("GET /pets/1")]).report(VERIFY);

    report.assert_clean();
    assert_eq!(report.summary.unchecked, Some(1));
}

#[test]
fn it_can_be_suppressed_in_the_spec_or_in_the_settings_and_check_does_not_mind() {
    let records = [conflict("GET /pets/1")];
    let in_spec = pets().beside_responses("x-errlint-ignore: { response-undeclared: It is rare. }");
    let entry =
        "ignore: [{ rule: response-undeclared, match: [GET /pets/*], status: 409, reason: Rare. }]";
    let for_api = "apis: [{ specs: openapi.yaml, rules: { response-undeclared: off } }]";

    for project in [
        project(in_spec, &records),
        project(pets(), &records).with(".errlint.yaml", entry),
        project(pets(), &records).with(".errlint.yaml", for_api),
    ] {
        project.report(VERIFY).assert_clean();
        project.report("check").assert_none_of("unused-ignore");
    }
}

#[test]
fn each_service_of_a_monorepo_is_checked_against_its_own_catalog() {
    let error = |slug: &str| json!({ "error": { "code": slug, "message": "No." } });
    let records = [
        record("POST /v1/payments", 402, error("card_declined")),
        record("POST /v1/shipments", 422, error("address_unknown")),
        record("POST /v1/shipments", 422, error("card_declined")),
        record("DELETE /v1/orders/7", 409, error("order_closed")),
        record("GET /nowhere", 404, error("not_found")),
    ];
    let project = Project::copy_of(&fixture("monorepo")).with("log.jsonl", log(&records));

    let report =
        project.report("verify log.jsonl --spec services --spec services/orders/openapi.yaml");

    let expected = [
        "slug-unknown log.jsonl:3",
        "response-undeclared services/orders/openapi.yaml:22",
    ];
    assert_eq!(report.places(), expected);
    assert_contains(&report.findings[0].help, "services/shipping/errors.yaml");
    assert_eq!(report.summary.unchecked, Some(1));
}

#[test]
fn without_a_catalog_statuses_and_slugs_are_still_checked() {
    let spec = pets().response("400", Response::naming("name_invalid, name_too_long"));
    let records = [
        conflict("GET /pets/1"),
        record("GET /pets/1", 400, body("name_missing")),
        record("GET /pets/1", 400, body("name_invalid")),
        record("GET /pets/1", 404, "<html>"),
    ];
    let project = Project::new()
        .with("openapi.yaml", spec)
        .with("log.jsonl", log(&records));

    let report = project.report(VERIFY);

    assert_eq!(report.rules(), ["response-undeclared"; 2]);
    project
        .run(VERIFY)
        .stderr_has("openapi.yaml has no catalog");
}

#[test]
fn a_spec_that_cannot_be_used_exits_2() {
    let project = project(pets(), &[conflict("GET /pets/1")]).with("other.yaml", "a: b");

    for spec in ["missing.yaml", "other.yaml", "errors.yaml"] {
        let report = project.report(&format!("verify log.jsonl --spec {spec}"));

        assert_eq!(report.rules(), ["invalid-document"], "{spec}");
    }
}

#[test]
fn of_specs_with_the_same_route_the_one_with_the_host_is_taken() {
    let served_by = |host: &str| format!("servers: [{{ url: 'https://{host}' }}]");
    let other = pets()
        .response("409", Response::open())
        .with(served_by("other.example.com"));
    let project = project(
        pets().with(served_by("api.example.com")),
        &[conflict("GET /pets/1")],
    )
    .with("another.yaml", other);
    let verify = "verify log.jsonl --spec another.yaml --spec openapi.yaml";

    assert_eq!(project.report(verify).only().location.file, "openapi.yaml");

    project.replace("log.jsonl", "api.example.com", "localhost");
    project.report(verify).assert_clean();
}
