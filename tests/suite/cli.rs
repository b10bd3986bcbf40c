//! Paths, flags and exit statuses.

use crate::support::legacy::*;

fn misplaced() -> String {
    spec("3.1.0", &[("403", &response(&naming("not_found")))], "")
}

#[test]
fn what_cannot_be_checked_exits_2_with_the_file_and_the_cause() {
    let project = Project::new(&[
        ("empty.yaml", ""),
        ("broken.yaml", "openapi: 3.1.0\npaths: [\n"),
        ("other.yaml", "name: x\n"),
        ("none/a.json", "{}"),
        ("v4.yaml", "openapi: 4.0.0\n"),
    ]);
    for (path, cause) in [
        ("missing.yaml", "missing.yaml: there is no such file"),
        ("empty.yaml", "empty.yaml: it is empty"),
        ("broken.yaml", "broken.yaml: it is not valid YAML"),
        ("other.yaml", "other.yaml: it is not an OpenAPI document"),
        ("v4.yaml", "v4.yaml: its OpenAPI version is `4.0.0`"),
        ("none", "no spec was found in none"),
    ] {
        let ran = project
            .run(&format!("check {path} --format json --fail-on never"))
            .exits(2);
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
        assert_eq!(ran.report().rules(), ["invalid-document"]);
    }
}

#[test]
fn a_spec_without_operations_passes_and_says_so() {
    Project::of_spec("openapi: 3.1.0\n")
        .run("check openapi.yaml")
        .exits(0)
        .says("has no operations");
    Project::of_spec("openapi: 3.1.0\n")
        .run("check --fail-on info")
        .exits(0)
        .says("no operations");
}

#[test]
fn one_unreadable_spec_does_not_stop_the_others() {
    let project = Project::of_spec(&misplaced());
    project.write("b.yaml", "openapi: 3.0.0\npaths: {\n");
    assert_eq!(
        project.run("check --format json").exits(2).report().rules(),
        ["invalid-document", "status-mismatch"]
    );
}

#[test]
fn a_walk_finds_root_documents_with_their_nearest_catalogs() {
    let other = CATALOG.replace("status: 404", "status: 403");
    let project = Project::new(&[
        ("errors.yaml", CATALOG),
        ("a/api.YAML", &misplaced()),
        ("b/errors.yml", &other),
        ("b/v1/api.yaml", &misplaced()),
    ]);
    project.write("a/errors.yaml", "NotFound: { description: a fragment }\n");
    project.write(
        "chart/template.yaml",
        "data: {{ x }}\n  openapi: 3.0.0\n bad",
    );
    project.write(
        "package.json",
        r#"{ "dependencies": { "openapi": "3.0.1" } }"#,
    );
    [".git2", "node_modules", "target"]
        .iter()
        .for_each(|folder| project.write(format!("{folder}/api.yaml"), misplaced()));
    let report = project.report("check --ignore slug-unused");
    assert_eq!(
        (report.places(), report.count("documents")),
        (vec!["status-mismatch a/api.YAML:8".to_owned()], 2)
    );
}

#[test]
fn fail_on_select_and_ignore() {
    let project = Project::of_spec(&spec(
        "3.1.0",
        &[("404", &response(&ENVELOPE.replace("code, message", "code")))],
        "",
    ));
    for (flags, code) in [
        ("", 0),
        ("--fail-on warning", 1),
        ("--fail-on info --ignore envelope", 0),
        ("--fail-on warning --select slugs", 0),
        ("--select nope", 2),
    ] {
        project
            .run(&format!("check openapi.yaml {flags}"))
            .exits(code);
    }
    assert_eq!(
        project
            .report("check openapi.yaml --select slug-undeclared")
            .rules(),
        ["slug-undeclared"]
    );
    project
        .run("check --select slug-unknwn")
        .exits(2)
        .says("Did you mean `slug-unknown`?");
    Project::of_spec(&misplaced())
        .run("check --fail-on never")
        .exits(0);
}

#[test]
fn rules_about_the_whole_api_need_a_whole_run() {
    let project = Project::of_spec(&spec("3.1.0", &[("404", &response(ENVELOPE))], ""));
    project.check().is_clean();
    assert_eq!(project.report("check").rules(), ["slug-unused"]);
    assert_eq!(
        project
            .report("check openapi.yaml --select slug-unused")
            .rules(),
        ["slug-unused"]
    );
    project.write(
        "other.yaml",
        spec("3.1.0", &[("409", &response(ENVELOPE))], ""),
    );
    project.report("check").is_clean();
}

#[test]
fn standard_input_uses_the_catalog_of_the_current_folder() {
    let project = Project::of_spec("");
    let ran = Ran::of(
        &mut errlint(&project.path, "check - --format json"),
        misplaced().as_bytes(),
    )
    .exits(1);
    assert_eq!(ran.report().places(), ["status-mismatch <stdin>:8"]);
}

#[test]
fn a_catalog_alone_is_linted() {
    let project = Project::new(&[(
        "errors.yaml",
        &format!("{CATALOG}  Conflict: {{ status: 409 }}\n"),
    )]);
    assert_eq!(
        project.report("check errors.yaml").places(),
        ["slug-duplicate errors.yaml:11"]
    );
}

#[test]
fn a_fault_in_a_file_that_two_specs_share_is_one_finding() {
    let user = spec("3.1.0", &[("404", "{ $ref: bare.yaml }")], "");
    let project = Project::new(&[
        ("errors.yaml", CATALOG),
        ("a.yaml", &user),
        ("b.yaml", &user.replace("/a:", "/b:")),
        ("bare.yaml", "description: x\n"),
    ]);
    let report = project.report("check a.yaml b.yaml");
    assert_eq!(
        (report.rules(), report.uses().len()),
        (vec!["error-no-body"], 2)
    );
}

#[test]
fn a_report_never_replaces_an_input() {
    let project = Project::of_spec(&misplaced());
    project
        .run("check --output openapi.yaml")
        .exits(2)
        .says("one of the inputs");
    assert_eq!(project.read("openapi.yaml"), misplaced());
}

#[test]
fn every_command_has_help_with_an_example() {
    for command in [
        "check",
        "diff",
        "init",
        "export",
        "verify",
        "rules",
        "explain",
        "schema",
        "completions",
        "lsp",
    ] {
        run_in(repository(), &format!("{command} --help"))
            .exits(0)
            .says("Example")
            .says(&format!("errlint {command}"));
    }
    run_in(repository(), "--version").says(env!("CARGO_PKG_VERSION"));
    ["bash", "zsh", "fish"].iter().for_each(|shell| {
        _ = run_in(repository(), &format!("completions {shell}"))
            .exits(0)
            .says("update-baseline")
    });
}

#[test]
fn many_specs_can_share_a_catalog_that_is_read_in_parallel() {
    let errors: String = (0..8000)
        .map(|number| format!("  error_{number}: {{ status: 400 }}\n"))
        .collect();
    let project = Project::new(&[("errors.yaml", &format!("{CATALOG}{errors}"))]);
    (0..12).for_each(|number| project.write(format!("{number}.yaml"), misplaced()));
    assert_eq!(
        project.report("check --select status").rules(),
        ["status-mismatch"; 12]
    );
}
