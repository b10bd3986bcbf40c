//! What errlint cannot read or check on the way to an error, it says.

use crate::support::legacy::*;

#[test]
fn a_missing_body_is_found_where_no_envelope_can_be_inferred() {
    let responses = [
        ("400", "{ description: No body }"),
        (
            "404",
            "{ description: No schema, content: { application/json: {} } }",
        ),
        ("502", "{ description: A page, content: { text/html: {} } }"),
    ];
    let project = Project::new(&[("openapi.yaml", &spec("3.0.3", &responses, ""))]);

    assert_eq!(
        project.check().places(),
        [
            "error-no-body openapi.yaml:8",
            "error-no-body openapi.yaml:9"
        ]
    );
    project
        .run("check")
        .exits(1)
        .says("what its error bodies hold was not checked");
}

/// `GET /a` answers 404 with the schema `Fault`. `rest` holds its keywords beside the envelope's, from line 13.
fn spec_with_fault(version: &str, rest: &str) -> String {
    let components =
        format!("components:\n  schemas:\n    Fault:\n      allOf: [{ENVELOPE}]\n{rest}");
    spec(
        version,
        &[("404", &response("{ $ref: '#/components/schemas/Fault' }"))],
        &components,
    )
}

#[test]
fn a_mapping_that_leads_nowhere_is_reported_and_still_names_its_slug() {
    for target in ["'#/components/schemas/SoldOut'", "SoldOut", "sold-out.yaml"] {
        for listed in [
            "x-listed: no",
            "oneOf: [{ $ref: '#/components/schemas/Missing' }]",
        ] {
            let rest = format!(
                "      discriminator:
        propertyName: code
        mapping:
          not_found: Missing
          sold_out: {target}
      {listed}
    Missing: {{ allOf: [{{ $ref: '#/components/schemas/Fault' }}] }}"
            );
            let report = Project::of_spec(&spec_with_fault("3.0.3", &rest)).check();

            assert_eq!(
                report.places(),
                [
                    "slug-unknown openapi.yaml:17",
                    "unresolved-ref openapi.yaml:17"
                ],
                "{rest}"
            );
        }
    }
}

#[test]
fn a_mapping_that_inlining_or_splitting_left_behind_is_no_fault() {
    for branch in ["{ type: object }", "{ $ref: schemas/Missing.yaml }"] {
        let rest = format!(
            "      oneOf: [{branch}]
      discriminator: {{ propertyName: code, mapping: {{ conflict: '#/components/schemas/Missing' }} }}"
        );
        let project = Project::of_spec(&spec_with_fault("3.0.3", &rest));
        project.write("schemas/Missing.yaml", "type: object");

        assert_eq!(project.check().rules(), ["status-mismatch"], "{branch}");
    }
}

fn response_with(keywords: &str) -> String {
    format!(
        "{{ description: x, content: {{ application/json: {{ schema: {ENVELOPE}, {keywords} }} }} }}"
    )
}

fn response_with_code(schema: &str) -> String {
    response(&ENVELOPE.replace("code: { type: string }", &format!("code: {schema}")))
}

#[test]
fn a_part_that_cannot_be_read_is_a_finding() {
    let beside_content = |keys: &str| response(ENVELOPE).replace("description: x", keys);
    let cases = [
        (
            response_with("examples: { gone: { code: gone, message: x } }"),
            "this is a bare body",
        ),
        (
            response_with("examples: { gone: '{}' }"),
            "an example with a `value` belongs here, but this is a string",
        ),
        (
            response_with("examples: [{ value: { code: gone } }]"),
            "a map of examples belongs here",
        ),
        (
            response_with("examples: { $ref: examples.yaml }"),
            "cannot follow `examples.yaml`",
        ),
        (
            response_with_code("{ enum: gone }"),
            "a list of values belongs here",
        ),
        (
            response_with_code("{ enum: { $ref: codes.yaml } }"),
            "cannot follow `codes.yaml`",
        ),
        (response_with_code("{ type: int }"), "`int` is not a type"),
        (
            response("{ properties: { $ref: fields.yaml } }"),
            "cannot follow `fields.yaml`",
        ),
        (
            response(&ENVELOPE.replace("type: object", "discriminator: { mapping: [gone] }")),
            "a map from values",
        ),
        (
            response(&ENVELOPE.replace("type: object", "discriminator: { mapping: {} }")),
            "with a `propertyName`",
        ),
        (
            beside_content("x-error-slugs: { gone: It is gone. }"),
            "a slug belongs here",
        ),
        (
            beside_content("x-retryable: sometimes"),
            "`true` or `false` belongs here",
        ),
    ];
    for (response, message) in cases {
        let report = Project::of_spec(&spec("3.0.3", &[("404", &response)], "")).check();

        let messages: Vec<&str> = report
            .findings()
            .iter()
            .map(|finding| text(&finding["message"]))
            .collect();
        assert!(
            matches!(messages[..], [only] if only.contains(message)),
            "{response} gives {messages:?}"
        );
    }
}

