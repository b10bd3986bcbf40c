//! Which commands read the sources, and what their reports say.

use super::{CODE, SOUND_CODE, project_with_code, sound_spec};
use crate::support::*;

fn drifted() -> Project {
    project_with_code(SOUND_CODE.edited("409", "403")).with("openapi.yaml", sound_spec())
}

#[test]
fn every_check_that_loads_the_catalog_reads_its_sources_once() {
    let project = drifted().with("other.yaml", sound_spec());

    for arguments in ["check", "check openapi.yaml", "check errors.yaml"] {
        let report = project.report(arguments);
        assert_eq!(
            report.places(),
            ["status-mismatch app/errors.py:2"],
            "{arguments}"
        );
        assert_eq!(report.summary.sources, 1);
    }
    project
        .run("check")
        .exits(1)
        .stdout_has("Read 1 source file.");
    assert_eq!(project.report("check --no-catalog").summary.sources, 0);
}

#[test]
fn other_commands_do_not_need_the_sources() {
    let line = r#"{"method":"GET","path":"/a","status":404,"headers":{"content-type":"application/json"},"body":{"code":"not_found","message":"No"}}"#;
    let project = drifted().with("log.jsonl", line);
    project.remove(CODE);

    project.run("verify log.jsonl").exits(0);
    project.run("export markdown").exits(0);
    project.run("diff errors.yaml errors.yaml").exits(0);
}

#[test]
fn the_sources_of_an_older_revision_are_not_read() {
    let project = drifted();
    project.replace("errors.yaml", CODE, "gone.py");
    project.commit();
    project.replace("errors.yaml", "gone.py", CODE);

    let report = project.report("check --against HEAD");

    assert_eq!(report.places(), ["status-mismatch app/errors.py:2"]);
}

#[test]
fn every_format_has_the_sources_line() {
    let project = drifted();

    for format in FORMATS {
        project
            .run(&format!("check --format {format}"))
            .exits(1)
            .stdout_has(CODE)
            .stdout_has("is listed with 403");
    }
    project
        .run("check")
        .stdout_has("conflict = Error(403)")
        .stdout_has("conflict: { status: 409 }");
    assert_valid(&published_schema("report"), &project.report("check").json);
}

#[test]
fn neither_a_fix_nor_a_report_changes_a_source() {
    let code = SOUND_CODE.edited("409", "409, retry=True");
    let project = project_with_code(&code).with("openapi.yaml", sound_spec());
    project.replace("openapi.yaml", "[code, message]", "[code]");

    project
        .run("check --fix")
        .exits(1)
        .stderr_has("fixed 1 finding");
    project.run(&format!("check --output {CODE}")).exits(2);

    assert_eq!(project.read(CODE), code);
}

#[test]
fn a_walk_for_specs_passes_over_a_source_in_yaml_or_json() {
    let catalog = catalog_with("sources: [{ files: api/errors.json }, { files: api/errors.yaml }]");
    let json = r#"[{ "code": "not_found", "status": 404 }, { "code": "conflict", "status": 409 }]"#;
    let project = Project::new()
        .with("errors.yaml", catalog)
        .with("api/openapi.yaml", sound_spec())
        .with("api/errors.json", json)
        .with(
            "api/errors.yaml",
            "- { code: not_found, status: 404 }\n- { code: conflict, status: 409 }",
        )
        .committed();

    let report = project.report("check --against HEAD");

    report.assert_clean();
    assert_eq!((report.summary.documents, report.summary.sources), (1, 2));
}

#[test]
fn a_source_that_a_sparse_checkout_leaves_out_is_named_and_keeps_its_baseline() {
    let project = drifted();
    project.run("check --update-baseline").exits(0);
    project.commit();
    project.git("sparse-checkout set docs");

    project
        .run("check")
        .exits(0)
        .stderr_has("app/errors.py was not checked")
        .stdout_lacks("baseline");
}

#[test]
fn the_pre_commit_hooks_run_for_a_file_of_any_kind() {
    let hooks = yaml(read(&repository().join(".pre-commit-hooks.yaml")));

    for hook in list(&hooks) {
        assert!(
            hook.get("files").is_none() && hook.get("types").is_none(),
            "{hook:#}"
        );
    }
}
