//! No output replaces a file that the user wrote.

use crate::support::*;

const IS_AN_INPUT: &str = "it is one of the inputs";

/// Every kind of input, some of them broken.
fn with_every_input() -> Project {
    Project::of_spec(Spec::returning("404", "$ref: part.yaml"))
        .with("part.yaml", "description: [")
        .with("broken.yaml", joined("openapi: 3.1.0", "paths: ["))
        .with(".errlint.yaml", "rules: {}")
        .with(
            ".errlint-baseline.json",
            r#"{ "version": 1, "accepted": [] }"#,
        )
}

#[track_caller]
fn assert_refused(project: &Project, command: &str, reason: &str) {
    let contents = || -> Vec<String> {
        files_under(&project.path)
            .iter()
            .map(|file| read(file))
            .collect()
    };
    let before = contents();

    project.run(command).exits(2).stderr_has(reason);

    assert_eq!(contents(), before, "{command}");
}

#[test]
fn a_report_never_replaces_an_input() {
    let project = with_every_input();

    for input in [
        "openapi.yaml",
        "part.yaml",
        "broken.yaml",
        "errors.yaml",
        ".errlint.yaml",
        ".errlint-baseline.json",
    ] {
        assert_refused(&project, &format!("check --output {input}"), IS_AN_INPUT);
    }
}

#[test]
fn a_run_that_could_finish_does_not_replace_its_spec_either() {
    let project = Project::of_spec(Spec::returning("403", Response::naming("not_found")));

    assert_refused(&project, "check --output openapi.yaml", IS_AN_INPUT);
}

#[cfg(unix)]
#[test]
fn a_report_never_replaces_an_input_through_a_link() {
    let project = with_every_input();
    project.link("soft.txt", "openapi.yaml");
    std::fs::hard_link(
        project.path.join("openapi.yaml"),
        project.path.join("hard.txt"),
    )
    .unwrap();

    assert_refused(&project, "check --output soft.txt", IS_AN_INPUT);
    assert_refused(&project, "check --output hard.txt", IS_AN_INPUT);
}

#[test]
fn no_other_command_replaces_an_input() {
    let project = with_every_input();

    for command in [
        "diff openapi.yaml openapi.yaml --report json=part.yaml",
        "init openapi.yaml --force --output part.yaml",
        "export markdown --output .errlint.yaml",
    ] {
        assert_refused(&project, command, IS_AN_INPUT);
    }
}

#[test]
fn a_run_that_ends_before_it_reads_anything_replaces_no_spec_or_catalog() {
    let project = with_every_input();

    for file in ["broken.yaml", "errors.yaml"] {
        let command = format!("check --config missing.yaml --output {file}");
        assert_refused(&project, &command, "it is a spec or a catalog");
    }
}

#[test]
fn no_output_replaces_a_spec_or_a_part_of_one_that_was_not_read() {
    let spec = Spec::returning("404", Response::open()).response("201", "$ref: made.yaml");
    let project = Project::of_spec(spec).with("made.yaml", "description: Made");

    assert_refused(
        &project,
        "check --output made.yaml",
        "it looks like a part of a spec",
    );
    assert_refused(
        &project,
        "export openapi --output openapi.yaml",
        "it is a spec with operations of its own",
    );
}

#[test]
fn a_report_replaces_the_last_one_even_under_the_name_of_a_catalog() {
    let project = Project::new().with("openapi.yaml", Spec::returning("404", Response::open()));
    let command = "check --format json --output errors.json --report sarif=sarif.json";

    project.run(command).exits(0);
    project.run(command).exits(0);
}

#[test]
fn an_export_replaces_the_last_one_even_after_a_failed_merge() {
    let project = Project::of_spec(Spec::returning("404", Response::open()));
    let command = "export openapi --output components.yaml";
    project.run(command).exits(0);
    let exported = project.read("components.yaml");

    for stale in [exported.clone(), format!("{exported}<<<<<<< HEAD\n[")] {
        project.write("components.yaml", stale);
        project.run(command).exits(0);
        assert_eq!(project.read("components.yaml"), exported);
    }
}