#[test]
fn an_example_that_is_only_a_summary_is_no_fault() {
    let response =
        response_with("examples: { later: { summary: To be written, x-note: soon }, empty: {} }");
    Project::of_spec(&spec("3.0.3", &[("404", &response)], ""))
        .check()
        .is_clean();
}

#[test]
fn a_whole_keyword_may_be_a_reference() {
    let cases = [
        (
            response_with_code("{ enum: { $ref: part.yaml } }"),
            "[gone]",
        ),
        (
            response("{ required: [code, message], properties: { $ref: part.yaml } }"),
            "{ code: { const: gone }, message: {} }",
        ),
        (
            response_with("examples: { $ref: part.yaml }"),
            "{ one: { value: { code: gone, message: x } } }",
        ),
    ];
    for (response, part) in cases {
        let project = Project::of_spec(&spec("3.0.3", &[("404", &response)], ""));
        project.write("part.yaml", part);

        assert_eq!(
            project.check().places(),
            ["slug-unknown part.yaml:1"],
            "{response}"
        );
    }
}

#[test]
fn an_operation_under_a_misspelt_method_is_a_finding() {
    let misspelt = spec("3.0.3", &[("404", &response(ENVELOPE))], "").replace("get:", "gett:");
    Project::of_spec(&misspelt)
        .run("check")
        .exits(1)
        .says("`gett` is not a method");
}

#[test]
fn a_broken_reference_that_a_selector_depends_on_is_a_finding() {
    let project = Project::of_spec(&spec(
        "3.0.3",
        &[("404", &response(ENVELOPE))],
        "security: { $ref: keys.yaml }",
    ));
    project.check().is_clean();

    project.write(
        "errors.yaml",
        format!("{CATALOG}operations: [{{ match: {{ secured: true }}, require: 401 }}]"),
    );
    assert_eq!(project.check().places(), ["unresolved-ref openapi.yaml:9"]);
}

#[test]
fn a_part_that_errlint_does_not_read_is_named_on_standard_error() {
    let sound = response(ENVELOPE);
    let external =
        response_with("examples: { gone: { externalValue: 'https://example.com/gone.json' } }");
    let cases = [
        (
            spec("3.0.3", &[("404", &external)], ""),
            "an example's `externalValue`",
        ),
        (
            spec(
                "3.0.3",
                &[("404", &response_with_code("{ examples: { a: gone } }"))],
                "",
            ),
            "a schema's `examples`",
        ),
        (
            spec(
                "3.1.0",
                &[("404", &response_with_code("{ $dynamicRef: '#code' }"))],
                "",
            ),
            "a `$dynamicRef`",
        ),
        (
            spec(
                "3.0.3",
                &[(
                    "404",
                    &sound.replace("description: x", "example: { code: gone }"),
                )],
                "",
            ),
            "under no media type",
        ),
        (
            spec(
                "2.0",
                &[(
                    "404",
                    &format!("{{ schema: {ENVELOPE}, examples: {{ gone: {{}} }} }}"),
                )],
                "",
            ),
            "under no media type",
        ),
        (
            spec(
                "3.1.0",
                &[("404", &sound.replace("description: x", "$ref: '#/x-r'"))],
                &format!("x-r: {sound}"),
            ),
            "beside a `$ref`",
        ),
        (
            spec(
                "3.0.3",
                &[("404", &sound), ("601", "{}"), ("602", "{}")],
                "",
            ),
            "no HTTP status, here and in 1 more",
        ),
        (
            spec(
                "3.0.3",
                &[("404", &sound)],
                "    x-any-method: { responses: {} }",
            ),
            "operations under an `x-` key",
        ),
        (
            spec("3.0.3", &[("404", &sound)], "x-ms-paths: { /b: {} }"),
            "operations under an `x-` key",
        ),
    ];
    for (spec, remark) in cases {
        let stderr = Project::of_spec(&spec)
            .run("check openapi.yaml")
            .exits(0)
            .stderr;

        assert!(
            stderr.contains("not checked") && stderr.contains(remark),
            "{spec} gives {stderr:?}"
        );
    }
}

