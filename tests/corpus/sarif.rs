//! SARIF, against the standard's schema and Microsoft's validator.

use serde_json::Value;

use crate::shared;
use crate::support::legacy::*;

#[test]
#[ignore = "needs the corpus and the tools"]
fn sarif_is_valid_with_and_without_findings() {
    let schema_path = files_under(&shared("sarif"))
        .into_iter()
        .find(|file| {
            file.extension()
                .is_some_and(|extension| extension == "json")
        })
        .unwrap();
    let schema: Value = serde_json::from_slice(&std::fs::read(&schema_path).unwrap()).unwrap();
    let project = Project::copy_of(&shared("corpus/iceberg"));
    project.write("clean/openapi.yaml", "openapi: 3.1.0\n");
    project.write(
        ".errlint.yaml",
        "ignore: [{ rule: example-mismatch, reason: Known. }]",
    );
    let validator = tool("node_modules/@microsoft/sarif-multitool-linux/Sarif.Multitool");
    let errors = |log: &str| {
        project.write("out.sarif", log);
        // It reports a fault only in its output, and it would try the network.
        let arguments = [
            "-rn",
            &validator,
            "validate",
            "out.sarif",
            "-j",
            schema_path.to_str().unwrap(),
            "--rule-kind",
            "Sarif;Gh",
            "--level",
            "Error;Warning",
            "-o",
            "v.sarif",
            "--log",
            "ForceOverwrite",
        ];
        project.command("unshare", &arguments).exits(0);
        let verdict: Value =
            serde_json::from_str(project.read("v.sarif").trim_start_matches('\u{feff}')).unwrap();
        verdict["runs"][0]["results"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|result| result["level"] == "error")
            .cloned()
            .collect::<Vec<_>>()
    };
    for arguments in [
        "check openapi.yaml",
        "check clean",
        "check missing.yaml",
        "diff history/before.yaml history/after.yaml",
    ] {
        let log = project.run(&format!("{arguments} --format sarif")).stdout;
        assert_valid(&schema, &serde_json::from_str(&log).unwrap());
        assert_eq!(errors(&log), [Value::Null; 0], "{arguments}");
    }
    assert!(
        !errors(
            &project
                .run("check openapi.yaml --format sarif")
                .stdout
                .replace("\"startLine\"", "\"line\"")
        )
        .is_empty()
    );
}
