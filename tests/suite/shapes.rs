//! How schemas are checked against the envelope.

use crate::support::*;

const ERROR: &str = "$ref: '#/components/schemas/Error'";

/// Its 404 has this schema, and `Error` is the envelope.
fn spec_with(schema: &str) -> Spec {
    Spec::returning("404", Response::of(schema)).schema("Error", ENVELOPE)
}

#[track_caller]
fn check(spec: impl std::fmt::Display) -> Report {
    Project::of_spec(spec).check()
}

#[test]
fn the_members_of_all_of_count_together() {
    let schema = r"
        allOf:
          - required: [code, message]
          - properties:
              code: {}
          - properties:
              message: { type: string }
    ";
    check(spec_with(schema).openapi("3.0.3")).assert_clean();
}

#[test]
fn the_body_as_a_whole_may_be_null() {
    let schema = r"
        anyOf:
          - $ref: '#/components/schemas/Error'
          - type: 'null'
    ";
    check(spec_with(schema)).assert_clean();
}

#[test]
fn every_alternative_must_have_the_envelope() {
    let schema = r"
        oneOf:
          - $ref: '#/components/schemas/Error'
          - $ref: '#/components/schemas/Pet' # planted: envelope-mismatch
    ";
    let spec = spec_with(schema)
        .openapi("3.0.3")
        .schema("Pet", "properties: { name: {} }");
    let project = Project::of_spec(spec);

    let report = project.check();

    assert_eq!(report.places(), project.planted());
    assert_eq!(
        report.only().location.pointer,
        "/paths/~1pets/get/responses/404/content/application~1json/schema/oneOf/1/$ref"
    );
}

#[test]
fn keywords_beside_a_reference_count_from_3_1() {
    let schema = r"
        $ref: '#/components/schemas/Error'
        properties:
          code: { const: conflict }
    ";
    assert_eq!(
        check(spec_with(schema).openapi("3.0.3")).rules(),
        ["ref-sibling-ignored"]
    );
    assert_eq!(
        check(spec_with(schema).openapi("3.1.0")).rules(),
        ["status-mismatch"]
    );
}

/// Checks a required field with this schema against a catalog that gives it this type.
#[track_caller]
fn check_field(catalog_type: &str, field: &str) -> Report {
    let catalog = format!(
        r"
        errlint: 1
        envelope:
          fields:
            value: {catalog_type}
        "
    );
    let schema = joined(
        "required: [value]",
        under("properties", under("value", field)),
    );
    Project::of(catalog, Spec::returning("404", Response::of(schema))).check()
}

#[test]
fn a_field_may_have_any_schema_that_fits_its_type() {
    for (catalog_type, field) in [
        ("number", "{ type: integer }"),
        ("string", "{}"),
        ("string?", "{ type: [string, 'null'] }"),
        ("integer|null", "{ type: integer, x-nullable: true }"),
        (
            "integer|null",
            "oneOf: [{ type: integer }, { type: 'null' }]",
        ),
        (
            "integer|null",
            "{ allOf: [{ type: integer }], nullable: true }",
        ),
    ] {
        assert_eq!(
            check_field(catalog_type, field).rules(),
            NONE,
            "{catalog_type} and {field}"
        );
    }
}

#[test]
fn a_field_that_allows_other_values_or_disagrees_about_null_is_a_mismatch() {
    for (catalog_type, field) in [
        ("integer", "{ type: number }"),
        ("string", "{ type: string, nullable: true }"),
        ("string", "{ type: string, writeOnly: true }"),
        ("string?", "{ type: integer }"),
        ("integer|null", "{ type: integer }"),
        ("{ type: string, enum: [a, b] }", "{ enum: [a, c] }"),
    ] {
        let report = check_field(catalog_type, field);

        assert_eq!(
            report.rules(),
            ["envelope-mismatch"],
            "{catalog_type} and {field}"
        );
    }
}

#[test]
fn a_shared_schema_that_lacks_fields_is_one_finding_at_the_schema() {
    let spec = Spec::returning("404", Response::of(ERROR))
        .response("409", Response::of(ERROR))
        .schema("Error", "properties: { detail: {} }");

    let report = check(spec);

    assert_eq!(report.lines(), ["envelope-mismatch openapi.yaml | Error:"]);
    assert_eq!(report.only().uses.len(), 2);
}

#[test]
fn a_body_that_is_not_the_envelope_has_no_further_findings() {
    for (schema, rule) in [
        ("type: array", "envelope-mismatch"),
        ("$ref: '#/nowhere'", "unresolved-ref"),
    ] {
        let response = Response::of(schema).example("code: nonsense");

        assert_eq!(check(Spec::returning("404", response)).rules(), [rule]);
    }
}

