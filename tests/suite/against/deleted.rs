//! Contracts that are gone, and errors that a spec no longer returns.

use super::{spec_of, spec_with_both_errors};
use crate::support::*;

#[test]
fn a_deleted_or_emptied_spec_is_an_error() {
    let both_apis = r"
        apis:
          - specs: [pets.yaml, api/toys.yaml]
    ";
    let one_api = r"
        apis:
          - specs: [pets.yaml]
    ";
    for (old_settings, new_settings) in [("rules: {}", "rules: {}"), (both_apis, one_api)] {
        let project = Project::new()
            .with("pets.yaml", spec_of("pets", "no_pet"))
            .with("api/toys.yaml", spec_of("toys", "no_toy"))
            .with(".errlint.yaml", old_settings)
            .committed();
        project.write(".errlint.yaml", new_settings);

        project.write("api/toys.yaml", "");
        project
            .run("check --against HEAD")
            .exits(1)
            .stdout_has("the spec api/toys.yaml was deleted, with its 1 slug");

        project.git("rm -qf api/toys.yaml");
        let report = project.report("check --against HEAD");
        assert_eq!(report.places(), ["slug-removed HEAD:api/toys.yaml:1"]);
        project.run("check pets.yaml --against HEAD").exits(0);
    }
}

#[test]
fn a_deleted_catalog_is_seen_in_any_encoding() {
    let with_byte_order_mark = format!("\u{feff}{CATALOG}").into_bytes();
    for saved in [with_byte_order_mark, utf16(CATALOG)] {
        let project = Project::new().with("openapi.yaml", spec_of("pets", "not_found"));
        project.write_bytes("errors.yaml", saved);
        project.commit();
        project.git("rm -q errors.yaml");

        project
            .run("check --against HEAD")
            .exits(1)
            .stdout_has("the catalog errors.yaml was deleted, with its 2 slugs");
    }
}

/// Commits, and checks that commit against its parent in a clone that has no older file.
fn check_in_a_partial_clone(origin: &Project) -> Ran {
    origin.commit();
    origin.git("config uploadpack.allowFilter true");
    let clone = Project::new();
    let url = format!("file://{}", origin.path.display());
    clone.git(&format!("clone -q --filter=blob:none '{url}' ."));
    clone.run("check --against HEAD^")
}

#[test]
fn a_partial_clone_is_asked_only_for_what_may_have_been_a_contract() {
    let project = Project::new()
        .with("pets.yaml", spec_of("pets", "no_pet"))
        .with("toys.yaml", spec_of("toys", "no_toy"))
        .with("package.json", "{}")
        .committed();

    project.write("package.json", r#"{ "private": true }"#);
    check_in_a_partial_clone(&project).exits(0);

    project.git("rm -q toys.yaml");
    check_in_a_partial_clone(&project)
        .exits(2)
        .stderr_has("cannot read toys.yaml at HEAD^: this partial clone");
}

/// `toys` is a repository of its own, with one spec.
fn with_a_nested_clone() -> Project {
    let project = Project::new()
        .with("pets.yaml", spec_of("pets", "no_pet"))
        .committed();
    project.write("toys/openapi.yaml", spec_of("toys", "no_toy"));
    project.git("-C toys init -q");
    project.git("-C toys add -A");
    project.git("-C toys commit -qm first");
    project
}

#[test]
fn deleting_the_only_spec_of_a_nested_clone_is_seen() {
    let project = with_a_nested_clone();
    project.git("-C toys rm -q openapi.yaml");

    project
        .run("check --against HEAD")
        .exits(1)
        .stdout_has("the spec toys/openapi.yaml was deleted");
}

#[test]
fn deleting_a_submodule_with_a_spec_is_seen() {
    let project = with_a_nested_clone();
    project.git("submodule -q add ./toys toys");
    project.git("submodule -q absorbgitdirs");
    project.git("commit -qm second");
    project.git("rm -q toys");

    project
        .run("check --against HEAD")
        .exits(1)
        .stdout_has("the spec toys/openapi.yaml was deleted");
}

/// Compares a spec with one that returned `conflict` under 409.
fn check_after_change_to(spec: impl std::fmt::Display) -> Report {
    let project = Project::of_spec(spec_with_both_errors()).committed();
    project.write("openapi.yaml", spec);
    project.report("check openapi.yaml --against HEAD")
}

#[test]
fn a_catalogued_error_that_leaves_the_spec_is_a_warning_until_a_major_version() {
    let without_conflict = spec_of("pets", "not_found");

    for (version, severity) in [("1.0.0", "warning"), ("2.0.0", "info")] {
        let report = check_after_change_to(without_conflict.edited("1.0.0", version));

        let dropped = report.only_of("slug-dropped");
        assert_eq!(dropped.slug(), "conflict");
        assert_eq!(dropped.severity, severity);
    }
}

#[test]
fn an_error_that_an_open_response_may_return_is_not_dropped() {
    let spec = spec_of("pets", "not_found").response("409", Response::open());

    check_after_change_to(spec).assert_clean();
}

#[test]
fn an_error_under_the_wrong_status_has_its_own_finding_and_is_not_dropped() {
    let spec = spec_of("pets", "not_found").response("410", Response::naming("conflict"));

    assert_eq!(check_after_change_to(spec).rules(), ["status-mismatch"]);
}

#[test]
fn a_deleted_spec_drops_the_errors_that_no_other_spec_took_over() {
    let project = Project::of_spec(spec_of("pets", "not_found"))
        .with(
            "toys.yaml",
            Spec::of("GET /toys").response("409", Response::naming("conflict")),
        )
        .committed();

    project.git("rm -q toys.yaml");
    let report = project.report("check --against HEAD");
    assert_eq!(report.rules(), ["slug-dropped", "slug-unused"]);

    project.write("openapi.yaml", spec_with_both_errors());
    project.report("check --against HEAD").assert_clean();
}
