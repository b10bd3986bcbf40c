//! The baseline.

use crate::support::legacy::*;

const FILE: &str = ".errlint-baseline.json";

fn drifted() -> Project {
    let project = Project::copy_of(&fixture("nested-retryable/drifted"));
    project
        .run("check --update-baseline")
        .exits(0)
        .says("4 added");
    project
}

#[test]
fn it_survives_reformatting_and_the_current_folder() {
    let project = drifted();
    project.write(
        "openapi.yaml",
        yaml(&project.read("openapi.yaml")).to_string(),
    );
    project.write("sub/file", "");
    run_in(
        &project.path.join("sub"),
        &format!("check .. --baseline ../{FILE}"),
    )
    .exits(0)
    .says("3 suppressed");
}

#[test]
fn a_new_use_of_an_old_fault_fails() {
    let project = drifted();
    project.replace(
        "openapi.yaml",
        "operationId: suggest\n      responses:\n",
        "operationId: suggest\n      responses:\n        404: { $ref: '#/components/responses/NotFound' }\n",
    );
    assert!(
        project
            .check()
            .uses()
            .iter()
            .eq(["status-body-mismatch POST /v1/suggest 404"])
    );
}

#[test]
fn stale_entries_are_counted_and_dropped() {
    let project = drifted();
    project
        .run("check --fix")
        .exits(0)
        .says("3 baseline entries no longer match");
    assert_eq!(project.report("check").count("stale_baseline"), 3);
    project
        .run("check --update-baseline")
        .says("1 entry, 0 added, 3 dropped");
}

#[test]
fn a_narrower_run_drops_nothing_of_the_rest() {
    let project = Project::copy_of(&fixture(""));
    project.run("check --update-baseline").exits(0);
    let whole = project.read(FILE);
    for narrower in [
        "problem-details",
        "--select status",
        "--no-catalog --select retry",
        "nested-retryable/drifted/openapi.yaml",
    ] {
        project
            .run(&format!("check {narrower} --update-baseline"))
            .exits(0);
        assert_eq!(project.read(FILE), whole);
    }
}

/// Format 1 is released, and must open in every later release.
#[test]
fn format_1_opens() {
    let stored = r#"{ "version": 1, "accepted": [
        { "document": "openapi.yaml", "rule": "status-mismatch", "subject": "conflict", "uses": ["GET /a 404"] },
        { "document": "errors.yaml", "rule": "error-incomplete", "subject": "open", "uses": ["errors > open"] } ] }"#;
    let project = Project::of_spec(&spec(
        "3.1.0",
        &[("404", &response(&naming("conflict")))],
        "",
    ));
    project.write("errors.yaml", format!("{CATALOG}  open: {{}}\n"));
    project.write(FILE, stored);
    assert_eq!(
        (project.check().rules(), project.check().count("suppressed")),
        (vec![], 2)
    );
}

#[test]
fn what_is_no_baseline_is_neither_used_nor_replaced() {
    let project = drifted();
    project
        .run("check --baseline missing.json")
        .exits(2)
        .says("--update-baseline");
    project
        .run("check --update-baseline --baseline errors.yaml")
        .exits(2)
        .says("invalid baseline");
    project.write(FILE, r#"{ "version": 2 }"#);
    project
        .run("check --update-baseline")
        .exits(2)
        .says("Upgrade errlint");
    assert_eq!(project.read(FILE), r#"{ "version": 2 }"#);
}

#[test]
fn a_breaking_change_is_never_accepted_in_bulk() {
    let project = drifted();
    project.commit();
    project.replace("errors.yaml", "slug: error.type", "slug: error.title");
    project
        .run("check --against HEAD --select stability --update-baseline")
        .exits(1)
        .says("0 added");
}
