//! `verify --spec` on what the tests of a real API record, with vcrpy and with the hooks in the docs.

use crate::support::*;
use crate::{block_of, run_script, script};

const PAGE: &str = "docs/recording.md";
const TOKEN: &str = "planted-token-4711";
const UNDECLARED: &str = "response-undeclared DELETE /books/{book_id} 409";

/// With the spec that FastAPI generates for it.
fn library() -> Project {
    let project = Project::copy_of(&script("library"));
    let write_spec =
        "python -c 'import json, main; print(json.dumps(main.app.openapi()))' > openapi.json";
    run_script(&project, write_spec).exits(0);
    project
}

#[test]
#[ignore = "needs the tools"]
fn an_undeclared_409_of_fastapi_is_found_in_the_cassettes_of_vcrpy() {
    let project = library();
    run_script(&project, &format!("python record_with_vcr.py {TOKEN}")).exits(0);
    assert_contains(&project.read("gzip.yaml"), "!!binary");
    project.run("check openapi.json").exits(0);

    for cassette in ["plain.yaml", "plain.json", "gzip.yaml"] {
        project.report(&format!("verify {cassette}")).assert_clean();

        let report = project.report(&format!("verify {cassette} --spec openapi.json"));

        assert_eq!(report.uses(), [UNDECLARED], "{cassette}");
        assert_eq!(report.only().slug(), "book_on_loan");
        assert_eq!(report.summary.error_responses, 3);
        assert_eq!(report.summary.unchecked, Some(0));
        assert_contains(&project.read(cassette), TOKEN);
        assert_lacks(&report.json.to_string(), TOKEN);
    }
}

#[test]
#[ignore = "needs the tools"]
fn the_hooks_in_the_docs_record_what_verify_reads() {
    for (file, hook, commands) in [
        (
            "conftest.py",
            block_of(PAGE, "python", "# conftest.py"),
            "python -m pytest",
        ),
        ("record.mjs", block_of(PAGE, "js", "// record.mjs"), "rm -f"),
    ] {
        let project = library().with(file, hook);

        run_script(&project, &block_of(PAGE, "sh", commands))
            .exits(1)
            .stdout_has("response-undeclared");

        let report = project.report("verify traffic.jsonl --spec openapi.json");
        assert_eq!(report.uses(), [UNDECLARED], "{file}");
        assert_eq!(report.summary.unchecked, Some(0));
    }
}
