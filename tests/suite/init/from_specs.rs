//! Drafting a catalog from specs.

use crate::support::*;

#[test]
fn a_catalog_is_replaced_only_by_force() {
    let project = Project::of_spec(Spec::returning("410", Response::naming("gone")));

    project
        .run("init")
        .exits(2)
        .stderr_has("errors.yaml already exists");
    assert_eq!(project.read("errors.yaml"), CATALOG);

    project
        .run("init --force")
        .exits(0)
        .stderr_has("next: errlint check");
    assert_eq!(
        slugs_and_statuses(&yaml(project.read("errors.yaml"))),
        ["gone 410"]
    );
}

#[test]
fn a_draft_from_each_fixture_has_its_slugs_and_passes() {
    for name in CONTRACTS {
        let project = Project::copy_of(&fixture(name).join("clean"));
        let mut real = yaml(project.read("errors.yaml"));
        // Its spec has a vocabulary, which gives no statuses, and none is invented.
        if name == "flat-optional-code" {
            for error in real["errors"].as_object_mut().unwrap().values_mut() {
                error.as_object_mut().unwrap().remove("status");
            }
        }

        project.run("init --force").exits(0);

        let drafted = yaml(project.read("errors.yaml"));
        assert_eq!(
            slugs_and_statuses(&drafted),
            slugs_and_statuses(&real),
            "{name}"
        );
        for key in ["slug", "slug_format", "preset", "retryable"] {
            assert_eq!(
                drafted["envelope"][key], real["envelope"][key],
                "{name}: {key}"
            );
        }
        assert_eq!(drafted["slug_case"], real["slug_case"], "{name}");
        project.run("check").exits(0);
    }
}

#[test]
fn a_catalog_goes_above_a_folder_that_git_ignores() {
    let project = Project::new()
        .with(".gitignore", "out/")
        .with(
            "api/out/openapi.yaml",
            Spec::returning("410", Response::naming("gone")),
        )
        .committed();

    project
        .run("init")
        .exits(0)
        .stderr_has("wrote api/errors.yaml");
    assert_eq!(project.report("check").summary.with_slugs, 1);

    project
        .run_in("api/out", "init")
        .exits(2)
        .stderr_has("git ignores errors.yaml here");
    project
        .run_in("api/out", "init --output errors.yaml")
        .exits(0);
}
