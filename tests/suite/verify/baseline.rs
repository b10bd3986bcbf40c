//! The baseline of `verify`.

use super::{SECRET, body, record};
use crate::support::*;

const BASELINE: &str = ".errlint-baseline.json";

/// The spec has a fault of its own.
fn project() -> Project {
    let spec = Spec::of("GET /pets/{id}")
        .response("400", Response::naming("not_found"))
        .operation("PUT /vets/{id}")
        .response("400", Response::open());
    Project::of_spec(spec).with("log.jsonl", record("GET /pets/1", 400, body("conflict")))
}

#[test]
fn it_accepts_a_fault_whatever_the_ids_and_the_name_of_the_recording() {
    let project = project();
    project.run("verify log.jsonl").exits(1);

    project
        .run("verify log.jsonl --update-baseline")
        .exits(0)
        .stderr_has("1 added");

    assert_lacks(&project.read(BASELINE), SECRET);
    project.write(
        "other.jsonl",
        record("GET /pets/4711", 400, body("conflict")),
    );
    let report = project.report("verify other.jsonl");
    report.assert_clean();
    assert_eq!(report.summary.suppressed, 1);

    for new in [
        record("GET /pets/1", 422, body("conflict")),
        record("GET /pets/1", 400, body("not_found")),
    ] {
        project.write("other.jsonl", new);
        assert_eq!(
            project.report("verify other.jsonl").rules(),
            ["status-mismatch"]
        );
    }
}

#[test]
fn with_a_spec_the_same_fault_in_another_operation_is_new() {
    let project = project();
    let verify = "verify log.jsonl --spec openapi.yaml --baseline accepted.json";
    project.write("log.jsonl", record("GET /pets/1", 409, body("not_found")));
    project
        .run(&format!("{verify} --update-baseline"))
        .exits(0)
        .stderr_has("2 added");
    project.report(verify).assert_clean();

    project.write("log.jsonl", record("PUT /vets/1", 409, body("not_found")));

    assert_eq!(
        project.report(verify).rules(),
        ["status-mismatch", "response-undeclared"]
    );
}

#[test]
fn a_mended_fault_is_stale_until_the_next_update() {
    let project = project();
    project.run("verify log.jsonl --update-baseline").exits(0);
    project.replace("log.jsonl", "400", "409");
    assert_eq!(project.report("verify log.jsonl").summary.stale_baseline, 1);
    assert_eq!(
        project
            .report("verify log.jsonl --ignore status")
            .summary
            .stale_baseline,
        0
    );

    project.write(".errlint.yaml", "rules: { stale-baseline: error }");
    assert_contains(
        &project.report("verify log.jsonl").only().help,
        "errlint verify",
    );

    project
        .run("verify log.jsonl --update-baseline")
        .exits(0)
        .stderr_has("1 dropped");
}

#[test]
fn check_and_verify_share_a_baseline_and_leave_each_others_entries_alone() {
    let project = project();
    let commands = ["check", "verify log.jsonl --spec openapi.yaml"];
    for command in commands {
        project
            .run(&format!("{command} --update-baseline"))
            .exits(0);
    }
    let both = project.read(BASELINE);

    for command in commands {
        let report = project.report(command);
        report.assert_clean();
        assert_eq!(report.summary.stale_baseline, 0);
        project
            .run(&format!("{command} --update-baseline"))
            .exits(0);
        assert_eq!(project.read(BASELINE), both);
    }
}

#[test]
fn nothing_is_written_if_a_recording_cannot_be_read() {
    let project = project();

    project
        .run("verify log.jsonl missing.har --update-baseline")
        .exits(2)
        .stderr_has("was left as it is");

    assert!(!project.path.join(BASELINE).exists());
}

#[test]
fn only_a_baseline_on_the_command_line_must_exist() {
    let project = project().with(".errlint.yaml", "baseline: accepted.json");

    project.run("verify log.jsonl").exits(1);
    project
        .run("verify log.jsonl --baseline accepted.json")
        .exits(2);
}

#[test]
fn a_run_that_saw_nothing_of_the_api_drops_nothing() {
    let project = project().with("other.jsonl", record("GET /elsewhere", 200, ""));
    project
        .run("verify log.jsonl --spec openapi.yaml --update-baseline")
        .exits(0);

    for arguments in ["log.jsonl --host localhost", "other.jsonl"] {
        project
            .run(&format!(
                "verify {arguments} --spec openapi.yaml --update-baseline"
            ))
            .stderr_has("1 entry, 0 added, 0 dropped");
    }
}
