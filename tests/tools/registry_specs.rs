//! Large and varied specs from npm.

use std::path::Path;

use crate::support::legacy::*;

#[test]
#[ignore = "needs the tools"]
fn every_example_document_loads() {
    let mut loaded = 0;
    for version in ["2.0", "3.0", "3.1"] {
        let report = report_in(
            Path::new(&tool("node_modules/@readme/oas-examples")),
            &format!("check {version}"),
        );
        assert!(
            report.of("invalid-document").is_empty(),
            "{:?}",
            report.of("invalid-document")
        );
        loaded += report.count("documents");
    }
    assert!(loaded > 100, "{loaded}");
}

#[test]
#[ignore = "needs the tools"]
fn github_gives_the_same_findings_referenced_inlined_and_as_yaml() {
    let (project, folder) = (
        Project::new(&[]),
        tool("node_modules/@octokit/openapi/generated"),
    );
    project.write(
        "errors.yaml",
        std::fs::read(repository().join("benches/peers/errors.yaml")).unwrap(),
    );
    let [referenced, inlined] = ["json", "deref.json"]
        .map(|ending| std::fs::read(format!("{folder}/api.github.com.{ending}")).unwrap());
    let as_yaml =
        serde_yaml::to_string(&serde_json::from_slice::<serde_json::Value>(&referenced).unwrap())
            .unwrap()
            .into_bytes();
    let [first, others @ ..] = [referenced, inlined, as_yaml].map(|spec| {
        project.write("openapi.yaml", spec);
        project.check()
    });
    assert_eq!(
        (
            first.count("operations"),
            first.of("operation-no-errors").len()
        ),
        (1234, 370)
    );
    for other in others {
        assert_eq!(
            first
                .uses()
                .symmetric_difference(&other.uses())
                .collect::<Vec<_>>(),
            [""; 0]
        );
    }
}
