//! The example APIs, and each rule's own examples.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::support::*;

#[test]
fn clean_fixtures_have_no_findings() {
    for name in CONTRACTS {
        let report = report_in(&fixture(name), "check clean");

        report.assert_clean();
        assert!(
            report.summary.error_responses > 5,
            "too little was checked\n{report}"
        );
    }
}

#[test]
fn drifted_fixtures_have_exactly_the_planted_findings() {
    for name in CONTRACTS {
        let project = Project::copy_of(&fixture(name).join("drifted"));
        let planted = project.planted();
        assert!(planted.len() >= 2, "{name} has only {planted:?}");

        assert_eq!(project.report("check").places(), planted, "{name}");
    }
}

#[test]
fn fixtures_and_their_reports_fit_the_published_schemas() {
    let catalog_schema = published_schema("catalog");
    let report_schema = published_schema("report");

    for name in CONTRACTS {
        let catalog = read(&fixture(name).join("clean/errors.yaml"));
        assert_valid(&catalog_schema, &yaml(catalog));
        let report = report_in(&fixture(name), "check drifted missing.yaml");
        assert_valid(&report_schema, &report.json);
    }
}

#[test]
fn the_published_schemas_refuse_what_is_wrong() {
    for (kind, wrong) in [
        ("catalog", yaml(CATALOG.edited("status: 404", "staus: 404"))),
        ("report", json!({ "version": 1, "findings": [{}] })),
    ] {
        let is_accepted = jsonschema::is_valid(&published_schema(kind), &wrong);

        assert!(!is_accepted, "the {kind} schema accepts {wrong:#}");
    }
}

#[test]
fn every_rule_has_a_folder_and_every_folder_a_rule() {
    let mut ids: Vec<String> = listed_rules().into_iter().map(|rule| rule.id).collect();
    let mut folders: Vec<String> = fs::read_dir(repository().join("rules"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    ids.sort();
    folders.sort();

    assert_eq!(ids, folders);
}

#[test]
fn every_rule_has_a_summary_and_a_page() {
    for ListedRule { id, summary, .. } in listed_rules() {
        assert!(
            summary.ends_with('.'),
            "the summary of {id} is no sentence: {summary:?}"
        );
        run_in(repository(), &format!("explain {id}"))
            .exits(0)
            .stdout_has("## Why it matters")
            .stdout_has("## How to fix it");
    }
}

/// Runs every group of rules, and this rule even if it is off. An example with an `old.yaml` is compared with that,
/// and one with an `openapi.yaml.old` with a commit of that. One with a `traffic.jsonl` is verified.
fn run_example(id: &str, folder: &Path) -> Ran {
    let project = Project::copy_of(folder);
    let command = if folder.join("old.yaml").exists() {
        "diff old.yaml errors.yaml"
    } else if folder.join("openapi.yaml.old").exists() {
        let new = project.read("openapi.yaml");
        project.write("openapi.yaml", project.read("openapi.yaml.old"));
        project.commit();
        project.write("openapi.yaml", new);
        "check openapi.yaml --against HEAD"
    } else if folder.join("traffic.jsonl").exists() {
        "verify traffic.jsonl --spec openapi.yaml"
    } else {
        "check"
    };
    project.run(&format!(
        "{command} --select input,envelope,slugs,status,retry,stability,{id} --format concise"
    ))
}

#[test]
fn the_bad_example_of_every_rule_shows_that_rule_alone() {
    for ListedRule { id, .. } in listed_rules() {
        let folder = repository().join("rules").join(&id).join("bad");
        let tag = format!("[{id}]");

        let ran = run_example(&id, &folder).stdout_has(&tag);

        assert_eq!(ran.stdout, read(&folder.join("expected.txt")), "{id}");
        for line in ran.stdout.lines() {
            assert_contains(line, &tag);
        }
    }
}

#[test]
fn the_good_example_of_every_rule_has_no_findings() {
    for ListedRule { id, .. } in listed_rules() {
        let folder = repository().join("rules").join(&id).join("good");

        assert_eq!(run_example(&id, &folder).exits(0).stdout, "", "{id}");
    }
}
