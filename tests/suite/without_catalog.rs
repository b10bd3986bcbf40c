//! Without a catalog, a spec is checked against its own most common envelope.

use crate::support::*;

fn project_with(spec: Spec) -> Project {
    Project::new().with("openapi.yaml", spec)
}

fn odd_response() -> Response {
    Response::of("properties: { oops: {} }")
}

#[test]
fn a_departure_from_the_most_common_envelope_is_found() {
    let spec = Spec::returning("400", Response::open())
        .response("404", Response::open())
        .response("409", odd_response());

    let ran = project_with(spec)
        .run("check --format json")
        .exits(1)
        .stderr_has("2 of its 3 error bodies: `code` and `message`")
        .stderr_has("errlint init");

    assert_eq!(ran.stderr.lines().count(), 1, "{ran}");
    assert_eq!(ran.report().uses(), ["envelope-mismatch GET /pets 409"]);
}

#[test]
fn two_shapes_that_are_equally_common_give_no_envelope() {
    let spec = Spec::returning("400", Response::open()).response("409", odd_response());

    project_with(spec)
        .run("check")
        .exits(0)
        .stderr_has("no envelope prevails");
}

#[test]
fn a_success_body_that_errors_repeat_is_not_taken_for_the_envelope() {
    let pet = Response::of("$ref: '#/components/schemas/Pet'");
    let spec = Spec::returning("201", &pet)
        .response("400", &pet)
        .response("404", &pet)
        .response("500", Response::open())
        .schema("Pet", "properties: { name: {} }");

    assert_eq!(
        project_with(spec).check().uses(),
        [
            "envelope-mismatch GET /pets 400",
            "envelope-mismatch GET /pets 404"
        ]
    );
}

#[test]
fn a_field_within_an_optional_wrapper_is_not_taken_for_required() {
    let schema = r"
        properties:
          detail:
            type: array
            items:
              required: [type]
              properties:
                type: { type: string }
    ";

    project_with(Spec::returning("422", Response::of(schema)))
        .check()
        .assert_clean();
}

const NULLABLE_ERROR: &str = r"
    properties:
      error: { type: string, nullable: true }
";

#[test]
fn a_spec_never_departs_from_its_own_only_envelope() {
    let spec = Spec::returning("400", Response::of(NULLABLE_ERROR)).openapi("3.0.3");

    project_with(spec).check().assert_clean();
}

#[test]
fn one_json_body_among_xml_ones_is_no_envelope() {
    let xml = Response::of(NULLABLE_ERROR).media_type("application/xml");
    let spec = Spec::returning("400", Response::of(NULLABLE_ERROR))
        .openapi("3.0.3")
        .response("404", &xml)
        .response("409", &xml);

    project_with(spec)
        .run("check")
        .exits(0)
        .stderr_has("no envelope prevails");
}

#[test]
fn a_catalog_that_lacks_its_first_line_is_named() {
    Project::of(CATALOG.edited("errlint: 1\n", ""), "openapi: 3.1.0")
        .run("check")
        .stderr_has("lacks the line `errlint: 1`");
}
