//! Accepting a source's findings.

use super::{CODE, check, project_with_code};
use crate::support::*;

/// It has a `status-mismatch` of `not_found`, and a `source-incomplete` of `conflict`.
fn drifted() -> Project {
    project_with_code("not_found = Error(403)")
}

#[test]
fn the_settings_ignore_by_slug_file_and_status() {
    for (narrowing, left) in [
        ("slug: not_found", &["source-incomplete"][..]),
        ("slug: conflict", &["status-mismatch"]),
        ("status: 403", &["source-incomplete"]),
        ("status: 409", &["status-mismatch"]),
        ("files: app/*.py", &[]),
        ("files: docs", &["status-mismatch", "source-incomplete"]),
    ] {
        let settings =
            format!("ignore: [{{ rule: [slugs, status], {narrowing}, reason: Known. }}]");
        let project = drifted().with(".errlint.yaml", settings);

        assert_eq!(check(&project).rules(), left, "{narrowing}");
    }
}

#[test]
fn the_catalog_ignores_on_the_entry_or_on_the_missing_error() {
    let project = drifted().with("openapi.yaml", super::sound_spec());
    project.replace(
        "errors.yaml",
        "    pattern:",
        "    x-errlint-ignore: { status-mismatch: Known. }\n    pattern:",
    );
    project.replace(
        "errors.yaml",
        "status: 409",
        "status: 409, x-errlint-ignore: { source-incomplete: Known. }",
    );

    let report = project.report("check");
    report.assert_clean();
    assert_eq!(report.summary.suppressed, 2);

    project.write(CODE, super::SOUND_CODE);
    assert_eq!(project.report("check").rules(), ["unused-ignore"; 2]);
}

fn fingerprints(project: &Project) -> Vec<String> {
    let findings = check(project).findings.into_iter();
    findings.map(|finding| finding.fingerprint).collect()
}

#[test]
fn fingerprints_survive_moved_lines_and_another_spelling_of_the_status() {
    let project = drifted();
    let before = fingerprints(&project);

    project.write(CODE, "import http\n\nnot_found = Error(FORBIDDEN)");
    project.replace("errors.yaml", "errors:", "\nerrors:");

    assert_eq!(fingerprints(&project), before);
}

#[test]
fn the_baseline_accepts_what_is_there_and_nothing_new() {
    let project = drifted().with(".errlint.yaml", "{}");
    project.run("check errors.yaml --update-baseline").exits(0);

    project.write(CODE, "\n\nnot_found = Error(403)");
    project
        .report_in("app", "check ../errors.yaml")
        .assert_clean();

    project.replace(CODE, "403", "400");
    let report = check(&project);
    assert_eq!(report.rules(), ["status-mismatch"]);
    assert_eq!(report.summary.stale_baseline, 1);
}
