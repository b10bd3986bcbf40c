//! A file is the same file however it is named.

#![cfg(unix)]

use std::os::unix::fs::symlink;

use crate::support::legacy::*;

/// `project/api/openapi.yaml` has one fault, which only the settings' catalog shows. Links lead to it and to its folders.
fn linked_project() -> Project {
    let faulty = spec("3.1.0", &[("404", &response(&naming("gone")))], "");
    let outer = Project::new(&[
        ("project/api/openapi.yaml", &faulty),
        ("project/api/old/openapi.yaml", "openapi: 3.1.0\npaths: ["),
        ("project/contracts/pets.yaml", CATALOG),
        (
            "project/.errlint.yaml",
            "apis: [{ specs: api/*.yaml, catalog: contracts/pets.yaml }]\nexclude: [api/old]\nrules: { slug-unused: off }",
        ),
    ]);
    for (link, target) in [
        ("entry", "project"),
        ("project/current", "api"),
        ("project/spec.yaml", "api/openapi.yaml"),
    ] {
        symlink(target, outer.path.join(link)).unwrap();
    }
    outer
}

fn names_of_the_spec(outer: &Project) -> Vec<String> {
    let top = outer.path.display().to_string().replace(' ', "\u{a0}");
    let relative = [
        "",
        "api",
        "./api/../api/openapi.yaml",
        "current",
        "spec.yaml",
        "../entry/api",
        "api current spec.yaml",
    ];
    let absolute = [
        "project/api",
        "entry/api",
        "entry/current/openapi.yaml",
        "entry",
    ];
    relative
        .map(str::to_owned)
        .into_iter()
        .chain(absolute.map(|path| format!("{top}/{path}")))
        .collect()
}

#[test]
fn the_settings_and_their_exclusions_follow_the_file() {
    let outer = linked_project();
    for name in names_of_the_spec(&outer) {
        let report = report_in(&outer.path.join("entry"), &format!("check {name}"));

        assert_eq!(
            (report.rules(), report.count("documents")),
            (vec!["slug-unknown"], 1),
            "{name}"
        );
    }
}

