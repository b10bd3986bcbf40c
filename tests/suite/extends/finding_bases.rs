//! Where `extends` may lead.

use super::{heir, project_with};
use crate::support::*;

#[track_caller]
fn assert_invalid(project: &Project, place: &str, cause: &str) {
    project.run("check errors.yaml").exits(2);
    let report = project.report("check errors.yaml");
    assert_eq!(report.places(), [format!("invalid-document {place}")]);
    assert_contains(&report.only().message, cause);
}

#[test]
fn a_missing_base_is_reported_at_its_line() {
    let project = Project::new().with("errors.yaml", heir(""));
    assert_invalid(
        &project,
        "errors.yaml:2",
        "`base.yaml`: there is no such file",
    );
}

#[test]
fn a_cycle_is_reported_where_it_closes() {
    let project = project_with("").with("base.yaml", "errlint: 1\n\nextends: errors.yaml");
    assert_invalid(&project, "base.yaml:3", "makes a cycle");

    project.replace("errors.yaml", "base.yaml", "./errors.yaml");
    assert_invalid(&project, "errors.yaml:2", "makes a cycle");
}

#[test]
fn a_base_must_be_a_catalog() {
    let project = project_with("").with("base.yaml", "password: hunter2");
    assert_invalid(&project, "errors.yaml:2", "is not a catalog");
    project.run("check errors.yaml").stdout_lacks("hunter2");
}

#[test]
fn a_base_outside_the_repository_needs_a_root() {
    let project = Project::new()
        .with("base.yaml", CATALOG)
        .with("service/errors.yaml", heir("").edited("base", "../base"));
    project.git("init -q service");

    for command in ["check errors.yaml", "export markdown"] {
        let refused = project.run_in("service", command).exits(2);
        assert_contains(
            &format!("{}{}", refused.stdout, refused.stderr),
            "errors.yaml:2",
        );
        project
            .run_in("service", &format!("{command} --root .."))
            .exits(0);
    }
}

#[test]
fn a_url_needs_a_local_copy() {
    let project = Project::new()
        .with("vendor/base.yaml", CATALOG)
        .with(
            "errors.yaml",
            heir("").edited("base", "https://example.com/v1/base"),
        )
        .with(
            "openapi.yaml",
            Spec::returning("404", Response::naming("not_found")),
        );
    assert_invalid(&project, "errors.yaml:2", "is a URL");

    project.write(
        ".errlint.yaml",
        "refs: { 'https://example.com/v1/': vendor }",
    );

    // Other repositories may return `conflict`.
    let report = project.report("check");
    report.assert_clean();
    assert_eq!(report.summary.with_slugs, 1);
}

#[test]
fn a_base_that_two_bases_share_is_read_once() {
    let project = project_with("")
        .with(
            "strict.yaml",
            heir("envelope: { fields: { trace: string } }"),
        )
        .with("gone.yaml", heir("errors: { gone: { status: 410 } }"));
    project.replace("errors.yaml", "base.yaml", "[strict.yaml, gone.yaml]");

    project.report("check errors.yaml").assert_clean();
    project
        .run("export markdown")
        .stdout_has("`trace`")
        .stdout_has("`gone`");
}

#[test]
fn a_chain_of_bases_has_a_limit() {
    let project = Project::new().with("errors.yaml", "errlint: 1\nextends: 0.yaml");
    for number in 0..70 {
        let next = number + 1;
        let text = format!("errlint: 1\nextends: [{next}.yaml, {next}.yaml]");
        project.write(&format!("{number}.yaml"), text);
    }

    assert_invalid(&project, "63.yaml:2", "limit of 64 bases");
}

#[test]
fn the_schema_asks_for_an_envelope_or_a_base() {
    let schema = published_schema("catalog");
    assert_valid(&schema, &yaml(heir("")));
    assert!(!jsonschema::is_valid(&schema, &yaml("errlint: 1")));
}

#[test]
fn a_catalog_that_lacks_its_first_line_is_pointed_out() {
    project_with("")
        .with("errors.yaml", "extends: base.yaml")
        .with("openapi.yaml", Spec::returning("404", Response::open()))
        .run("check")
        .stderr_has("errors.yaml was passed over, because it lacks the line `errlint: 1`");
}
