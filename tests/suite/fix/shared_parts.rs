//! A part that something else needs as it is, is not fixed.

use super::{FULL_CATALOG, project_with};
use crate::support::*;

const ERROR: &str = "$ref: '#/components/schemas/Error'";

/// `--fix` must find this one fault, and leave the spec as it is.
#[track_caller]
fn assert_left(project: &Project, rule: &str) {
    let before = project.read("openapi.yaml");

    let ran = project.run("check --fix --fail-on warning --format json");

    assert_eq!(ran.exits(1).report().rules(), [rule]);
    assert_eq!(project.read("openapi.yaml"), before);
}

#[test]
fn a_status_that_is_right_for_another_response_stays() {
    let response = Response::of(envelope_with_properties("status: { const: 404 }"));
    let spec = Spec::returning("404", joined("&missing", response)).response("409", "*missing");

    assert_left(&project_with(spec), "status-body-mismatch");
}

#[test]
fn a_response_that_another_status_shares_gets_no_header() {
    let spec =
        Spec::returning("404", joined("&failed", Response::open())).response("429", "*failed");

    assert_left(&project_with(spec), "header-missing");
}

#[test]
fn a_response_that_a_success_shares_gets_no_body() {
    let spec = Spec::returning("404", Response::of(ERROR))
        .response("500", "&empty { description: No body }")
        .response("204", "*empty")
        .schema("Error", ENVELOPE);

    assert_left(&project_with(spec), "error-no-body");
}

#[test]
fn a_flag_whose_schema_another_field_shares_stays() {
    let properties = r"
        retry: { $ref: '#/components/schemas/Yes' }
        other: { $ref: '#/components/schemas/Yes' }
    ";
    let spec = Spec::returning("404", Response::of(envelope_with_properties(properties)))
        .schema("Yes", "const: true");

    assert_left(&project_with(spec), "retryable-mismatch");
}

#[test]
fn a_schema_that_a_success_reaches_through_another_file_stays() {
    let spec = Spec::returning("404", Response::of(ERROR))
        .response("201", "$ref: made.yaml")
        .schema("Error", lax_envelope());
    let made = Response::of("$ref: openapi.yaml#/components/schemas/Error");

    assert_left(
        &project_with(spec).with("made.yaml", made),
        "envelope-not-required",
    );
}

#[test]
fn a_schema_that_a_success_shares_through_an_alias_stays() {
    let spec = Spec::returning("201", Response::of(joined("&note", lax_envelope())))
        .response("404", Response::of("*note"));

    assert_left(&project_with(spec), "envelope-not-required");
}

#[test]
fn a_child_of_the_schema_of_a_success_stays() {
    let note = "$ref: '#/components/schemas/Note'";
    let spec = Spec::returning("201", Response::of(note))
        .response("404", Response::of(ERROR))
        .schema("Note", "discriminator: { propertyName: code }")
        .schema("Error", all_of(&[note, &lax_envelope()]));

    assert_left(&project_with(spec), "envelope-not-required");
}

#[test]
fn a_fragment_is_not_fixed_at_the_cost_of_another_spec() {
    let fragment = Response::of(envelope_with_properties(
        "status: { enum: [400], example: 400 }",
    ));
    let project = project_with(Spec::returning("404", "$ref: failed.yaml"))
        .with("other.yaml", Spec::returning("400", "$ref: failed.yaml"))
        .with("failed.yaml", &fragment);

    project.run("check openapi.yaml --fix").exits(1);
    assert_eq!(project.read("failed.yaml"), fragment.to_string());

    project.write("other.yaml", "");
    project.run("check openapi.yaml --fix").exits(0);
    assert_eq!(project.read("failed.yaml"), fragment.edited("400", "404"));
}

fn spec_that_takes(schema: &str) -> String {
    Spec::of("POST /inbox")
        .beside_responses(under("requestBody", Response::of(schema)))
        .response("400", Response::open())
        .to_string()
}

/// Specs that use the `Error` of `api/openapi.yaml` for something other than an error, or that may.
fn specs_that_need_the_schema() -> [String; 4] {
    let shared = "$ref: ../api/openapi.yaml#/components/schemas/Error";
    let its_parent = r"
        discriminator:
          propertyName: code
          mapping:
            note: ../api/openapi.yaml#/components/schemas/Error
    ";
    [
        spec_that_takes(shared),
        Spec::returning("201", Response::of(shared)).to_string(),
        spec_that_takes(its_parent),
        joined(spec_that_takes(shared), "[ unreadable"),
    ]
}

#[test]
fn a_schema_that_another_spec_takes_or_returns_on_success_stays() {
    let own = Spec::returning("404", Response::of(ERROR)).schema("Error", lax_envelope());
    let listing_both = r"
        apis:
          - specs: [api, other]
    ";
    for other in specs_that_need_the_schema() {
        for (command, catalog, settings) in [
            ("check --fix", "errors.yaml", ""),
            ("check api --fix", "errors.yaml", ""),
            ("check api --fix", "api/errors.yaml", listing_both),
        ] {
            let project = Project::new()
                .with("api/openapi.yaml", &own)
                .with("other/openapi.yaml", &other)
                .with(catalog, FULL_CATALOG)
                .with(".errlint.yaml", settings);
            project.git("init -q");

            project
                .run(command)
                .stderr_has("left a fix in api/openapi.yaml: other/openapi.yaml");
            assert_eq!(
                project.read("api/openapi.yaml"),
                own.to_string(),
                "{command} with {other}"
            );

            project.write("other/openapi.yaml", spec_that_takes(ENVELOPE));
            project.run(command).stderr_has("fixed 1 finding");
        }
    }
}
