//! Arguments, flags and exit statuses.

use crate::support::*;

/// Its only finding is an error, a `status-mismatch`.
fn faulty_spec() -> Spec {
    Spec::returning("403", Response::naming("not_found"))
}

/// Its only finding is a warning, an `envelope-not-required`.
fn with_a_warning() -> Project {
    Project::of_spec(Spec::returning("404", Response::of(lax_envelope())))
}

const BROKEN_SPEC: &str = r"
    openapi: 3.1.0
    paths: [
";

#[test]
fn what_cannot_be_checked_exits_2_with_the_file_and_the_cause() {
    let project = Project::new()
        .with("empty.yaml", "")
        .with("broken.yaml", BROKEN_SPEC)
        .with("other.yaml", "name: Pets")
        .with("v4.yaml", "openapi: 4.0.0")
        .with("none/data.json", "{}");

    for (path, cause) in [
        ("missing.yaml", "missing.yaml: there is no such file"),
        ("empty.yaml", "empty.yaml: it is empty"),
        ("broken.yaml", "broken.yaml: it is not valid YAML"),
        ("other.yaml", "other.yaml: it is not an OpenAPI document"),
        ("v4.yaml", "v4.yaml: its OpenAPI version is `4.0.0`"),
        ("none", "no spec was found in none"),
    ] {
        let ran = project.run(&format!("check {path} --format json --fail-on never"));

        let report = ran.exits(2).stderr_has(cause).report();
        assert_eq!(report.rules(), ["invalid-document"], "{path}");
    }
}

#[test]
fn a_spec_without_operations_passes_and_says_so() {
    let project = Project::of_spec("openapi: 3.1.0");

    project
        .run("check openapi.yaml")
        .exits(0)
        .stderr_has("has no operations");
    project
        .run("check --fail-on info")
        .exits(0)
        .stderr_has("with no operations");
}

#[test]
fn one_unreadable_spec_does_not_stop_the_others() {
    let project = Project::of_spec(faulty_spec()).with("broken.yaml", BROKEN_SPEC);

    let report = project.run("check --format json").exits(2).report();

    assert_eq!(report.rules(), ["invalid-document", "status-mismatch"]);
}

#[test]
fn fail_on_sets_the_least_severity_that_exits_1() {
    let project = with_a_warning();

    project.run("check openapi.yaml").exits(0);
    project.run("check openapi.yaml --fail-on warning").exits(1);
    Project::of_spec(faulty_spec())
        .run("check --fail-on never")
        .exits(0);
}

#[test]
fn select_and_ignore_take_groups() {
    let project = with_a_warning();

    project
        .run("check openapi.yaml --fail-on info --ignore envelope")
        .exits(0);
    project
        .run("check openapi.yaml --fail-on warning --select slugs")
        .exits(0);
}

#[test]
fn select_turns_on_a_rule_that_is_off() {
    let report = with_a_warning().report("check openapi.yaml --select slug-undeclared");

    assert_eq!(report.rules(), ["slug-undeclared"]);
}

#[test]
fn an_unknown_rule_exits_2_with_a_suggestion() {
    let project = with_a_warning();

    project
        .run("check --select nope")
        .exits(2)
        .stderr_has("nope");
    project
        .run("check --select slug-unknwn")
        .exits(2)
        .stderr_has("Did you mean `slug-unknown`?");
}

#[test]
fn rules_about_the_whole_api_need_a_whole_run() {
    let project = Project::of_spec(Spec::returning("404", Response::open()));

    project.report("check openapi.yaml").assert_clean();
    assert_eq!(project.report("check").rules(), ["slug-unused"]);
    assert_eq!(
        project
            .report("check openapi.yaml --select slug-unused")
            .rules(),
        ["slug-unused"]
    );

    project.write("other.yaml", Spec::returning("409", Response::open()));
    project.report("check").assert_clean();
}

#[test]
fn a_catalog_alone_is_checked() {
    let catalog = catalog_with_errors("Conflict: { status: 409 } # planted: slug-duplicate");
    let project = Project::new().with("errors.yaml", catalog);

    assert_eq!(
        project.report("check errors.yaml").places(),
        project.planted()
    );
}

#[test]
fn a_fault_in_a_file_that_two_specs_share_is_one_finding() {
    let project = Project::new()
        .with("errors.yaml", CATALOG)
        .with(
            "pets.yaml",
            Spec::of("GET /pets").response("404", "$ref: bare.yaml"),
        )
        .with(
            "toys.yaml",
            Spec::of("GET /toys").response("404", "$ref: bare.yaml"),
        )
        .with("bare.yaml", "description: No body");

    let report = project.report("check pets.yaml toys.yaml");

    assert_eq!(report.rules(), ["error-no-body"]);
    assert_eq!(
        report.uses(),
        ["error-no-body GET /pets 404", "error-no-body GET /toys 404"]
    );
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
        let ran = run_in(repository(), &format!("{command} --help")).exits(0);

        // The usage line names the command too, so look only after it.
        let Some((_, examples)) = ran.stdout.split_once("Example") else {
            panic!("expected an example\n{ran}");
        };
        assert_contains(examples, &format!("errlint {command}"));
    }
}

#[test]
fn version_prints_the_version() {
    run_in(repository(), "--version")
        .exits(0)
        .stdout_has(env!("CARGO_PKG_VERSION"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        run_in(repository(), &format!("completions {shell}"))
            .exits(0)
            .stdout_has("update-baseline");
    }
}
