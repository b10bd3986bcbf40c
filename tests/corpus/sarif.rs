//! SARIF, against the standard's schema and Microsoft's validator.

use std::path::PathBuf;

use serde_json::Value;

use crate::support::*;
use crate::{corpus, shared};

fn schema_path() -> PathBuf {
    let mut files = files_under(&shared("sarif")).into_iter();
    files
        .find(|file| {
            file.extension()
                .is_some_and(|extension| extension == "json")
        })
        .expect("the SARIF schema is missing")
}

/// The errors that Microsoft's validator finds. It reports them only in its output.
fn validator_errors(log: &str) -> Vec<String> {
    let folder = Project::new().with("out.sarif", log);
    let validator = tool("node_modules/@microsoft/sarif-multitool-linux/Sarif.Multitool");
    // It would try the network, so it runs without one.
    folder
        .program("unshare")
        .args(["-rn", &validator, "validate", "out.sarif", "-j"])
        .args([schema_path()])
        .words("--rule-kind Sarif;Gh --level Error;Warning")
        .words("-o verdict.sarif --log ForceOverwrite")
        .time_limit(LONG_TIME_LIMIT)
        .run()
        .exits(0);

    let verdict = folder.read("verdict.sarif");
    let verdict: Value = serde_json::from_str(verdict.trim_start_matches('\u{feff}')).unwrap();
    list(&verdict["runs"][0]["results"])
        .iter()
        .filter(|result| result["level"] == "error")
        .map(Value::to_string)
        .collect()
}

fn iceberg() -> Project {
    let settings = r"
        ignore:
          - { rule: example-mismatch, reason: Known. }
    ";
    Project::copy_of(&corpus("iceberg"))
        .with("clean/openapi.yaml", "openapi: 3.1.0")
        .with(".errlint.yaml", settings)
}

#[test]
#[ignore = "needs the corpus and the tools"]
fn sarif_is_valid_with_and_without_findings() {
    let schema = serde_json::from_str(&read(&schema_path())).unwrap();
    let project = iceberg();

    for command in [
        "check openapi.yaml",
        "check clean",
        "check missing.yaml",
        "diff history/before.yaml history/after.yaml",
    ] {
        let ran = project.run(&format!("{command} --format sarif"));

        assert_valid(&schema, &ran.json());
        assert_eq!(validator_errors(&ran.stdout), NONE, "{command}");
    }
}

#[test]
#[ignore = "needs the corpus and the tools"]
fn the_validator_refuses_a_broken_log() {
    let log = iceberg().run("check openapi.yaml --format sarif").stdout;

    assert_ne!(
        validator_errors(&log.edited(r#""startLine""#, r#""line""#)),
        NONE
    );
}
