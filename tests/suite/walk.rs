//! Which files a run over a folder finds.

use crate::support::*;

#[test]
fn a_walk_finds_specs_with_their_nearest_catalogs() {
    let under_403 = Spec::returning("403", Response::naming("not_found"));
    let template = r"
        data: {{ values }}
          openapi: 3.0.0
         no YAML
    ";
    let project = Project::new()
        .with("errors.yaml", CATALOG)
        .with("pets/api.YAML", &under_403)
        .with("pets/errors.yaml", "NotFound: { description: No catalog }")
        .with("toys/errors.yml", CATALOG.edited("404", "403"))
        .with("toys/v1/api.yaml", &under_403)
        .with("chart/template.yaml", template)
        .with(
            "package.json",
            r#"{ "dependencies": { "openapi": "3.0.1" } }"#,
        )
        .with(".hidden/api.yaml", &under_403)
        .with("node_modules/api.yaml", &under_403)
        .with("target/api.yaml", &under_403);

    let report = project.report("check --ignore slug-unused");

    assert_eq!(
        report.lines(),
        ["status-mismatch pets/api.YAML | enum: [not_found]"]
    );
    assert_eq!(report.summary.documents, 2);
}

#[test]
fn a_walk_passes_over_installed_dependencies_and_nothing_else() {
    let ignored = r"
        /venv
        /vendor
        /build
    ";
    let project = Project::new()
        .with(".gitignore", ignored)
        .with("env/pyvenv.cfg", "")
        .with("conda/conda-meta/history", "")
        .with("cache/CACHEDIR.TAG", "");
    let installed = [
        "env/share",
        "conda",
        "cache",
        "lib/site-packages/widget",
        "venv",
        "vendor",
    ];
    for folder in installed.into_iter().chain(["api/vendor", "build"]) {
        project.write(&format!("{folder}/openapi.yaml"), Spec::of("GET /pets"));
    }
    project.git("init -q");

    assert_eq!(
        project.report("check").lines(),
        [
            "operation-no-errors api/vendor/openapi.yaml | responses:",
            "operation-no-errors build/openapi.yaml | responses:",
        ]
    );
    assert_eq!(project.report("check vendor cache").summary.documents, 2);
}

fn sound_spec() -> Spec {
    Spec::returning("404", Response::open())
}

#[test]
fn a_walk_does_not_pass_over_a_spec_that_it_cannot_read() {
    let front_matter = r"
        layout: none
        ---
    ";
    for (other, cause) in [
        (
            sound_spec().openapi("${VERSION}").to_string(),
            "its OpenAPI version is `${VERSION}`",
        ),
        (
            sound_spec().openapi("4.0.0").to_string(),
            "its OpenAPI version is `4.0.0`",
        ),
        (
            joined(front_matter, sound_spec()),
            "its spec is not its first YAML document",
        ),
    ] {
        let project = Project::new()
            .with("openapi.yaml", sound_spec())
            .with("other.yaml", other);

        project.run("check").exits(2).stderr_has(cause);
    }
}

#[test]
fn a_walk_passes_over_the_settings_of_another_tool() {
    let settings = r"
        openapi: docs/openapi.yaml
        paths:
          out: dist
    ";
    let project = Project::new()
        .with("openapi.yaml", sound_spec())
        .with("tool.yaml", settings);

    project.run("check").exits(0).stdout_has("in 1 operation.");
}

#[cfg(unix)]
#[test]
fn a_walk_says_which_links_it_could_not_follow() {
    let project = Project::copy_of(&fixture("problem-details/clean"));
    project.link("other.yaml", "missing.yaml");

    project
        .run("check")
        .exits(0)
        .stderr_has("other.yaml was passed over: it is a link, and there is no such file");
}
