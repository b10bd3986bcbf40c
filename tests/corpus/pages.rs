//! Real error pages, as drafts and as sources.

use serde_json::Value;

use crate::shared;
use crate::support::*;

/// `true`, `false` or nothing, as the exported index of the catalog has it.
fn retry_answer(project: &Project, slug: &str) -> Option<bool> {
    let page = project.run("export markdown").exits(0).stdout;
    let row = page
        .lines()
        .find(|line| line.starts_with('|') && line.contains(&format!("[`{slug}`]")))?;
    match row.split('|').nth(3)?.trim() {
        "Yes" => Some(true),
        "No" => Some(false),
        _ => None,
    }
}

fn labelled_errors(label: &Value) -> Vec<String> {
    let mut errors = Vec::new();
    for (slug, statuses) in label["errors"].as_object().unwrap() {
        errors.push(match list(statuses) {
            [] => slug.clone(),
            [status] => format!("{slug} {status}"),
            _ => format!("{slug} {statuses}"),
        });
    }
    errors.sort();
    errors
}

#[test]
#[ignore = "needs the corpus"]
fn each_public_page_gives_what_its_label_has_and_is_a_clean_source_of_that() {
    let labels = yaml(read(&shared("public-pages/expected.json")));
    assert_eq!(list(&labels).len(), 12);
    for label in list(&labels) {
        let name = string(&label["file"]);
        let project = Project::new();
        project.write_bytes(name, read(&shared(&format!("public-pages/{name}"))));
        let project = project.committed();

        let ran = project.run(&format!("init --from {name}"));

        let expected = labelled_errors(label);
        if expected.is_empty() {
            ran.exits(2).stderr_has("found no errors");
            continue;
        }
        assert_eq!(
            slugs_and_statuses(&yaml(project.read("errors.yaml"))),
            expected,
            "{name}"
        );
        for (slug, answer) in label["retryable"].as_object().into_iter().flatten() {
            assert_eq!(
                retry_answer(&project, slug),
                answer.as_bool(),
                "{name}: {slug}"
            );
        }
        let report = project.report("check errors.yaml --ignore error-incomplete,slug-case");
        assert_eq!(report.lines(), [""; 0], "{name}");
        assert_eq!(report.json["summary"]["sources"], 1);
    }
}

/// The contract, with its published page as a source.
fn contract_with_page(name: &str) -> Project {
    let contract = read(&shared(&format!("contracts/{name}.yaml")));
    let project = Project::new().with("errors.yaml", contract + "sources: [{ files: page.txt }]\n");
    project.write_bytes(
        "page.txt",
        read(&shared(&format!("error-pages/{name}.txt"))),
    );
    project
}

#[test]
#[ignore = "needs the corpus"]
fn each_published_page_agrees_with_its_contract() {
    for name in CONTRACTS {
        let report = contract_with_page(name).report("check errors.yaml");

        let mut expected = Vec::new();
        if name == "problem-details" {
            // The page names the first only in a sentence. It lists the second, which is no error.
            expected = vec!["insufficient_credits", "data_degraded"];
        }
        let slugs: Vec<&str> = report
            .findings
            .iter()
            .map(|finding| finding.slug())
            .collect();
        assert_eq!(slugs, expected, "{report}");
    }
}

/// A page, a rule, and the drift that the rule must find.
#[rustfmt::skip]
const DRIFTS: [[&str; 4]; 16] = [
    ["flat-optional-code", "slug-unknown", "\nFORBIDDEN\n", "\nNOT_ALLOWED\n"],
    ["flat-optional-code", "status-mismatch", "Surfaces as 403", "Surfaces as 409"],
    ["flat-optional-code", "retryable-mismatch", "4xx — do not retry", "4xx — retry"],
    ["flat-with-extras", "slug-unknown", "unknown_topic |", "no_topic |"],
    ["flat-with-extras", "status-mismatch", "409 — Conflict", "410 — Conflict"],
    ["flat-with-extras", "retryable-mismatch", "404 → don’t retry", "404 → retry"],
    ["flat-with-extras", "retryable-mismatch", "key_expired → don’t retry", "key_expired → retry"],
    ["nested-by-status", "slug-unknown", "stale_resource If", "old_resource If"],
    ["nested-by-status", "status-mismatch", "500 — Server Error", "501 — Server Error"],
    ["nested-by-status", "retryable-mismatch", "429 Yes", "429 No"],
    ["nested-retryable", "slug-unknown", "| forbidden |", "| denied |"],
    ["nested-retryable", "status-mismatch", "| 410 |", "| 404 |"],
    ["nested-retryable", "retryable-mismatch", "preview_timeout | No", "preview_timeout | Yes"],
    ["problem-details", "slug-unknown", "tier_required -", "plan_required -"],
    ["problem-details", "status-mismatch", "\"status\": 429", "\"status\": 403"],
    ["problem-details", "retryable-mismatch", "are safe to retry", "are not safe to retry"],
];

#[test]
#[ignore = "needs the corpus"]
fn a_drift_that_is_planted_on_a_page_is_found_at_its_line() {
    for [name, rule, old, new] in DRIFTS {
        let project = contract_with_page(name);
        let page = project.read("page.txt");
        let start = page.find(old).unwrap() + usize::from(old.starts_with('\n'));
        let line = 1 + page[..start].matches('\n').count();
        project.write_bytes("page.txt", page.replacen(old, new, 1));

        let report = project.report("check errors.yaml");

        let place = format!("{rule} page.txt:{line}");
        assert!(
            report.places().contains(&place),
            "{name}: no {place} in\n{report}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_draft_has_the_retry_answers_of_its_contract() {
    for name in CONTRACTS {
        let contract = contract_with_page(name);
        let drafted = contract_with_page(name);
        drafted.run("init --from page.txt --force").exits(0);

        let errors = yaml(drafted.read("errors.yaml"))["errors"].take();
        for (slug, error) in errors.as_object().unwrap() {
            // The page says only in prose that this one may be retried.
            if error.get("status").is_some() && slug != "idempotency_in_progress" {
                assert_eq!(
                    retry_answer(&drafted, slug),
                    retry_answer(&contract, slug),
                    "{name}: {slug}"
                );
            }
        }
    }
}
