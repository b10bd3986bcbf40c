//! What errlint cannot read or check on the way to an error, it says.

use crate::support::*;

fn spec_3_0(response: impl std::fmt::Display) -> Spec {
    Spec::returning("404", response).openapi("3.0.3")
}

fn with_code(schema: &str) -> Response {
    Response::of(envelope_with_code(schema))
}

fn beside_schema(keys: &str) -> Response {
    Response::open().beside_schema(keys)
}

#[test]
fn a_missing_body_is_found_where_no_envelope_can_be_inferred() {
    let spec = r"
        openapi: 3.0.3
        paths:
          /pets:
            get:
              responses:
                400: # planted: error-no-body
                  description: No body
                404: # planted: error-no-body
                  description: No schema
                  content:
                    application/json: {}
                502:
                  description: A page
                  content:
                    text/html: {}
    ";
    let project = Project::new().with("openapi.yaml", spec);

    assert_eq!(project.check().places(), project.planted());
    project
        .run("check")
        .exits(1)
        .stderr_has("what its error bodies hold was not checked");
}

/// Its 404 has the schema `Fault`: the envelope, with these keywords.
fn spec_with_fault(keywords: &str) -> Spec {
    spec_3_0(Response::of("$ref: '#/components/schemas/Fault'"))
        .schema("Fault", joined(all_of(&[ENVELOPE]), keywords))
}

#[test]
fn a_mapping_that_leads_nowhere_is_reported_and_still_names_its_slug() {
    let with_children = one_of(&["$ref: '#/components/schemas/Missing'"]);
    for target in ["'#/components/schemas/SoldOut'", "SoldOut", "sold-out.yaml"] {
        let discriminator = format!(
            r"
            discriminator:
              propertyName: code
              mapping:
                not_found: Missing
                sold_out: {target} # planted: slug-unknown, unresolved-ref
            "
        );
        for children in ["", &with_children] {
            let spec = spec_with_fault(&joined(&discriminator, children))
                .schema("Missing", all_of(&["$ref: '#/components/schemas/Fault'"]));
            let project = Project::of_spec(&spec);

            assert_eq!(project.check().places(), project.planted(), "{spec}");
        }
    }
}

#[test]
fn a_mapping_that_inlining_or_splitting_left_behind_is_no_fault() {
    let discriminator = r"
        discriminator:
          propertyName: code
          mapping:
            conflict: '#/components/schemas/Missing'
    ";
    for child in ["type: object", "$ref: schemas/Missing.yaml"] {
        let spec = spec_with_fault(&joined(one_of(&[child]), discriminator));
        let project = Project::of_spec(spec).with("schemas/Missing.yaml", "type: object");

        assert_eq!(project.check().rules(), ["status-mismatch"], "{child}");
    }
}

#[track_caller]
fn assert_only_finding_says(response: Response, message: &str) {
    let report = Project::of_spec(spec_3_0(response)).check();
    assert_contains(&report.only().message, message);
}

#[test]
fn examples_that_cannot_be_read_are_a_finding() {
    let without_value = r"
        examples:
          gone:
            code: gone
            message: Sorry
    ";
    let a_string = r"
        examples:
          gone: '{}'
    ";
    let a_list = r"
        examples:
          - value: { code: gone }
    ";
    for (examples, message) in [
        (without_value, "this is a bare body"),
        (
            a_string,
            "an example with a `value` belongs here, but this is a string",
        ),
        (a_list, "a map of examples belongs here"),
        (
            "examples: { $ref: examples.yaml }",
            "cannot follow `examples.yaml`",
        ),
    ] {
        assert_only_finding_says(beside_schema(examples), message);
    }
}

#[test]
fn a_keyword_of_a_schema_that_cannot_be_read_is_a_finding() {
    for (schema, message) in [
        (
            envelope_with_code("enum: gone"),
            "a list of values belongs here",
        ),
        (
            envelope_with_code("enum: { $ref: codes.yaml }"),
            "cannot follow `codes.yaml`",
        ),
        (envelope_with_code("type: int"), "`int` is not a type"),
        (
            "properties: { $ref: fields.yaml }".to_owned(),
            "cannot follow `fields.yaml`",
        ),
        (
            joined(ENVELOPE, "discriminator: { mapping: [gone] }"),
            "a map from values",
        ),
        (
            joined(ENVELOPE, "discriminator: { mapping: {} }"),
            "with a `propertyName`",
        ),
    ] {
        assert_only_finding_says(Response::of(schema), message);
    }
}

#[test]
fn an_extension_that_cannot_be_read_is_a_finding() {
    for (extension, message) in [
        (
            "x-error-slugs: { gone: It is gone. }",
            "a slug belongs here",
        ),
        ("x-retryable: sometimes", "`true` or `false` belongs here"),
    ] {
        assert_only_finding_says(Response::open().with(extension), message);
    }
}

#[test]
fn an_example_that_is_only_a_summary_is_no_fault() {
    let examples = r"
        examples:
          later:
            summary: To be written
            x-note: soon
          empty: {}
    ";
    Project::of_spec(spec_3_0(beside_schema(examples)))
        .check()
        .assert_clean();
}

#[test]
fn an_operation_under_a_misspelt_method_is_a_finding() {
    Project::of_spec(spec_3_0(Response::open()).edited("get:", "gett:"))
        .run("check")
        .exits(1)
        .stdout_has("`gett` is not a method");
}

