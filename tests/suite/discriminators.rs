//! The slugs that a discriminator names without a mapping.

use std::fmt::Display;

use crate::support::*;

fn catalog() -> String {
    CATALOG
        .edited("not_found", "Missing")
        .edited("conflict", "Clash")
}

fn schema_named(name: &str) -> String {
    format!("$ref: '#/components/schemas/{name}'")
}

/// Its 404 is `Missing` or `Clash`, which both extend `Base`.
fn either(base: impl Display, clash: &str, discriminator: &str) -> Spec {
    let body = joined(
        one_of(&[&schema_named("Missing"), &schema_named("Clash")]),
        format!("discriminator: {{ propertyName: code, {discriminator} }}"),
    );
    let child = all_of(&[&schema_named("Base")]);
    Spec::returning("404", Response::of(body))
        .openapi("3.2.0")
        .schema("Base", base)
        .schema("Missing", &child)
        .schema("Clash", joined(&child, clash))
}

fn check(spec: impl Display) -> Report {
    Project::of(catalog(), spec).report("check openapi.yaml")
}

#[test]
fn a_branch_without_a_mapping_has_its_name_as_its_slug() {
    for base in [
        ENVELOPE.to_owned(),
        envelope_with_code("enum: [Missing, Clash, Other]"),
        envelope_with_code("example: Missing"),
    ] {
        let report = check(either(base, "title: Clash", ""));

        assert_eq!(report.only().rule, "status-mismatch");
        assert_eq!(report.only().location.text, "Clash:");
    }
}

#[test]
fn a_mapping_or_an_own_value_comes_before_the_name() {
    let mapped = either(ENVELOPE, "title: Clash", "mapping: { gone: Clash }");
    let constant = either(ENVELOPE, "properties: { code: { const: gone } }", "");
    for spec in [mapped, constant] {
        assert_eq!(check(spec).only().slug(), "gone");
    }
}

#[test]
fn names_are_no_slugs_where_the_field_holds_something_else() {
    for code in [
        "enum: [not_found]",
        "example: not_found",
        "pattern: '^[a-z_]+$'",
        "format: uri",
    ] {
        let spec = either(envelope_with_code(code), "title: Clash", "");

        Project::of_spec(spec)
            .report("check openapi.yaml")
            .assert_clean();
    }
}

#[test]
fn the_default_has_no_implicit_value_and_leaves_the_response_open() {
    let catalog = joined(
        catalog().edited("errors:\n", "errors:\n  Gone: { status: 404 }\n"),
        "operations: [{ match: ['/**'], require: [Gone] }]",
    );
    let check = |spec: Spec| Project::of(&catalog, spec).report("check openapi.yaml");

    check(either(ENVELOPE, "title: Clash", "defaultMapping: Clash")).assert_clean();
    let unlisted = check(either(ENVELOPE, "title: Clash", "defaultMapping: Base"));
    assert_eq!(unlisted.rules(), ["status-mismatch"]);
    let broken = check(either(ENVELOPE, "title: Clash", "defaultMapping: Lost"));
    assert_eq!(broken.rules(), ["unresolved-ref"]);
}

#[test]
fn a_child_of_a_swagger_parent_has_its_own_name_or_its_extensions_value() {
    let definitions = r"
        definitions:
          Base:
            discriminator: code
            required: [code, message]
            properties: { code: { type: string }, message: { type: string } }
          Clash: { allOf: [$ref: '#/definitions/Base'] }
          Missing: { allOf: [$ref: '#/definitions/Clash'] }
          Other: { allOf: [$ref: '#/definitions/Base'], x-ms-discriminator-value: gone }
    ";
    let check_404_with = |name: &str| {
        let response = format!("schema: {{ $ref: '#/definitions/{name}' }}");
        check(
            Spec::returning("404", response)
                .openapi("2.0")
                .with(definitions),
        )
    };

    check_404_with("Base").assert_clean();
    check_404_with("Missing").assert_clean();
    assert_eq!(check_404_with("Clash").only().rule, "status-mismatch");
    assert_eq!(check_404_with("Other").only().slug(), "gone");
}

#[test]
fn a_branch_in_another_file_needs_a_name_there_or_in_the_components() {
    let project_with = |branch: &str, component: &str| {
        let body = joined(
            one_of(&[branch, ENVELOPE]),
            "discriminator: { propertyName: code }",
        );
        let spec = Spec::returning("404", Response::of(body)).schema(component, "$ref: Clash.yaml");
        Project::of(catalog(), spec)
            .with("Clash.yaml", ENVELOPE)
            .with("common.yaml", under("Clash", ENVELOPE))
    };

    for project in [
        project_with("$ref: 'common.yaml#/Clash'", "Other"),
        project_with("$ref: Clash.yaml", "Clash"),
    ] {
        assert_eq!(project.report("check openapi.yaml").only().slug(), "Clash");
    }
    project_with("$ref: Clash.yaml", "Other")
        .run("check openapi.yaml")
        .exits(0)
        .stderr_has("a file's name as the value of a discriminator");
}