#[test]
fn a_schema_may_contain_itself() {
    let chain = r"
        allOf:
          - $ref: '#/components/schemas/Error'
        properties:
          cause: { $ref: '#/components/schemas/Chain' }
          details:
            items: { $ref: '#/components/schemas/Chain' }
    ";
    let spec = spec_with("$ref: '#/components/schemas/Chain'").schema("Chain", chain);

    check(spec.openapi("3.0.3")).assert_clean();
}

#[test]
fn a_child_has_its_own_slug_and_its_parent_those_of_all_children() {
    let parent = r"
        allOf:
          - $ref: '#/components/schemas/Error'
        oneOf:
          - $ref: '#/components/schemas/Missing'
          - $ref: '#/components/schemas/Clash'
        discriminator:
          propertyName: code
          mapping:
            not_found: Missing
            conflict: '#/components/schemas/Clash'
    ";
    let child = all_of(&["$ref: '#/components/schemas/Parent'"]);
    let check_404_with = |name: &str| {
        let spec = spec_with(&format!("$ref: '#/components/schemas/{name}'"))
            .openapi("3.0.3")
            .schema("Parent", parent)
            .schema("Missing", &child)
            .schema("Clash", &child);
        check(spec)
    };

    check_404_with("Missing").assert_clean();
    assert_eq!(check_404_with("Clash").only().slug(), "conflict");
    assert_eq!(check_404_with("Parent").rules(), ["status-mismatch"]);
}

#[test]
fn a_property_named_like_a_keyword_is_a_property() {
    let properties = r"
        $ref: { type: string }
        type: { type: string }
        properties: { type: object }
        default: { type: string }
        example: { type: string }
    ";
    let body = r"
        code: not_found
        message: Sorry
        $ref: '#/nowhere'
    ";
    let response = Response::of(envelope_with_properties(properties)).example(body);
    let sound = Spec::returning("404", response);
    let faulty = sound.edited("message: { type: string }", "message: { type: array }");

    check(sound).assert_clean();
    assert_eq!(check(faulty).rules(), ["envelope-mismatch"]);
}

#[test]
fn which_responses_are_errors() {
    let spec = r"
        openapi: 3.2.0
        paths:
          x-note:
            get: {}
          /pets:
            head:
              responses:
                404: { description: HEAD needs no body }
            get:
              responses:
                default: { description: Alone it stands for success too }
            query:
              responses:
                204: {}
                default: {}
                x-note: 1
              callbacks:
                done:
                  url:
                    post: { responses: {} }
            additionalOperations:
              COPY:
                responses:
                  4xx: {}
        webhooks:
          born:
            post: {}
    ";

    assert_eq!(
        check(spec).uses(),
        [
            "error-no-body COPY /pets 4XX",
            "error-no-body QUERY /pets default",
            "operation-no-errors GET /pets",
        ]
    );
}

#[test]
fn swagger_takes_media_types_from_produces_and_examples_from_the_response() {
    let spec = r"
        swagger: 2.0
        produces: [text/xml]
        paths:
          /pets:
            get:
              responses:
                404: &missing
                  schema: { $ref: error.yaml }
                  examples:
                    application/json:
                      code: conflict
                      message: Sorry
            put:
              produces: [text/xml, Application/JSON]
              responses:
                404: *missing
    ";

    let report = Project::of_spec(spec).with("error.yaml", ENVELOPE).check();

    assert_eq!(
        report.uses(),
        [
            "envelope-media-type GET /pets 404",
            "status-mismatch PUT /pets 404"
        ]
    );
}

#[test]
fn one_member_can_take_a_field_away() {
    for message in ["message: { writeOnly: true }", "message: false"] {
        let schema = all_of(&[ERROR, &under("properties", message)]);

        assert_eq!(
            check(spec_with(&schema)).rules(),
            ["envelope-mismatch"],
            "{message}"
        );
    }
}

#[test]
fn the_object_around_a_required_field_may_not_be_null() {
    let catalog = r"
        errlint: 1
        envelope:
          fields:
            error.code: string
    ";
    let schema = r"
        required: [error]
        properties:
          error:
            type: object
            nullable: true
            required: [code]
            properties:
              code: { type: string }
    ";
    let spec = Spec::returning("404", Response::of(schema)).openapi("3.0.3");

    let report = Project::of(catalog, spec).check();

    assert_eq!(
        report.only().message,
        "the error schema lets `error` be null"
    );
}
