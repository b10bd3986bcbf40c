//! `.errlint.yaml` and suppressions.

use serde_json::json;

use crate::support::*;

/// Its one finding is an `error-no-body`, which two operations share.
const SPEC: &str = r"
    openapi: 3.1.0
    paths:
      /pets:
        get:
          responses:
            404: { $ref: '#/components/responses/Bare' }
        put:
          responses:
            404: { $ref: '#/components/responses/Bare' }
    components:
      responses:
        Bare:
          description: No body
";

#[test]
fn apis_pair_specs_with_catalogs_from_any_folder() {
    let settings = r"
        apis:
          - specs: [specs/*.yaml]
            catalog: contracts/main.yaml
        exclude: [specs/old.yaml]
        rules:
          slugs: off
          error-no-body: warning
    ";
    let project = Project::new()
        .with(".errlint.yaml", settings)
        .with("contracts/main.yaml", CATALOG)
        .with("specs/pets.yaml", SPEC)
        .with("specs/old.yaml", SPEC)
        .with("elsewhere.yaml", SPEC);

    let report = project
        .run_in("contracts", "check --format json")
        .exits(0)
        .report();

    assert_eq!(report.lines(), ["error-no-body ../specs/pets.yaml | Bare:"]);
    assert_eq!(report.summary.warnings, 1);
    assert_valid(&published_schema("config"), &yaml(settings));
}

#[test]
fn mistakes_are_shown_at_their_lines() {
    let settings = r"
        exlude: [old] # planted: invalid-document
        rules:
          slug-unusd: off # planted: invalid-document
          slug-case: loud # planted: invalid-document
        ignore:
          - { rule: slug-case } # planted: invalid-document
    ";
    let project = Project::of_spec(SPEC).with(".errlint.yaml", settings);

    project
        .run("check")
        .exits(2)
        .stdout_has("Did you mean `exclude`?")
        .stdout_has("Did you mean `slug-unused`?")
        .stdout_has("lacks `reason`");
    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn an_ignore_on_an_operation_covers_only_its_own_use() {
    let spec = SPEC.edited(
        "get:",
        "get:\n      x-errlint-ignore: { error-no-body: A proxy answers. }",
    );
    let project = Project::of_spec(spec);

    let report = project.check();
    assert_eq!(report.uses(), ["error-no-body PUT /pets 404"]);
    assert_eq!(report.summary.suppressed, 1);

    let sarif = project.run("check openapi.yaml --format sarif").json();
    assert_eq!(
        sarif["runs"][0]["results"][1]["suppressions"],
        json!([{ "kind": "inSource", "justification": "A proxy answers." }])
    );
}

#[test]
fn an_ignore_in_a_spec_covers_what_lies_under_it() {
    let spec = SPEC.edited(
        "components:",
        "components:\n  x-errlint-ignore: { envelope: Legacy. }",
    );

    Project::of_spec(spec)
        .run("check openapi.yaml --fail-on info")
        .exits(0)
        .stdout_has("(1 suppressed)");
}

#[test]
fn an_ignore_in_a_catalog_covers_its_error() {
    let undecided = r"
        undecided:
          x-errlint-ignore:
            error-incomplete: It has no status yet.
    ";
    let project = Project::new().with("errors.yaml", catalog_with_errors(undecided));

    let report = project.report("check errors.yaml");

    report.assert_clean();
    assert_eq!(report.summary.suppressed, 1);
}

const WITH_IGNORES: &str = r"
    rules:
      slug-unused: off
    ignore:
      - { rule: error-no-body, match: [GET /pets], reason: A proxy answers. }
      - { rule: slug-case, reason: Old. }
      - { rule: slug-removed, reason: It runs only with --against. }
";

#[test]
fn the_settings_ignore_by_operation() {
    let project = Project::of_spec(SPEC).with(".errlint.yaml", WITH_IGNORES);

    assert_eq!(project.check().uses(), ["error-no-body PUT /pets 404"]);
}

#[test]
fn a_whole_run_reports_an_ignore_whose_rule_ran_and_found_nothing() {
    let project = Project::of_spec(SPEC).with(".errlint.yaml", WITH_IGNORES);

    assert_eq!(
        project.report("check").lines(),
        [
            "unused-ignore .errlint.yaml | - { rule: slug-case, reason: Old. }",
            "error-no-body openapi.yaml | Bare:",
        ]
    );
    assert_eq!(
        project.report("check --ignore slug-case").rules(),
        ["error-no-body"]
    );
}

#[test]
fn a_mistyped_ignore_or_one_without_a_reason_suppresses_nothing() {
    for (ignore, complaint) in [
        ("error-no-bod: Legacy.", "Did you mean `error-no-body`?"),
        ("error-no-body:", "has no reason"),
        ("- error-no-body", "is a list"),
    ] {
        Project::of_spec(joined(SPEC, under("x-errlint-ignore", ignore)))
            .run("check openapi.yaml")
            .exits(1)
            .stdout_has("error[error-no-body]")
            .stdout_has(complaint);
    }
}
