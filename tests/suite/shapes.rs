//! How schemas are held to the envelope.

use crate::support::legacy::*;

const ERROR: &str = "{ $ref: '#/components/schemas/Error' }";

fn check(version: &str, schema: &str, schemas: &str) -> Report {
    Project::of_spec(&spec(
        version,
        &[("404", &response(schema))],
        &format!("components:\n  schemas:\n    Error: {ENVELOPE}\n{schemas}"),
    ))
    .check()
}

#[test]
fn members_hold_at_once_and_every_branch_must_fit() {
    check("3.0.3", "{ allOf: [{ required: [code, message] }, { properties: { code: {} } }, { properties: { message: { type: string } } }] }", "").is_clean();
    check(
        "3.1.0",
        &format!("{{ anyOf: [{ERROR}, {{ type: 'null' }}] }}"),
        "",
    )
    .is_clean();
    let report = check(
        "3.0.3",
        &format!("{{ oneOf: [{ERROR}, {{ $ref: '#/components/schemas/Pet' }}] }}"),
        "    Pet: { properties: { name: {} } }",
    );
    assert_eq!(report.places(), ["envelope-mismatch openapi.yaml:8"]);
    assert!(text(&report.findings()[0]["location"]["pointer"]).ends_with("/oneOf/1/$ref"));
}

#[test]
fn siblings_of_a_reference_count_from_3_1() {
    let schema =
        "{ $ref: '#/components/schemas/Error', properties: { code: { const: conflict } } }";
    assert_eq!(check("3.0.3", schema, "").rules(), ["ref-sibling-ignored"]);
    assert_eq!(check("3.1.0", schema, "").rules(), ["status-mismatch"]);
}

#[test]
fn types_agree_null_included() {
    for (catalog_type, declared, fits) in [
        ("number", "{ type: integer }", true),
        ("integer", "{ type: number }", false),
        ("string", "{}", true),
        ("string", "{ type: string, nullable: true }", false),
        ("string", "{ type: string, writeOnly: true }", false),
        ("string?", "{ type: [string, 'null'] }", true),
        ("string?", "{ type: integer }", false),
        ("integer|null", "{ type: integer, x-nullable: true }", true),
        (
            "integer|null",
            "{ oneOf: [{ type: integer }, { type: 'null' }] }",
            true,
        ),
        (
            "integer|null",
            "{ allOf: [{ type: integer }], nullable: true }",
            true,
        ),
        ("integer|null", "{ type: integer }", false),
        ("{ type: string, enum: [a, b] }", "{ enum: [a, c] }", false),
    ] {
        let project = Project::of_spec(&spec(
            "3.1.0",
            &[(
                "404",
                &response(&format!(
                    "{{ required: [f], properties: {{ f: {declared} }} }}"
                )),
            )],
            "",
        ));
        project.write(
            "errors.yaml",
            format!("errlint: 1\nenvelope:\n  fields:\n    f: {catalog_type}\n"),
        );
        assert_eq!(
            project.check().rules(),
            if fits {
                vec![]
            } else {
                vec!["envelope-mismatch"]
            },
            "{catalog_type} and {declared}"
        );
    }
}

#[test]
fn a_shared_schema_that_lacks_fields_is_one_finding_at_the_schema() {
    let project = Project::of_spec(&spec(
        "3.1.0",
        &[("404", &response(ERROR)), ("409", &response(ERROR))],
        "components:\n  schemas:\n    Error: { properties: { detail: {} } }",
    ));
    let report = project.check();
    assert_eq!(
        (report.places(), report.uses().len()),
        (vec!["envelope-mismatch openapi.yaml:12".to_owned()], 2)
    );
}

#[test]
fn a_body_that_is_not_the_envelope_has_no_follow_on_findings() {
    let body = "{ description: x, content: { application/json: { schema: SCHEMA, example: { code: nonsense } } } }";
    for (schema, rule) in [
        ("{ type: array }", "envelope-mismatch"),
        ("{ $ref: '#/nowhere' }", "unresolved-ref"),
    ] {
        assert_eq!(
            Project::of_spec(&spec(
                "3.1.0",
                &[("404", &body.replace("SCHEMA", schema))],
                ""
            ))
            .check()
            .rules(),
            [rule]
        );
    }
}

