//! A file is the same file however it is named.

#![cfg(unix)]

use crate::support::*;

/// Its only finding is a `slug-unknown`, and that needs a catalog.
fn faulty_spec() -> Spec {
    Spec::returning("404", Response::naming("gone"))
}

/// Only the settings lead from `project/api/openapi.yaml` to its catalog. Links lead to the spec and to its folders.
fn folder_with_links() -> Project {
    let settings = r"
        apis:
          - specs: api/*.yaml
            catalog: contracts/pets.yaml
        exclude: [api/old]
        rules:
          slug-unused: off
    ";
    let folder = Project::new()
        .with("project/.errlint.yaml", settings)
        .with("project/contracts/pets.yaml", CATALOG)
        .with("project/api/openapi.yaml", faulty_spec())
        .with(
            "project/api/old/openapi.yaml",
            joined("openapi: 3.1.0", "paths: ["),
        );
    folder.link("entry", "project");
    folder.link("project/current", "api");
    folder.link("project/spec.yaml", "api/openapi.yaml");
    folder
}

/// Arguments that lead from `entry` to the spec.
fn names_of_the_spec(folder: &Project) -> Vec<String> {
    let relative = [
        "",
        "api",
        "./api/../api/openapi.yaml",
        "current",
        "spec.yaml",
        "../entry/api",
        "api current spec.yaml",
    ];
    let mut names = relative.map(str::to_owned).to_vec();
    for path in [
        "project/api",
        "entry/api",
        "entry/current/openapi.yaml",
        "entry",
    ] {
        names.push(quoted(&folder.path.join(path)));
    }
    names
}

#[test]
fn the_settings_and_their_exclusions_follow_the_file() {
    let folder = folder_with_links();

    for name in names_of_the_spec(&folder) {
        let report = folder.report_in("entry", &format!("check {name}"));

        assert_eq!(report.rules(), ["slug-unknown"], "{name}");
        assert_eq!(report.summary.documents, 1, "{name}");
    }
}

#[test]
fn the_baseline_follows_the_file() {
    const BASELINE: &str = "project/.errlint-baseline.json";
    let folder = folder_with_links();
    folder
        .run_in("entry", "check spec.yaml --update-baseline")
        .exits(0);
    let by_true_name = folder.read(BASELINE);
    assert_contains(&by_true_name, r#""api/openapi.yaml""#);
    let through_a_link = by_true_name.edited("api/", "current/");

    for stored in [by_true_name, through_a_link] {
        folder.write(BASELINE, &stored);
        for name in names_of_the_spec(&folder) {
            folder
                .run_in("entry", &format!("check {name} --update-baseline"))
                .exits(0)
                .stderr_has(" 0 added, 0 dropped");
            assert_eq!(folder.read(BASELINE), stored, "{name}");
        }
    }
}

#[test]
fn a_link_finds_the_catalog_beside_its_file_or_beside_itself() {
    for catalog in ["build/errors.yaml", "service/errors.yaml"] {
        let project = Project::new()
            .with("build/openapi.yaml", faulty_spec())
            .with("service/readme.txt", "")
            .with(catalog, CATALOG);
        project.link("service/openapi.yaml", "../build/openapi.yaml");

        let report = project.report("check service/openapi.yaml");

        assert_eq!(report.rules(), ["slug-unknown"], "{catalog}");
    }
}
