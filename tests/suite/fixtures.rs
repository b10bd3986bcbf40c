//! The example APIs, and each rule's own examples.

use std::collections::BTreeSet;
use std::fs;

use crate::support::legacy::*;

#[test]
fn clean_fixtures_have_no_findings() {
    for name in CONTRACTS {
        let report = report_in(&fixture(name), "check clean");
        report.is_clean();
        assert!(report.count("error_responses") > 5);
    }
}

#[test]
fn drifted_fixtures_have_exactly_the_planted_findings() {
    for name in CONTRACTS {
        let folder = fixture(name).join("drifted");
        let mut planted = Vec::new();
        for file in files_under(&folder) {
            let (content, name) = (
                fs::read_to_string(&file).unwrap(),
                file.strip_prefix(&folder).unwrap().display().to_string(),
            );
            planted.extend(content.lines().zip(1..).filter_map(|(line, number)| {
                Some(format!(
                    "{} {name}:{number}",
                    line.split_once("# planted: ")?.1
                ))
            }));
        }
        assert!(planted.len() >= 2);
        assert_eq!(report_in(&folder, "check").places(), planted);
    }
}

/// An example with an `old.yaml` is compared with that, and one with an `openapi.yaml.old` with a commit of that.
fn run_example(id: &str, kind: &str) -> String {
    let project = Project::copy_of(&repository().join("rules").join(id).join(kind));
    let command = if project.path.join("old.yaml").exists() {
        "diff old.yaml errors.yaml"
    } else if project.path.join("openapi.yaml.old").exists() {
        let new = project.read("openapi.yaml");
        project.write("openapi.yaml", project.read("openapi.yaml.old"));
        project.commit();
        project.write("openapi.yaml", new);
        "check openapi.yaml --against HEAD"
    } else {
        "check"
    };
    project
        .run(&format!(
            "{command} --select input,envelope,slugs,status,retry,stability,{id} --format concise"
        ))
        .stdout
}

#[test]
fn every_rule_has_a_page_and_examples_that_show_it() {
    let listing = run_in(repository(), "rules").exits(0).stdout;
    let ids: BTreeSet<&str> = listing
        .lines()
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    let folders: BTreeSet<String> = fs::read_dir(repository().join("rules"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(ids.iter().eq(&folders), "{ids:?}\n{folders:?}");
    for (id, line) in listing
        .lines()
        .map(|line| (line.split(' ').next().unwrap(), line))
    {
        assert!(line.ends_with('.'), "{id} has no summary");
        run_in(repository(), &format!("explain {id}"))
            .says("## Why it matters")
            .says("## How to fix it");
        let [bad, good] = ["bad", "good"].map(|kind| run_example(id, kind));
        assert_eq!(
            bad,
            fs::read_to_string(repository().join("rules").join(id).join("bad/expected.txt"))
                .unwrap()
        );
        assert!(
            !bad.is_empty() && bad.lines().all(|line| line.contains(&format!("[{id}]"))),
            "{bad}"
        );
        assert_eq!(good, "", "{id}");
    }
}

#[test]
fn fixtures_fit_the_published_schemas() {
    let (catalog, report) = (schema("catalog"), schema("report"));
    for name in CONTRACTS {
        assert_valid(
            &catalog,
            &yaml(&fs::read_to_string(fixture(name).join("clean/errors.yaml")).unwrap()),
        );
        assert_valid(
            &report,
            &report_in(&fixture(name), "check drifted missing.yaml").0,
        );
    }
    assert!(!jsonschema::is_valid(
        &catalog,
        &yaml(&CATALOG.replace("status: 404", "staus: 404"))
    ));
    assert!(!jsonschema::is_valid(
        &report,
        &serde_json::json!({ "version": 1, "findings": [{}] })
    ));
}
