//! What is compared, what is new, and what cannot be compared.

use super::spec_of;
use crate::support::*;

#[test]
fn the_summary_lists_what_was_compared_and_what_is_new() {
    let project = Project::new()
        .with("pets.yaml", spec_of("pets", "no_pet"))
        .committed();
    project.write("toys.yaml", spec_of("toys", "no_toy"));

    let summary = project.report("check --against HEAD").summary;
    assert_eq!(summary.compared, ["pets.yaml"]);
    assert_eq!(summary.not_compared, ["toys.yaml"]);
    project
        .run("check --against HEAD")
        .exits(0)
        .stdout_has("Compared pets.yaml with its older version; toys.yaml is new.");
    project
        .run("check toys.yaml --against HEAD")
        .exits(0)
        .stdout_has("Compared nothing: toys.yaml is new.");

    let summary = project.report("diff HEAD:pets.yaml pets.yaml").summary;
    assert_eq!(summary.compared, ["pets.yaml"]);
}

fn with_an_ignored_spec() -> Project {
    Project::new()
        .with(".gitignore", "out")
        .with("out/openapi.yaml", spec_of("pets", "not_found"))
}

fn check_piped(project: &Project) -> Ran {
    let spec = project.read("out/openapi.yaml");
    project.errlint("check - --against HEAD").stdin(spec).run()
}

#[test]
fn a_spec_that_git_does_not_have_exits_2() {
    let project = with_an_ignored_spec().committed();

    project
        .run("check --against HEAD")
        .exits(2)
        .stderr_has("git ignores it")
        .stderr_has("`--against OLD_SPEC`");
    check_piped(&project)
        .exits(2)
        .stderr_has("`--against OLD_SPEC`");
}

#[test]
fn a_catalog_that_git_ignores_exits_2() {
    with_an_ignored_spec()
        .with("out/errors.yaml", CATALOG)
        .committed()
        .run("check --against HEAD")
        .exits(2)
        .stderr_has("cannot compare out/errors.yaml: git ignores it");
}

#[test]
fn an_ignored_spec_is_no_obstacle_where_a_catalog_is_the_contract() {
    let project = with_an_ignored_spec()
        .with("errors.yaml", CATALOG)
        .committed();

    let report = project
        .run("check --against HEAD --format json")
        .exits(0)
        .stderr_has("out/openapi.yaml was not compared, since it is not in git")
        .report();

    assert_eq!(report.summary.compared, ["errors.yaml"]);
    check_piped(&project)
        .exits(0)
        .stderr_has("<stdin> was not compared");
}

#[test]
fn a_spec_outside_git_is_compared_with_an_older_file() {
    let project = Project::new()
        .with("old.yaml", spec_of("pets", "no_pet"))
        .with("openapi.yaml", spec_of("pets", "gone"));

    for command in [
        "check openapi.yaml --against old.yaml",
        "check --against old.yaml",
    ] {
        assert_eq!(
            project.report(command).rules(),
            ["slug-added", "slug-removed"],
            "{command}"
        );
    }
}

#[test]
fn an_ignored_part_of_a_spec_exits_2() {
    let project = Project::new()
        .with(".gitignore", "out")
        .with(
            "openapi.yaml",
            Spec::returning("404", "$ref: out/missing.yaml"),
        )
        .with("out/missing.yaml", Response::naming("gone"))
        .committed();

    let report = project
        .run("check --against HEAD --format json")
        .exits(2)
        .report();

    assert_eq!(report.places(), ["invalid-document out/missing.yaml:1"]);
}

#[test]
fn mending_a_reference_that_was_broken_passes_with_a_remark() {
    let project = Project::new()
        .with("openapi.yaml", Spec::returning("404", "$ref: missing.yaml"))
        .committed();
    project.write("missing.yaml", Response::naming("gone"));

    project
        .run("check --against HEAD")
        .exits(0)
        .stderr_has("not compared: `missing.yaml` led nowhere in the older spec");
}

