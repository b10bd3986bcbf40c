//! The baseline.

use crate::support::*;

const BASELINE: &str = ".errlint-baseline.json";

/// Three faults, all accepted. One of them has two entries.
fn with_accepted_faults() -> Project {
    let project = Project::copy_of(&fixture("nested-retryable/drifted"));
    project
        .run("check --update-baseline")
        .exits(0)
        .stderr_has(" 4 added");
    project
}

#[test]
fn it_survives_reformatting_and_a_change_of_folder() {
    let project = with_accepted_faults();
    let as_json = yaml(project.read("openapi.yaml"));
    project.write("openapi.yaml", as_json);
    project.write("sub/file", "");

    project
        .run_in("sub", &format!("check .. --baseline ../{BASELINE}"))
        .exits(0)
        .stdout_has("(3 suppressed)");
}

#[test]
fn a_new_use_of_an_old_fault_is_reported() {
    let project = with_accepted_faults();
    let responses = "operationId: suggest\n      responses:\n";
    let new_use = indented(8, "404: { $ref: '#/components/responses/NotFound' }");

    project.replace("openapi.yaml", responses, &format!("{responses}{new_use}"));

    assert_eq!(
        project.check().uses(),
        ["status-body-mismatch POST /v1/suggest 404"]
    );
}

#[test]
fn stale_entries_are_counted_and_dropped() {
    let project = with_accepted_faults();

    project
        .run("check --fix")
        .exits(0)
        .stdout_has("3 baseline entries no longer match");

    assert_eq!(project.report("check").summary.stale_baseline, 3);
    project
        .run("check --update-baseline")
        .exits(0)
        .stderr_has("1 entry, 0 added, 3 dropped");
}

#[test]
fn a_narrower_run_drops_nothing_of_the_rest() {
    let project = Project::copy_of(&fixture(""));
    project.run("check --update-baseline").exits(0);
    let whole = project.read(BASELINE);
    assert_contains(&whole, "flat-with-extras/drifted/openapi.yaml");

    for narrower in [
        "problem-details",
        "--select status",
        "--no-catalog --select retry",
        "nested-retryable/drifted/openapi.yaml",
    ] {
        project
            .run(&format!("check {narrower} --update-baseline"))
            .exits(0);
        assert_eq!(project.read(BASELINE), whole, "{narrower}");
    }
}

/// Format 1 is released, and must open in every later release.
#[test]
fn format_1_opens() {
    let stored = r#"
        {
          "version": 1,
          "accepted": [
            {
              "document": "openapi.yaml",
              "rule": "status-mismatch",
              "subject": "conflict",
              "uses": ["GET /pets 404"]
            },
            {
              "document": "errors.yaml",
              "rule": "error-incomplete",
              "subject": "open",
              "uses": ["errors > open"]
            }
          ]
        }
    "#;
    let spec = Spec::returning("404", Response::naming("conflict"));
    let project = Project::of(catalog_with_errors("open: {}"), spec).with(BASELINE, stored);

    let report = project.check();

    report.assert_clean();
    assert_eq!(report.summary.suppressed, 2);
}

#[test]
fn a_missing_baseline_exits_2_and_says_how_to_make_one() {
    with_accepted_faults()
        .run("check --baseline missing.json")
        .exits(2)
        .stderr_has("--update-baseline");
}

#[test]
fn what_is_no_baseline_is_not_replaced() {
    let project = with_accepted_faults();
    let catalog = project.read("errors.yaml");

    project
        .run("check --update-baseline --baseline errors.yaml")
        .exits(2)
        .stderr_has("invalid baseline");

    assert_eq!(project.read("errors.yaml"), catalog);
}

#[test]
fn a_baseline_of_a_later_format_is_not_replaced() {
    let later = r#"{ "version": 2 }"#;
    let project = with_accepted_faults().with(BASELINE, later);

    project
        .run("check --update-baseline")
        .exits(2)
        .stderr_has("Upgrade errlint");

    assert_eq!(project.read(BASELINE), later);
}

#[test]
fn a_breaking_change_is_never_accepted_in_bulk() {
    let project = with_accepted_faults().committed();
    project.replace("errors.yaml", "slug: error.type", "slug: error.title");

    project
        .run("check --against HEAD --select stability --update-baseline")
        .exits(1)
        .stderr_has(" 0 added");
}

#[test]
fn an_entry_survives_renaming_a_path_parameter() {
    let spec = Spec::of("GET /pets/{id}").response("404", Response::naming("conflict"));
    let project = Project::of_spec(spec);
    project.run("check openapi.yaml --update-baseline").exits(0);

    project.replace("openapi.yaml", "{id}", "{pet_id}");

    let report = project.check();
    report.assert_clean();
    assert_eq!(report.summary.stale_baseline, 0);
    project
        .run("check openapi.yaml --update-baseline")
        .stderr_has("0 added, 0 dropped");
    assert_contains(
        &project.read(".errlint-baseline.json"),
        "GET /pets/{pet_id} 404",
    );

    project.replace("openapi.yaml", "{pet_id}", "mine");
    assert_eq!(project.check().rules(), ["status-mismatch"]);
}

#[test]
fn a_stale_entry_is_a_finding_at_its_line_if_that_rule_is_on() {
    let spec = Spec::of("GET /pets")
        .response("404", Response::naming("conflict"))
        .operation("GET /vets")
        .response("404", Response::naming("conflict"));
    let project = Project::of_spec(spec);
    project.run("check openapi.yaml --update-baseline").exits(0);
    project.replace("openapi.yaml", "conflict", "not_found");
    project.check().assert_clean();

    project
        .run("check --select stale-baseline")
        .stderr_has("alone checks nothing");

    project.write(".errlint.yaml", "rules: { stale-baseline: error }");

    let expected = r#"stale-baseline .errlint-baseline.json | "GET /pets 404","#;
    assert_eq!(project.check().lines(), [expected]);
    project
        .report("check openapi.yaml --ignore status")
        .assert_clean();
    project.run("check openapi.yaml --update-baseline").exits(0);
    assert_lacks(&project.read(".errlint-baseline.json"), "stale-baseline");
}
