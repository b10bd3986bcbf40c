//! The way from an existing API to a green gate, on real specs and pages.

use serde_json::{Value, json};

use crate::support::*;
use crate::{SPECS, assert_has, check, corpus, shared, uses_with};

/// A copy of each spec's folder, and the spec's path in it.
fn copies() -> impl Iterator<Item = (Project, &'static str)> {
    SPECS.iter().map(|spec| {
        let (folder, path) = spec.path.split_once('/').unwrap();
        (Project::copy_of(&corpus(folder)), path)
    })
}

#[test]
#[ignore = "needs the corpus"]
fn init_finds_the_slug_field_and_every_slug() {
    for (project, spec) in copies() {
        project
            .run(&format!("init {spec} --output draft.yaml"))
            .exits(0);

        let real = &yaml(project.read("errors.yaml"))["envelope"];
        let drafted = &yaml(project.read("draft.yaml"))["envelope"];
        if drafted == "rfc9457" {
            assert_contains(&real.to_string(), "rfc9457");
        } else {
            assert_eq!(drafted["slug"], string(&real["slug"]), "{spec}");
        }
        let report = project.report(&format!("check {spec} --catalog draft.yaml"));
        report.assert_none_of("slug-unknown");
        report.assert_none_of("invalid-document");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn without_a_catalog_the_odd_responses_are_found() {
    let iceberg = check("iceberg/openapi.yaml --no-catalog");
    assert_eq!(
        uses_with("envelope-mismatch", &iceberg).len(),
        18,
        "{iceberg}"
    );

    assert_has(
        &check("cloudfoundry --no-catalog").places(),
        "envelope-mismatch cloudfoundry/components/responses/BadGateway.yaml:5",
    );
}

/// `errors.yaml` is drafted from a published page, and `real.yaml` is the contract that the page describes.
fn with_a_draft_from_page(name: &str) -> Project {
    let project = Project::new()
        .with(
            "page.txt",
            read(&shared(&format!("error-pages/{name}.txt"))),
        )
        .with(
            "real.yaml",
            read(&shared(&format!("contracts/{name}.yaml"))),
        );
    project.run("init --from page.txt").exits(0);
    project
}

#[test]
#[ignore = "needs the corpus"]
fn each_page_gives_its_slugs_and_statuses() {
    for (name, slugs, slugs_with_a_status) in [
        ("nested-retryable", 15, 15),
        ("flat-optional-code", 8, 3),
        ("nested-by-status", 29, 29),
        ("problem-details", 10, 3),
        ("flat-with-extras", 36, 36),
    ] {
        let project = with_a_draft_from_page(name);
        let real = yaml(project.read("real.yaml"));
        let drafted = yaml(project.read("errors.yaml"));

        let errors = drafted["errors"].as_object().unwrap();
        let with_a_status = errors
            .values()
            .filter(|error| error.get("status").is_some());
        assert_eq!(errors.len(), slugs, "{name}");
        assert_eq!(with_a_status.count(), slugs_with_a_status, "{name}");
        assert_eq!(
            drafted["envelope"]["slug"], real["envelope"]["slug"],
            "{name}"
        );
        for (slug, error) in errors {
            if slug != "data_degraded" {
                assert_status_agrees(slug, error, &real);
            }
        }
    }
}

/// A page may give an error no status, or all three gateway statuses.
fn assert_status_agrees(slug: &str, drafted_error: &Value, real_catalog: &Value) {
    let real = &real_catalog["errors"][slug]["status"];
    assert!(
        real.is_number(),
        "the contract gives {slug} the status {real}"
    );
    if let Some(drafted) = drafted_error.get("status")
        && *drafted != json!([502, 503, 504])
    {
        assert_eq!(drafted, real, "{slug}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_page_with_retry_answers_and_a_sample_body_gives_both() {
    with_a_draft_from_page("nested-retryable")
        .report("diff real.yaml errors.yaml --select retryable-changed,envelope-changed")
        .assert_clean();
}

#[test]
#[ignore = "needs the corpus"]
fn a_large_table_gives_all_its_errors() {
    let project = Project::new().with("table.yml", read(&corpus("cloudfoundry/error-table.yml")));

    let errors = slugs_and_statuses(&draft(&project, "--from table.yml"));

    assert_eq!(errors.len(), 284);
    assert_has(&errors, "FeatureDisabled 403");
}

fn with_an_operation_without_errors(spec: &str) -> String {
    if spec.trim_start().starts_with('{') {
        let mut spec: Value = serde_json::from_str(spec).unwrap();
        spec["paths"]["/planted"]["get"] = json!({});
        spec.to_string()
    } else {
        spec.replacen("\npaths:\n", "\npaths:\n  /planted: { get: {} }\n", 1)
    }
}

#[test]
#[ignore = "needs the corpus"]
fn after_a_baseline_only_a_new_fault_is_reported() {
    for (project, spec) in copies() {
        project
            .run(&format!("check {spec} --update-baseline"))
            .exits(0);
        project
            .run(&format!("check {spec} --fail-on info"))
            .exits(0);

        project.write_bytes(spec, with_an_operation_without_errors(&project.read(spec)));

        let report = project.report(&format!("check {spec}"));
        assert_eq!(
            report.uses(),
            ["operation-no-errors GET /planted"],
            "{spec}"
        );
        assert_eq!(report.findings.len(), 1, "{report}");
    }
}

fn fingerprints_without_a_fix(report: &Report) -> Vec<&str> {
    report
        .findings
        .iter()
        .filter(|finding| !finding.fixable)
        .map(|finding| finding.fingerprint.as_str())
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn fixes_leave_the_rest_alone() {
    let mut fixable = 0;
    for (project, spec) in copies() {
        project.commit();
        let before = project.report(&format!("check {spec}"));
        fixable += before
            .findings
            .iter()
            .filter(|finding| finding.fixable)
            .count();

        let after = project.report(&format!("check {spec} --fix"));

        assert_eq!(
            fingerprints_without_a_fix(&after),
            fingerprints_without_a_fix(&before),
            "{spec}"
        );
        let changes = project.git("diff --numstat").stdout;
        for file in changes.lines() {
            let removed_lines = file.split('\t').nth(1);
            assert_eq!(
                removed_lines,
                Some("0"),
                "lines were changed, not only added: {file}"
            );
        }
        project
            .run(&format!("check {spec} --fix"))
            .stderr_has("fixed 0 findings");
        assert_eq!(project.git("diff --numstat").stdout, changes);
    }
    assert!(fixable >= 6, "only {fixable} findings had a fix");
}
