//! The less common ways in which a spec writes its paths, servers, schemas and numbers.

use std::fmt::Display;

use crate::support::*;

fn check(catalog: impl Display, spec: impl Display) -> Report {
    Project::of(catalog, spec).report("check openapi.yaml")
}

fn requiring_401(path: &str) -> String {
    catalog_with(format!(
        "operations: [{{ match: ['{path}'], require: [401] }}]"
    ))
}

fn pets() -> Spec {
    Spec::of("GET /pets").response("404", Response::open())
}

#[test]
fn operations_under_x_ms_paths_are_selected_without_their_query() {
    let spec = pets()
        .to_string()
        .edited("paths:", "x-ms-paths:")
        .edited("/pets", "/pets?op=list");

    let report = check(requiring_401("/pets"), spec);

    assert_eq!(report.only().rule, "required-error-missing");
    assert_contains(&report.only().message, "GET /pets?op=list");
}

#[test]
fn a_selector_matches_each_base_path_of_a_server() {
    for server in [
        "{ url: 'https://{v}.example.com/{v}', variables: { v: { default: v1 } } }",
        "{ url: 'https://example.com/{v}', variables: { v: { default: v2, enum: [v1, v2] } } }",
        "{ url: 'https://example.com{base}', variables: { base: { default: '', enum: ['', /v1] } } }",
        "{ url: v1 }",
        "{ url: ./v1/ }",
    ] {
        let report = check(
            requiring_401("/v1/pets"),
            pets().with(format!("servers: [{server}]")),
        );

        assert_eq!(report.rules(), ["required-error-missing"], "{server}");
    }
}

#[test]
fn mutual_tls_sends_no_authorization_header() {
    let catalog =
        catalog_with("operations: [{ match: [/pets], request_headers: [Authorization] }]");
    let security = r"
        security: [certificate: []]
        components:
          securitySchemes:
            certificate: { type: mutualTLS }
    ";

    assert_eq!(
        check(catalog, pets().with(security)).rules(),
        ["header-missing"]
    );
}

#[test]
fn each_item_of_a_sequence_is_an_error_body() {
    let catalog = CATALOG.edited(
        "  slug: code\n",
        "  slug: code\n  media_type: application/jsonl\n",
    );
    for example in [
        "dataValue: [{ code: not_found, message: a }, { code: conflict, message: b }]",
        r#"serializedValue: "{\"code\":\"not_found\",\"message\":\"a\"}\n{\"code\":\"conflict\",\"message\":\"b\"}\n""#,
    ] {
        let response = Response::open()
            .media_type("application/jsonl")
            .beside_schema(under("examples", under("two", example)));
        let spec = Spec::returning("404", response)
            .openapi("3.2.0")
            .to_string();

        let report = check(&catalog, spec.edited("schema:", "itemSchema:"));

        assert_eq!(report.only().slug(), "conflict");
    }
}

#[test]
fn an_id_is_found_in_a_file_that_only_a_success_refers_to() {
    let body = envelope_with_code("$ref: 'https://example.com/code'");
    let spec =
        Spec::returning("404", Response::of(body)).response("201", Response::of("$ref: pet.yaml"));
    let project = Project::of_spec(spec)
        .with(
            "pet.yaml",
            "{ title: a, title: b, items: { $ref: deep/code.yaml } }",
        )
        .with(
            "deep/code.yaml",
            "$id: https://example.com/code\nconst: conflict",
        );

    // The duplicate key lies on the way to no error.
    assert_eq!(
        project.report("check openapi.yaml").rules(),
        ["status-mismatch"]
    );
}

#[test]
fn a_relative_id_moves_the_base_of_references() {
    let body = joined("$id: schemas/failure.yaml", all_of(&["$ref: base.yaml"]));
    let spec = Spec::returning("404", Response::of(body));
    for file in ["schemas/base.yaml", "base.yaml"] {
        let project = Project::of_spec(&spec).with(file, ENVELOPE);

        project.report("check openapi.yaml").assert_clean();
    }
}

#[test]
fn yaml_writes_integers_in_several_ways() {
    let catalog = "{ errlint: 1, envelope: { fields: { code: integer } } }";
    let check_code = |code: &str| {
        let response = Response::of("{ required: [code], properties: { code: {} } }");
        check(
            catalog,
            Spec::returning("404", response.example(format!("code: {code}"))),
        )
    };

    for code in ["0x1F", "0o17", "+31", "-31"] {
        check_code(code).assert_clean();
    }
    assert_eq!(check_code("'0x1F'").rules(), ["example-mismatch"]);
}

#[test]
fn a_closed_schema_without_any_field_of_an_optional_envelope_is_not_that_envelope() {
    let check_schema = |schema: &str| {
        let response = Response::of(schema).media_type("application/problem+json");
        check(
            "{ errlint: 1, envelope: rfc9457 }",
            Spec::returning("404", response),
        )
    };
    let closed = "{ additionalProperties: false, properties: { errno: {} } }";
    let problem = "{ additionalProperties: false, properties: { title: {} } }";

    assert_eq!(check_schema(closed).rules(), ["envelope-mismatch"]);
    assert_eq!(
        check_schema(&one_of(&[problem, closed])).rules(),
        ["envelope-mismatch"]
    );
    check_schema(problem).assert_clean();
    check_schema(&all_of(&[closed, problem])).assert_clean();
    check_schema("properties: { errno: {} }").assert_clean();
}