#[test]
fn slugs_beside_a_reference_are_reported_where_the_version_ignores_them() {
    let shared = format!("x-code: {{ type: string }}\nx-error: {ENVELOPE}");
    for response in [
        response_with_code("{ $ref: '#/x-code', enum: [gone] }"),
        response_with_code("{ $ref: '#/x-code', example: gone }"),
        response_with_code("{ allOf: [{ $ref: '#/x-code', const: gone }] }"),
        response("{ $ref: '#/x-error', properties: { code: { enum: [gone] } } }"),
        response("{ $ref: '#/x-error', example: { code: gone, message: x } }"),
    ] {
        let check =
            |version| Project::of_spec(&spec(version, &[("404", &response)], &shared)).check();

        assert_eq!(
            check("3.0.3").places(),
            ["ref-sibling-ignored openapi.yaml:8"],
            "{response}"
        );
        assert_eq!(
            check("3.1.0").places(),
            ["slug-unknown openapi.yaml:8"],
            "{response}"
        );
    }
}

#[test]
fn keywords_beside_a_reference_that_name_no_further_slug_are_no_fault() {
    for siblings in [
        "enum: [not_found]",
        "example: not_found",
        "maxLength: 40, description: The code",
    ] {
        let response = response_with_code(&format!("{{ $ref: '#/x-code', {siblings} }}"));
        Project::of_spec(&spec(
            "3.0.3",
            &[("404", &response)],
            "x-code: { enum: [not_found] }",
        ))
        .check()
        .is_clean();
    }
}

#[test]
fn a_run_says_how_many_responses_had_their_slugs_checked() {
    let open = ("409", &*response(ENVELOPE));
    let project = Project::of_spec(&spec(
        "3.1.0",
        &[("404", &response(&naming("not_found"))), open],
        "",
    ));
    project.write("open.yaml", spec("3.1.0", &[open], ""));
    project.write(
        "log.jsonl",
        r#"{ "status": 404, "body": { "code": "not_found", "message": "No such pet" } }"#,
    );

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
            project.report(command).count("with_slugs"),
            with_slugs,
            "{command}"
        );
        for format in ["human", "concise", "markdown"] {
            project
                .run(&format!("{command} --format {format}"))
                .exits(0)
                .says(sentence);
        }
    }
}

#[test]
fn a_part_in_the_wrong_place_is_named_on_standard_error() {
    let sound = response(ENVELOPE);
    let with_rest = |rest: &str| spec("3.0.3", &[("404", &sound)], rest);
    let with_404 = |response: &str| spec("3.0.3", &[("404", response)], "");
    let cases = [
        (
            with_rest("      409: { description: Beside the responses }"),
            "9:7",
            "the wrong level",
        ),
        (
            with_rest("        201: { 409: { description: In a success } }"),
            "9:16",
            "the wrong level",
        ),
        (
            with_rest("      post: { responses: {} }"),
            "9:7",
            "the wrong level",
        ),
        (with_rest("    /b: { get: {} }"), "9:5", "the wrong level"),
        (with_rest("/b: { get: {} }"), "9:1", "the wrong level"),
        (
            with_404(&response_with("x-error-slugs: [gone]")),
            "8:",
            "the wrong level",
        ),
        (
            with_404(&sound.replace("content: {", "content: { example: { code: gone },")),
            "8:",
            "under no media type",
        ),
        (
            with_404(&sound.replace("description: x", "schema: { enum: [gone] }")),
            "8:",
            "another version of OpenAPI",
        ),
    ];
    for (spec, place, remark) in cases {
        let stderr = Project::of_spec(&spec)
            .run("check openapi.yaml")
            .exits(0)
            .stderr;

        assert!(
            stderr.contains(&format!("openapi.yaml:{place}")) && stderr.contains(remark),
            "{spec} gives {stderr:?}"
        );
    }
}

#[test]
fn a_spec_without_operations_does_not_read_as_checked() {
    let project = Project::new(&[("openapi.yaml", "openapi: 3.1.0")]);
    let report = project.run("check --format markdown").exits(0).stdout;

    assert!(
        report.contains("Found no operation, so no error was checked."),
        "{report}"
    );
}
