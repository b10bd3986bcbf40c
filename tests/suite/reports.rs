//! What reports hold, and where they go. `snapshots.rs` has their whole texts.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::*;

fn with_900_findings() -> Project {
    let mut spec = Spec::of("GET /pets");
    for number in 1..900 {
        spec = spec.operation(&format!("GET /pets/{number}"));
    }
    Project::of_spec(spec)
}

#[test]
fn the_human_report_of_hundreds_of_findings_stays_short() {
    let ran = with_900_findings()
        .run("check openapi.yaml")
        .stdout_has("900 operation-no-errors")
        .stdout_lacks("\u{1b}");

    assert!(
        ran.stdout.lines().count() < 150,
        "the report is too long\n{ran}"
    );
}

#[test]
fn the_markdown_report_of_hundreds_of_findings_fits_in_a_comment() {
    let ran = with_900_findings()
        .run("check openapi.yaml --format markdown")
        .stdout_has("more findings.");

    assert!(ran.stdout.len() < 65_536, "the report is too long\n{ran}");
}

#[test]
fn the_human_report_shows_both_lines_the_operations_and_the_remedy() {
    run_in(&fixture("nested-by-status/drifted"), "check")
        .stdout_has("- expired_key")
        .stdout_has("expired_key: { status: 401 }")
        .stdout_has("in POST /v1/audits 403, GET /v1/audits/{id} 403")
        .stdout_has("help: Move it to 401")
        .stdout_has("2 errors in 3 operations: 1 envelope-mismatch, 1 status-mismatch.");
}

#[test]
fn every_report_is_written_on_every_exit_status_and_is_the_same_twice() {
    let project = Project::copy_of(&fixture("nested-retryable"));
    let to_files = FORMATS
        .map(|format| format!("--report {format}=out.{format}"))
        .join(" ");
    let parsed = |name: &str| serde_json::from_str::<Value>(&project.read(name)).unwrap();

    for (path, status, findings) in [("clean", 0, 0), ("drifted", 1, 3), ("missing.yaml", 2, 1)] {
        project
            .run(&format!("check {path} {to_files}"))
            .exits(status);

        for format in FORMATS {
            let again = project.run(&format!("check {path} --format {format}"));
            assert_eq!(
                project.read(&format!("out.{format}")),
                again.stdout,
                "{path} as {format}"
            );
        }
        assert_eq!(
            list(&parsed("out.json")["findings"]).len(),
            findings,
            "{path}"
        );
        assert_eq!(list(&parsed("out.gitlab")).len(), findings, "{path}");
        assert_eq!(
            list(&parsed("out.sarif")["runs"][0]["results"]).len(),
            findings,
            "{path}"
        );
        let junit = project.read("out.junit");
        let document = roxmltree::Document::parse(&junit).unwrap();
        let has_a_test = document
            .descendants()
            .any(|node| node.has_tag_name("testcase"));
        assert!(has_a_test, "expected a test case in:\n{junit}");
    }
}

fn fingerprints(project: &Project) -> BTreeSet<String> {
    let findings = project.check().findings.into_iter();
    findings.map(|finding| finding.fingerprint).collect()
}

#[test]
fn fingerprints_are_unique_and_survive_reformatting_and_reordering() {
    let project = Project::copy_of(&fixture("nested-retryable/drifted"));
    let before = fingerprints(&project);
    assert_eq!(before.len(), 3, "{before:?}");

    let mut as_json = yaml(project.read("openapi.yaml"));
    as_json.sort_all_objects();
    project.write("openapi.yaml", as_json);

    assert_eq!(fingerprints(&project), before);
}

/// Checks the file of the first finding, in each format that a CI system reads.
#[track_caller]
fn assert_ci_gets_path(command: impl Fn() -> Process, expected: &str) {
    let run_with = |format: &str| command().args(["--format", format]).run();

    let sarif = run_with("sarif").json();
    let location = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], expected);
    assert_eq!(run_with("gitlab").json()[0]["location"]["path"], expected);
    run_with("github").stdout_has(&format!("::error file={expected},"));
}

const FROM_THE_ROOT: &str = "services/trips/openapi.yaml";

fn folder_with_a_checkout() -> Project {
    Project::new()
        .with("repo/services/trips/openapi.yaml", Spec::of("GET /trips"))
        .with("repo/tools/readme.txt", "")
}

#[test]
fn ci_systems_get_paths_from_the_root_of_the_repository() {
    let folder = folder_with_a_checkout();
    folder.git("init -q repo");

    for (current, arguments) in [
        ("repo", "check"),
        ("repo/services/trips", "check"),
        ("repo/tools", "check ../services"),
        ("", "check repo"),
    ] {
        let command =
            || errlint(&folder.path.join(current), arguments).env("GITHUB_WORKSPACE", &folder.path);

        assert_ci_gets_path(command, FROM_THE_ROOT);
    }
}

#[test]
fn without_git_the_ci_system_says_where_the_root_is() {
    let folder = folder_with_a_checkout();
    let current = folder.path.join("repo/services/trips");

    for variable in ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"] {
        let command = || errlint(&current, "check").env(variable, folder.path.join("repo"));

        assert_ci_gets_path(command, FROM_THE_ROOT);
    }
}

#[test]
fn a_deleted_contract_is_annotated_at_its_path() {
    let project = Project::new()
        .with("api/errors.yaml", CATALOG)
        .with("api/openapi.yaml", Spec::returning("404", Response::open()))
        .committed();
    project.git("rm -q api/errors.yaml");

    let command = || errlint(&project.path.join("api"), "check --against HEAD");

    assert_ci_gets_path(command, "api/errors.yaml");
}

#[test]
fn accepted_findings_can_be_left_out_of_sarif() {
    let project = Project::of_spec(Spec::of("GET /pets"));
    project.run("check openapi.yaml --update-baseline").exits(0);

    for (flag, results) in [("", 1), ("--omit-suppressed", 0)] {
        let ran = project
            .run(&format!("check openapi.yaml --format sarif {flag}"))
            .exits(0);

        assert_eq!(
            list(&ran.json()["runs"][0]["results"]).len(),
            results,
            "{flag}"
        );
    }
}