#[test]
fn a_file_that_was_something_else_is_not_new() {
    let project = Project::of("c2NyYW1ibGVk", spec_of("pets", "not_found")).committed();
    project.write("errors.yaml", CATALOG);

    project
        .run("check --against HEAD")
        .exits(2)
        .stderr_has("at HEAD that file is no catalog");
}

#[test]
fn a_contract_that_was_broken_is_not_blamed_on_today() {
    let spec = spec_of("pets", "no_pet");
    let project = Project::new()
        .with("openapi.yaml", joined(&spec, "x-open: ["))
        .committed();
    project.write("openapi.yaml", spec);

    project
        .run("check --against HEAD")
        .exits(2)
        .stderr_has("It was invalid at HEAD");
}

#[test]
fn adding_a_catalog_does_not_hide_a_removed_slug() {
    let project = Project::new()
        .with("openapi.yaml", spec_of("pets", "no_pet"))
        .committed();
    project.write("errors.yaml", CATALOG);
    project.write("openapi.yaml", spec_of("pets", "not_found"));

    let report = project.report("check --against HEAD");

    assert_eq!(report.slugs_of("slug-removed"), ["no_pet"]);
}

#[test]
fn a_catalog_that_no_spec_of_the_run_uses_is_compared_too() {
    let project = Project::new()
        .with("pets/openapi.yaml", spec_of("pets", "no_pet"))
        .with("toys/errors.yaml", CATALOG)
        .committed();
    project.write("toys/errors.yaml", catalog_without_conflict());

    let report = project.report("check --against HEAD");

    assert_eq!(report.lines(), ["slug-removed toys/errors.yaml | errors:"]);
    project.run("check pets --against HEAD").exits(0);
}

#[test]
fn a_spec_that_is_given_another_catalog_is_compared_itself() {
    let settings = r"
        apis:
          - specs: [openapi.yaml]
            catalog: first.yaml
    ";
    let project = Project::new()
        .with(".errlint.yaml", settings)
        .with("openapi.yaml", spec_of("pets", "no_pet"))
        .with("first.yaml", CATALOG.edited("not_found", "no_pet"))
        .with("second.yaml", CATALOG)
        .committed();
    project.replace(".errlint.yaml", "first", "second");
    project.write("openapi.yaml", spec_of("pets", "not_found"));

    project
        .run("check --against HEAD")
        .exits(1)
        .stdout_has("`no_pet` was removed");
}

#[test]
fn a_git_lfs_pointer_is_neither_passed_over_nor_taken_for_a_deletion() {
    let pointer = r"
        version https://git-lfs.github.com/spec/v1
        oid sha256:00
        size 1
    ";
    let project = Project::new()
        .with("pets.yaml", spec_of("pets", "no_pet"))
        .with("toys.yaml", spec_of("toys", "no_toy"))
        .with("data.json", pointer)
        .committed();
    project.run("check --against HEAD").exits(0);

    for (file, command) in [
        ("toys.yaml", "check --against HEAD"),
        ("errors.yaml", "check pets.yaml"),
        ("api/openapi.yaml", "check"),
    ] {
        project.write(file, pointer);
        project
            .run(command)
            .exits(2)
            .stderr_has(&format!("cannot read {file}: it is only a Git LFS pointer"));
    }
}

#[cfg(unix)]
#[test]
fn a_linked_spec_keeps_the_catalog_beside_its_link() {
    let project = Project::new()
        .with("build/openapi.yaml", spec_of("pets", "not_found"))
        .with("api/errors.yaml", CATALOG);
    project.link("api/openapi.yaml", "../build/openapi.yaml");
    project.commit();
    project.write(
        "build/openapi.yaml",
        Spec::returning("409", Response::naming("conflict")),
    );

    let report = project.report("check api/openapi.yaml --against HEAD");

    assert_eq!(report.rules(), ["slug-dropped"]);
}