#[test]
fn recursive_schemas_are_ordinary() {
    let cause = "    Chain: { allOf: [{ $ref: '#/components/schemas/Error' }], properties: { cause: { $ref: '#/components/schemas/Chain' }, details: { items: { $ref: '#/components/schemas/Chain' } } } }";
    check("3.0.3", "{ $ref: '#/components/schemas/Chain' }", cause).is_clean();
    let family = "    Parent:
      allOf: [{ $ref: '#/components/schemas/Error' }]
      oneOf: [{ $ref: '#/components/schemas/Missing' }, { $ref: '#/components/schemas/Clash' }]
      discriminator: { propertyName: code, mapping: { not_found: Missing, conflict: '#/components/schemas/Clash' } }
    Missing: { allOf: [{ $ref: '#/components/schemas/Parent' }] }
    Clash: { allOf: [{ $ref: '#/components/schemas/Parent' }] }";
    check("3.0.3", "{ $ref: '#/components/schemas/Missing' }", family).is_clean();
    assert_eq!(
        check("3.0.3", "{ $ref: '#/components/schemas/Clash' }", family).findings()[0]["slug"],
        "conflict"
    );
    assert_eq!(
        check("3.0.3", "{ $ref: '#/components/schemas/Parent' }", family).rules(),
        ["status-mismatch"]
    );
}

#[test]
fn a_property_named_like_a_keyword_is_a_property() {
    let named = "$ref: { type: string }, type: { type: string }, properties: { type: object }, default: { type: string }, example: { type: string }, code:";
    let schema = format!(
        "{}, example: {{ code: not_found, message: x, $ref: '#/nowhere' }}",
        ENVELOPE.replace("code:", named)
    );
    check("3.1.0", &schema, "").is_clean();
    assert_eq!(
        check(
            "3.1.0",
            &schema.replace("message: { type: string }", "message: { type: array }"),
            ""
        )
        .rules(),
        ["envelope-mismatch"]
    );
}

#[test]
fn which_responses_are_errors() {
    let spec = "openapi: 3.2.0
paths:
  x-note: { get: {} }
  /a:
    head: { responses: { 404: { description: x } } }
    get: { responses: { default: { description: x } } }
    query: { responses: { 204: {}, default: {}, x-note: 1 }, callbacks: { c: { url: { post: { responses: {} } } } } }
    additionalOperations: { COPY: { responses: { 4xx: {} } } }
webhooks: { w: { post: {} } }";
    assert!(Project::of_spec(spec).check().uses().iter().eq([
        "error-no-body COPY /a 4XX",
        "error-no-body QUERY /a default",
        "operation-no-errors GET /a"
    ]));
}

#[test]
fn swagger_takes_media_types_from_produces_and_examples_from_the_response() {
    let spec = format!(
        "swagger: 2.0\nproduces: [text/xml]\npaths:\n  /a:\n    get: {{ responses: {{ 404: &r {{ schema: {ENVELOPE}, examples: {{ application/json: {{ code: conflict, message: x }} }} }} }} }}\n    put: {{ produces: [text/xml, Application/JSON], responses: {{ 404: *r }} }}\n"
    );
    assert!(Project::of_spec(&spec).check().uses().iter().eq([
        "envelope-media-type GET /a 404",
        "status-mismatch PUT /a 404"
    ]));
}

#[test]
fn one_member_can_take_a_field_away() {
    for taken in ["{ writeOnly: true }", "false"] {
        assert_eq!(
            check(
                "3.1.0",
                &format!("{{ allOf: [{ERROR}, {{ properties: {{ message: {taken} }} }}] }}"),
                ""
            )
            .rules(),
            ["envelope-mismatch"]
        );
    }
}

#[test]
fn the_object_around_a_required_field_may_not_be_null() {
    let wrapped = format!(
        "{{ required: [error], properties: {{ error: {} }} }}",
        ENVELOPE.replace("type: object", "type: object, nullable: true")
    );
    let project = Project::of_spec(&spec("3.0.3", &[("404", &response(&wrapped))], ""));
    project.write(
        "errors.yaml",
        "errlint: 1\nenvelope: { fields: { error.code: string, error.message: string } }",
    );
    assert_eq!(
        project.check().findings()[0]["message"],
        "the error schema lets `error` be null"
    );
}