#[test]
fn a_broken_reference_is_a_finding_once_a_selector_depends_on_it() {
    let spec =
        spec_3_0(Response::open()).with("security: { $ref: keys.yaml } # planted: unresolved-ref");
    let project = Project::of_spec(spec);
    project.check().assert_clean();

    let selector = r"
        operations:
          - match: { secured: true }
            require: 401
    ";
    project.write("errors.yaml", catalog_with(selector));

    assert_eq!(project.check().places(), project.planted());
}

#[track_caller]
fn assert_not_checked(spec: impl std::fmt::Display, remark: &str) -> Ran {
    Project::of_spec(spec)
        .run("check openapi.yaml")
        .exits(0)
        .stderr_has("not checked")
        .stderr_has(remark)
}

#[test]
fn examples_that_errlint_does_not_read_are_named_on_standard_error() {
    let external = r"
        examples:
          gone:
            externalValue: https://example.com/gone.json
    ";
    assert_not_checked(
        spec_3_0(beside_schema(external)),
        "an example's `externalValue`",
    );
    assert_not_checked(
        spec_3_0(with_code("examples: { usual: gone }")),
        "a schema's `examples`",
    );

    let beside_content = Response::open().with("example: { code: gone }");
    assert_not_checked(spec_3_0(beside_content), "under no media type");

    let in_swagger = joined(under("schema", ENVELOPE), "examples: { gone: {} }");
    assert_not_checked(
        Spec::returning("404", in_swagger).openapi("2.0"),
        "under no media type",
    );
}

#[test]
fn references_that_errlint_does_not_follow_are_named_on_standard_error() {
    let dynamic = with_code("$dynamicRef: '#code'");
    assert_not_checked(Spec::returning("404", dynamic), "a `$dynamicRef`");

    let with_body_too = Response::open().with("$ref: '#/x-response'");
    let spec = Spec::returning("404", with_body_too).with(under("x-response", Response::open()));
    assert_not_checked(spec, "beside a `$ref`");
}

#[test]
fn responses_and_operations_under_other_keys_are_named_on_standard_error() {
    let sound = spec_3_0(Response::open());

    let odd_statuses = sound.clone().response("601", "{}").response("602", "{}");
    assert_not_checked(odd_statuses, "no HTTP status, here and in 1 more");

    let any_method = joined(&sound, indented(4, "x-any-method: { responses: {} }"));
    assert_not_checked(any_method, "operations under an `x-` key");
}

#[test]
fn a_part_at_the_wrong_level_is_named_with_its_place() {
    let sound = spec_3_0(Response::open()).to_string();
    let next_line = sound.lines().count() + 1;
    for (last_line, column) in [
        ("      409: { description: Beside the responses }", 7),
        ("        201: { 409: { description: In a success } }", 16),
        ("      post: { responses: {} }", 7),
        ("    /toys: { get: {} }", 5),
        ("/toys: { get: {} }", 1),
    ] {
        assert_not_checked(joined(&sound, last_line), "the wrong level")
            .stderr_has(&format!("openapi.yaml:{next_line}:{column}"));
    }
}

#[test]
fn a_part_of_a_response_in_the_wrong_place_is_named_with_its_line() {
    let under_content = joined(Response::open(), "  example: { code: gone }");
    for (response, remark) in [
        (
            beside_schema("x-error-slugs: [gone]").to_string(),
            "the wrong level",
        ),
        (under_content, "under no media type"),
        (
            joined(Response::open(), "schema: { enum: [gone] }"),
            "another version of OpenAPI",
        ),
    ] {
        let spec = spec_3_0(response).to_string();
        let last_line = spec.lines().count();

        assert_not_checked(spec, remark).stderr_has(&format!("openapi.yaml:{last_line}:"));
    }
}

#[test]
fn a_run_says_how_many_responses_had_their_slugs_checked() {
    let spec =
        Spec::returning("404", Response::naming("not_found")).response("409", Response::open());
    let log = r#"{ "status": 404, "body": { "code": "not_found", "message": "No such pet" } }"#;
    let project = Project::of_spec(spec)
        .with("open.yaml", Spec::returning("409", Response::open()))
        .with("log.jsonl", log);

    for (command, with_slugs, sentence) in [
        (
            "check openapi.yaml",
            1,
            "Checked 2 error responses, and the slugs of 1.",
        ),
        (
            "check open.yaml",
            0,
            "Checked 1 error response, but no slug: none names one",
        ),
        (
            "check openapi.yaml --no-catalog",
            0,
            "but no slug: that needs a catalog that lists errors.",
        ),
        (
            "check openapi.yaml --select envelope",
            0,
            "but no slug: those rules are off.",
        ),
        (
            "verify log.jsonl",
            1,
            "Checked 1 error response, and its slugs.",
        ),
    ] {
        assert_eq!(
            project.report(command).summary.with_slugs,
            with_slugs,
            "{command}"
        );
        let run_with = |format| {
            project
                .run(&format!("{command} --format {format}"))
                .exits(0)
        };
        run_with("human").stdout_has(sentence);
        run_with("markdown").stdout_has(sentence);
        run_with("concise").stderr_has(sentence);
    }
}

#[test]
fn a_spec_without_operations_does_not_read_as_checked() {
    Project::new()
        .with("openapi.yaml", "openapi: 3.1.0")
        .run("check --format markdown")
        .exits(0)
        .stdout_has("Found no operation, so no error was checked.");
}
