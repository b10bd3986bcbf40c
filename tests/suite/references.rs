//! Following `$ref`.

use crate::support::*;

/// It is wrong under 404.
fn conflict() -> Response {
    Response::naming("conflict")
}

fn referring_to(target: &str) -> Spec {
    Spec::returning("404", format!("$ref: '{target}'")).openapi("3.0.3")
}

#[track_caller]
fn assert_leads_to_the_conflict(project: &Project) {
    assert_eq!(project.check().uses(), ["status-mismatch GET /pets 404"]);
}

#[test]
fn a_reference_may_lead_to_another() {
    let responses = joined(
        "A: { $ref: '#/components/responses/B' }",
        under("B", conflict()),
    );
    let spec = referring_to("#/components/responses/A")
        .with(under("components", under("responses", responses)));

    assert_leads_to_the_conflict(&Project::of_spec(spec));
}

#[test]
fn a_pointer_may_have_escapes_and_a_number_as_a_key() {
    let spec = referring_to("#/x-paths/~1pets~1%7Bid%7D/404").with(under(
        "x-paths",
        under("/pets/{id}", under("404", conflict())),
    ));

    assert_leads_to_the_conflict(&Project::of_spec(spec));
}

#[test]
fn a_pointer_may_lead_into_a_list() {
    let items = format!("- first\n-\n{}", indented(2, conflict()));
    let spec = referring_to("#/x-list/1").with(under("x-list", items));

    assert_leads_to_the_conflict(&Project::of_spec(spec));
}

#[test]
fn the_name_of_a_file_may_be_percent_encoded() {
    let project =
        Project::of_spec(referring_to("my%20folder/é.yaml")).with("my folder/é.yaml", conflict());

    assert_leads_to_the_conflict(&project);
}

#[test]
fn another_file_may_refer_back_to_the_spec() {
    let spec = referring_to("my folder/parts.yaml#/Missing").with(under("x-missing", conflict()));
    let parts = r"
        Missing:
          $ref: ../other/../openapi.yaml#/x-missing
    ";

    assert_leads_to_the_conflict(&Project::of_spec(spec).with("my folder/parts.yaml", parts));
}

#[test]
fn every_level_may_be_a_reference() {
    let needs_a_key = r"
        operations:
          - match: [/**]
            request_headers: [Key]
    ";
    let spec = r"
        openapi: 3.0.0
        paths:
          $ref: paths.yaml
    ";
    let path_item = r"
        get:
          $ref: parts.yaml#/operation
        parameters:
          - $ref: parts.yaml#/key
    ";
    let parts = r"
        operation:
          responses: { $ref: '#/responses' }
        key: { name: key, in: header }
        header: {}
        example:
          value:
            code: conflict # planted: status-mismatch
            message: Sorry
        responses:
          404:
            headers:
              Trace: { $ref: '#/header' }
            content:
              application/json:
                schema: { $ref: error.yaml }
                examples:
                  usual: { $ref: '#/example' }
    ";
    let project = Project::of(catalog_with(needs_a_key), spec)
        .with("paths.yaml", "/pets: { $ref: item.yaml }")
        .with("item.yaml", path_item)
        .with("parts.yaml", parts)
        .with("error.yaml", ENVELOPE);

    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn json_schema_identifiers_are_followed() {
    let schema = r"
        $id: https://example.com/error
        $ref: '#/$defs/inner'
        $defs:
          inner:
            $ref: '#named'
          other:
            $anchor: named
            required: [code, message]
            properties:
              code: { enum: [conflict] }
              message: { type: string }
    ";
    let spec = Spec::returning("404", Response::of("$ref: https://example.com/error"))
        .openapi("3.1")
        .schema("Error", schema);

    assert_leads_to_the_conflict(&Project::of_spec(spec));
}

#[test]
fn one_file_by_two_spellings_is_one_file() {
    let spec = referring_to("./parts/bare.yaml").response("409", "$ref: parts/../parts/bare.yaml");
    let project = Project::of_spec(spec).with("parts/bare.yaml", "description: No body");

    assert_eq!(
        project.check().places(),
        ["error-no-body parts/bare.yaml:1"]
    );
}

#[test]
fn a_whole_keyword_may_be_a_reference() {
    let referring_properties = r"
        required: [code, message]
        properties: { $ref: part.yaml }
    ";
    let properties = r"
        code: { const: gone } # planted: slug-unknown
        message: {}
    ";
    let examples = r"
        usual:
          value:
            code: gone # planted: slug-unknown
            message: Sorry
    ";
    for (response, part) in [
        (
            Response::of(envelope_with_code("enum: { $ref: part.yaml }")),
            "- gone # planted: slug-unknown",
        ),
        (Response::of(referring_properties), properties),
        (
            Response::open().beside_schema("examples: { $ref: part.yaml }"),
            examples,
        ),
    ] {
        let spec = Spec::returning("404", &response).openapi("3.0.3");
        let project = Project::of_spec(spec).with("part.yaml", part);

        assert_eq!(project.check().places(), project.planted(), "{response}");
    }
}

#[test]
fn slugs_beside_a_reference_count_from_3_1_and_are_reported_before() {
    const CODE: &str = "$ref: '#/components/schemas/Code'";
    const ERROR: &str = "$ref: '#/components/schemas/Error'";
    let narrowing = r"
        properties:
          code: { enum: [gone] }
    ";
    for (schema, sibling) in [
        (envelope_with_code(joined(CODE, "enum: [gone]")), "enum"),
        (envelope_with_code(joined(CODE, "example: gone")), "example"),
        (
            envelope_with_code(all_of(&[&joined(CODE, "const: gone")])),
            "const",
        ),
        (joined(ERROR, narrowing), "properties"),
        (
            joined(ERROR, "example: { code: gone, message: Sorry }"),
            "example",
        ),
    ] {
        let spec = Spec::returning("404", Response::of(&schema))
            .schema("Code", "type: string")
            .schema("Error", ENVELOPE);

        let ignored = Project::of_spec(spec.clone().openapi("3.0.3")).check();
        assert_eq!(ignored.rules(), ["ref-sibling-ignored"], "{schema}");
        assert_contains(&ignored.only().location.text, sibling);

        let counted = Project::of_spec(spec).check();
        assert_eq!(counted.rules(), ["slug-unknown"], "{schema}");
        assert_contains(&counted.only().location.text, "gone");
    }
}

#[test]
fn keywords_beside_a_reference_that_name_no_further_slug_are_no_fault() {
    let harmless = r"
        maxLength: 40
        description: The code
    ";
    for siblings in ["enum: [not_found]", "example: not_found", harmless] {
        let code = joined("$ref: '#/components/schemas/Code'", siblings);
        let spec = Spec::returning("404", Response::of(envelope_with_code(code)))
            .openapi("3.0.3")
            .schema("Code", "enum: [not_found]");

        Project::of_spec(spec).check().assert_clean();
    }
}
