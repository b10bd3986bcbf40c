//! The way from an existing API to a green gate, on real specs and pages.

use crate::support::legacy::*;
use crate::{SPECS, shared, uses_of};

/// A copy of the spec's folder, and the spec's path in it.
fn copies() -> impl Iterator<Item = (Project, &'static str)> {
    SPECS
        .iter()
        .map(|(spec, _)| spec.split_once('/').unwrap())
        .map(|(folder, spec)| (Project::copy_of(&shared("corpus").join(folder)), spec))
}

#[test]
#[ignore = "needs the corpus"]
fn init_finds_the_slug_field_and_every_slug() {
    for (project, spec) in copies() {
        project
            .run(&format!("init {spec} --output draft.yaml"))
            .exits(0);
        let [real, drafted] =
            ["errors.yaml", "draft.yaml"].map(|name| yaml(&project.read(name))["envelope"].take());
        assert!(
            drafted == "rfc9457" && real.to_string().contains("rfc9457")
                || drafted["slug"] == real["slug"] && real["slug"].is_string(),
            "{drafted} for {real}"
        );
        let report = project.report(&format!("check {spec} --catalog draft.yaml"));
        assert!(report.of("slug-unknown").is_empty() && report.of("invalid-document").is_empty());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn without_a_catalog_the_odd_responses_are_found() {
    assert_eq!(
        uses_of(
            &crate::check("iceberg/openapi.yaml --no-catalog"),
            "envelope-mismatch"
        ),
        18
    );
    assert!(crate::check("cloudfoundry --no-catalog").places().contains(
        &"envelope-mismatch cloudfoundry/components/responses/BadGateway.yaml:5".to_owned()
    ));
}

#[test]
#[ignore = "needs the corpus"]
fn each_page_gives_its_slugs_and_statuses() {
    for (name, count, with_status) in [
        ("nested-retryable", 15, 15),
        ("flat-optional-code", 8, 3),
        ("nested-by-status", 29, 29),
        ("problem-details", 10, 3),
        ("flat-with-extras", 36, 36),
    ] {
        let project = Project::new(&[]);
        project.write(
            "page.txt",
            std::fs::read(shared(&format!("error-pages/{name}.txt"))).unwrap(),
        );
        project.write(
            "real.yaml",
            std::fs::read(shared(&format!("contracts/{name}.yaml"))).unwrap(),
        );
        project.run("init --from page.txt").exits(0);
        let [real, drafted] = ["real.yaml", "errors.yaml"].map(|name| yaml(&project.read(name)));
        let errors = drafted["errors"].as_object().unwrap();
        assert_eq!(
            (
                errors.len(),
                errors
                    .values()
                    .filter(|error| error.get("status").is_some())
                    .count()
            ),
            (count, with_status),
            "{name}"
        );
        assert_eq!(drafted["envelope"]["slug"], real["envelope"]["slug"]);
        for (slug, error) in errors.iter().filter(|(slug, _)| *slug != "data_degraded") {
            let status = &real["errors"][slug]["status"];
            assert!(
                status.is_number()
                    && error.get("status").is_none_or(
                        |own| own == status || *own == serde_json::json!([502, 503, 504])
                    ),
                "{slug}"
            );
        }
        if name == "nested-retryable" {
            project
                .report("diff real.yaml errors.yaml --select retryable-changed,envelope-changed")
                .is_clean();
        }
    }
    let table = draft(&shared("corpus/cloudfoundry"), "--from error-table.yml");
    assert!(
        pairings(&table).len() == 284
            && pairings(&table).contains(&"FeatureDisabled 403".to_owned())
    );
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
        let written = project.read(spec);
        let planted = match written.trim_start().starts_with('{') {
            true => {
                let mut spec: serde_json::Value = serde_json::from_str(&written).unwrap();
                spec["paths"]["/planted"]["get"] = serde_json::json!({});
                spec.to_string()
            }
            false => written.replacen("\npaths:\n", "\npaths:\n  /planted: { get: {} }\n", 1),
        };
        project.write(spec, planted);
        let report = project.report(&format!("check {spec}"));
        assert!(
            report.findings().len() == 1
                && report.uses().contains("operation-no-errors GET /planted"),
            "{spec}: {:?}",
            report.places()
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn fixes_leave_the_rest_alone() {
    let mut fixed = 0;
    for (project, spec) in copies() {
        project.commit();
        let before = project.report(&format!("check {spec}"));
        let after = project.report(&format!("check {spec} --fix"));
        let fingerprints = |report: &Report, fixable: bool| {
            report
                .findings()
                .iter()
                .filter(|finding| finding["fixable"] == fixable)
                .map(|finding| finding["fingerprint"].clone())
                .collect::<Vec<_>>()
        };
        assert_eq!(
            fingerprints(&after, false),
            fingerprints(&before, false),
            "{spec}"
        );
        fixed += fingerprints(&before, true).len();
        let changes = project.git("diff --numstat").stdout;
        assert!(
            changes
                .lines()
                .all(|line| line.split('\t').nth(1) == Some("0")),
            "lines were changed, not only added: {changes}"
        );
        project
            .run(&format!("check {spec} --fix"))
            .says("fixed 0 findings");
        assert_eq!(project.git("diff --numstat").stdout, changes);
    }
    assert!(fixed >= 10);
}
