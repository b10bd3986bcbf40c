//! Large and varied specs from npm.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::support::*;

#[test]
#[ignore = "needs the tools"]
fn every_example_document_loads() {
    let examples = tool("node_modules/@readme/oas-examples");

    let mut loaded = 0;
    for version in ["2.0", "3.0", "3.1"] {
        let report = report_in(Path::new(&examples), &format!("check {version}"));
        report.assert_none_of("invalid-document");
        loaded += report.summary.documents;
    }
    assert!(loaded > 100, "only {loaded} documents were loaded");
}

fn github_spec(name: &str) -> String {
    let folder = tool("node_modules/@octokit/openapi/generated");
    read(&Path::new(&folder).join(name))
}

#[test]
#[ignore = "needs the tools"]
fn github_gives_the_same_findings_referenced_inlined_and_as_yaml() {
    let catalog = read(&repository().join("benches/peers/errors.yaml"));
    let referenced = github_spec("api.github.com.json");
    let inlined = github_spec("api.github.com.deref.json");
    let as_yaml =
        serde_yaml::to_string(&serde_json::from_str::<Value>(&referenced).unwrap()).unwrap();

    let report = Project::of(&catalog, referenced).check();

    assert_eq!(report.summary.operations, 1234);
    assert_eq!(report.of("operation-no-errors").len(), 370);
    let expected = BTreeSet::from_iter(report.uses());
    for (form, spec) in [("inlined", inlined), ("as YAML", as_yaml)] {
        let found = BTreeSet::from_iter(Project::of(&catalog, spec).check().uses());
        let differences: Vec<&String> = found.symmetric_difference(&expected).collect();
        assert_eq!(differences, NONE, "{form}");
    }
}
