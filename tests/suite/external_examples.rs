//! Examples that are written elsewhere, behind an `externalValue` or a `$ref`.

use crate::support::*;

const CONFLICT: &str = r#"{ "code": "conflict", "message": "Taken" }"#;

fn with_external(address: &str) -> Project {
    let examples = format!("examples: {{ first: {{ externalValue: '{address}' }} }}");
    Project::of_spec(Spec::returning(
        "404",
        Response::open().beside_schema(examples),
    ))
}

fn assert_conflict_in(project: &Project, file: &str) {
    let report = project.report("check openapi.yaml");
    assert_eq!(report.only().rule, "status-mismatch");
    assert_eq!(report.only().location.file, file);
}

#[test]
fn a_local_external_value_is_read() {
    let json = with_external("./samples/a.json").with("samples/a.json", CONFLICT);
    assert_conflict_in(&json, "samples/a.json");

    let yaml = with_external("a.yml").with("a.yml", "code: conflict\nmessage: Taken");
    assert_conflict_in(&yaml, "a.yml");
}

#[test]
fn an_external_value_at_a_mapped_url_is_read() {
    let project = with_external("https://example.com/samples/a.json")
        .with(
            ".errlint.yaml",
            "refs: { 'https://example.com/samples/': copies/ }",
        )
        .with("copies/a.json", CONFLICT);

    assert_conflict_in(&project, "copies/a.json");
}

#[test]
fn an_external_value_in_another_format_is_not_checked() {
    for text in ["<error/>", "Error: it is taken", "{ ] not JSON"] {
        with_external("a.txt")
            .with("a.txt", text)
            .run("check openapi.yaml")
            .exits(0)
            .stderr_has("not checked");
    }
}

#[test]
fn an_external_value_that_is_missing_or_outside_the_project_is_reported() {
    let missing = with_external("a.json").report("check openapi.yaml");
    assert_eq!(missing.only().rule, "unresolved-ref");

    let neighbour = Project::new().with("a.json", CONFLICT);
    let outside = with_external(&neighbour.path.join("a.json").to_string_lossy());
    assert_contains(
        &outside.report("check openapi.yaml").only().message,
        "outside the project",
    );
}

#[test]
fn an_example_may_refer_to_a_body_or_to_an_example_object() {
    let in_swagger = joined(
        under("schema", ENVELOPE),
        "examples: { application/json: { $ref: a.json } }",
    );
    let specs = [
        Spec::returning("404", Response::open().example("$ref: a.json")),
        Spec::returning(
            "404",
            Response::of(joined(ENVELOPE, "example: { $ref: a.json }")),
        ),
        Spec::returning("404", in_swagger).openapi("2.0"),
    ];
    for spec in specs {
        for target in [
            CONFLICT.to_owned(),
            format!(r#"{{ "summary": "Taken", "value": {CONFLICT} }}"#),
        ] {
            assert_conflict_in(&Project::of_spec(&spec).with("a.json", target), "a.json");
        }
    }
}

#[test]
fn an_example_that_refers_to_nothing_or_to_a_schema_is_reported() {
    let project = Project::of_spec(Spec::returning(
        "404",
        Response::open().example("$ref: a.yaml"),
    ));
    assert_eq!(
        project.report("check openapi.yaml").rules(),
        ["unresolved-ref"]
    );

    project.write("a.yaml", ENVELOPE);
    assert_eq!(
        project.report("check openapi.yaml").rules(),
        ["example-mismatch"]
    );
}