#[test]
fn the_baseline_follows_the_file() {
    let outer = linked_project();
    let folder = outer.path.join("entry");
    run_in(&folder, "check spec.yaml --update-baseline").exits(0);
    let written = outer.read("project/.errlint-baseline.json");
    assert!(written.contains(r#""api/openapi.yaml""#), "{written}");

    for stored in [written.clone(), written.replace("api/", "current/")] {
        outer.write("project/.errlint-baseline.json", &stored);
        for name in names_of_the_spec(&outer) {
            run_in(&folder, &format!("check {name} --update-baseline"))
                .exits(0)
                .says("0 added, 0 dropped");
            assert_eq!(
                outer.read("project/.errlint-baseline.json"),
                stored,
                "{name}"
            );
        }
    }
}

#[test]
fn a_link_finds_the_catalog_beside_its_file_or_beside_itself() {
    let faulty = spec("3.1.0", &[("404", &response(&naming("gone")))], "");
    for catalog in ["build/errors.yaml", "service/errors.yaml"] {
        let project = Project::new(&[
            ("build/openapi.yaml", &faulty),
            ("service/readme.txt", ""),
            (catalog, CATALOG),
        ]);
        symlink(
            "../build/openapi.yaml",
            project.path.join("service/openapi.yaml"),
        )
        .unwrap();

        assert_eq!(
            project.report("check service/openapi.yaml").rules(),
            ["slug-unknown"],
            "{catalog}"
        );
    }
}

#[test]
fn a_walk_says_which_links_it_could_not_follow() {
    let project = Project::copy_of(&fixture("problem-details/clean"));
    symlink("missing.yaml", project.path.join("other.yaml")).unwrap();

    project
        .run("check")
        .exits(0)
        .says("other.yaml was passed over: it is a link, and there is no such file");
}

#[test]
fn a_report_never_replaces_an_input() {
    let sound = spec("3.1.0", &[("404", "{ $ref: part.yaml }")], "");
    let files = [
        ("openapi.yaml", &*sound),
        ("part.yaml", "description: ["),
        ("broken.yaml", "openapi: 3.1.0\npaths: ["),
        ("errors.yaml", CATALOG),
        (".errlint.yaml", "rules: {}"),
        (
            ".errlint-baseline.json",
            r#"{ "version": 1, "accepted": [] }"#,
        ),
    ];
    let project = Project::new(&files);
    symlink("openapi.yaml", project.path.join("soft.txt")).unwrap();
    std::fs::hard_link(
        project.path.join("openapi.yaml"),
        project.path.join("hard.txt"),
    )
    .unwrap();

    for output in files
        .map(|(name, _)| name)
        .into_iter()
        .chain(["soft.txt", "hard.txt"])
    {
        project
            .run(&format!("check --output {output}"))
            .exits(2)
            .says("it is one of the inputs");
    }
    project
        .run("diff openapi.yaml openapi.yaml --report json=part.yaml")
        .exits(2)
        .says("it is one of the inputs");
    project
        .run("init openapi.yaml --force --output part.yaml")
        .exits(2)
        .says("it is one of the inputs");
    project
        .run("export markdown --output .errlint.yaml")
        .exits(2)
        .says("it is one of the inputs");
    // Here the run ends before it reads any spec.
    project
        .run("check --config missing.yaml --output broken.yaml")
        .exits(2)
        .says("it is a spec or a catalog");
    project
        .run("check --config missing.yaml --output errors.yaml")
        .exits(2)
        .says("it is a spec or a catalog");
    for (name, text) in files {
        assert_eq!(project.read(name), text);
    }
}

#[test]
fn a_report_replaces_the_last_one_even_under_a_catalogs_name() {
    let project = Project::new(&[(
        "openapi.yaml",
        &spec("3.1.0", &[("404", &response(ENVELOPE))], ""),
    )]);
    for _ in 0..2 {
        project
            .run("check --format json --output errors.json --report sarif=sarif.json")
            .exits(0);
    }
}

#[test]
fn a_walk_passes_over_installed_dependencies_and_nothing_else() {
    let project = Project::new(&[
        (".gitignore", "/venv\n/vendor\n/build\n"),
        ("env/pyvenv.cfg", ""),
        ("conda/conda-meta/history", ""),
        ("cache/CACHEDIR.TAG", ""),
    ]);
    let folders = [
        "env/share",
        "conda",
        "cache",
        "lib/site-packages/widget",
        "venv",
        "vendor",
        "api/vendor",
        "build",
    ];
    for folder in folders {
        project.write(format!("{folder}/openapi.yaml"), spec("3.1.0", &[], ""));
    }
    project.git("init -q");

    let checked = [
        "operation-no-errors api/vendor/openapi.yaml:6",
        "operation-no-errors build/openapi.yaml:6",
    ];
    assert_eq!(project.report("check").places(), checked);
    assert_eq!(project.report("check vendor cache").count("documents"), 2);
}

#[test]
fn a_walk_does_not_pass_over_a_spec_that_it_cannot_read() {
    let sound = spec("3.1.0", &[("404", &response(ENVELOPE))], "");
    for (other, status, message) in [
        (
            sound.replace("3.1.0", "${VERSION}"),
            2,
            "its OpenAPI version is `${VERSION}`",
        ),
        (
            sound.replace("3.1.0", "4.0.0"),
            2,
            "its OpenAPI version is `4.0.0`",
        ),
        (
            format!("layout: none\n---\n{sound}"),
            2,
            "its spec is not its first YAML document",
        ),
        (
            "openapi: docs/openapi.yaml\npaths: { out: dist }".to_owned(),
            0,
            "in 1 operation.",
        ),
    ] {
        Project::new(&[("openapi.yaml", &sound), ("other.yaml", &other)])
            .run("check")
            .exits(status)
            .says(message);
    }
}

#[test]
fn no_output_replaces_a_spec_or_a_part_of_one_that_was_not_read() {
    let sound = spec(
        "3.1.0",
        &[("201", "{ $ref: made.yaml }"), ("404", &response(ENVELOPE))],
        "",
    );
    let project = Project::of_spec(&sound);
    project.write("made.yaml", "description: Made");

    project
        .run("check --output made.yaml")
        .exits(2)
        .says("it looks like a part of a spec");
    project
        .run("export openapi --output openapi.yaml")
        .exits(2)
        .says("it is a spec with operations of its own");
    assert_eq!(
        [project.read("made.yaml"), project.read("openapi.yaml")],
        ["description: Made", &sound]
    );

    project
        .run("export openapi --output components.yaml")
        .exits(0);
    let exported = project.read("components.yaml");
    for stale in [exported.clone(), format!("{exported}<<<<<<< HEAD\n[")] {
        project.write("components.yaml", stale);
        project
            .run("export openapi --output components.yaml")
            .exits(0);
    }
}
