//! The whole text of each report format and each kind of export.
//!
//! After a deliberate change, run `INSTA_UPDATE=always cargo test --test suite snapshots`, and read `git diff`.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::*;

const PETS_CATALOG: &str = r"
    errlint: 1
    version: 1.0.0
    envelope:
      slug: code
      retryable: retry
      fields:
        code: string
        message: { type: string, description: For people to read. }
        retry: boolean?
    statuses:
      4XX: { retryable: false }
      429:
        retryable: true
        retry: { backoff: retry-after, max_attempts: 3 }
        headers: [Retry-After]
    errors:
      not_found:
        status: 404
        title: No such pet
        cause: The `id` is wrong.
        fix: List the pets first.
      no_pet:
        status: 404
        deprecated: true
        replaced_by: not_found
      locked:
        status: 409
        retryable: true
        retry_reason: The lock expires.
        only: [PUT /pets/*]
      rate_limited:
        status: 429
        example: At most 60 requests a minute.
        fields:
          limit: integer
";

/// It has an error that two operations share, a warning, an info, and a suppressed finding.
const PETS_SPEC: &str = r"
    openapi: 3.1.0
    info:
      title: Pets
      version: 1.0.0
    paths:
      /pets/{id}:
        get:
          responses:
            404: { $ref: '#/components/responses/NotFound' }
        delete:
          responses:
            404: { $ref: '#/components/responses/NotFound' }
      /health:
        get:
          x-errlint-ignore:
            operation-no-errors: It cannot fail.
    components:
      responses:
        NotFound:
          description: No such pet
          x-error-slugs: [not_found, no_pet]
          content:
            application/json:
              schema:
                type: object
                required: [code]
                properties:
                  code: { type: string }
                  message: { type: string }
              example:
                code: not_found
                message: No such pet
                retry: true
";

const SETTINGS: &str = r"
    rules:
      slug-deprecated: info
";

fn report(format: &str) -> Ran {
    Project::of(PETS_CATALOG, PETS_SPEC)
        .with(".errlint.yaml", SETTINGS)
        .run(&format!("check openapi.yaml --format {format}"))
        .exits(1)
}

fn export(arguments: &str) -> String {
    let project = Project::new().with("errors.yaml", PETS_CATALOG);
    project.run(&format!("export {arguments}")).exits(0).stdout
}

#[test]
fn human_report() {
    assert_snapshot!(report("human").stdout);
}

#[test]
fn concise_report() {
    assert_snapshot!(report("concise").stdout);
}

#[test]
fn concise_summary_on_stderr() {
    assert_snapshot!(report("concise").stderr);
}

#[test]
fn json_report() {
    assert_snapshot!(report("json").stdout);
}

/// SARIF holds errlint's version and the page of every rule. Neither a release nor a new rule should change the
/// snapshot, so it keeps one rule, without its texts.
#[test]
fn sarif_report() {
    let mut log = report("sarif").json();
    let run = &mut log["runs"][0];
    let rules = run["tool"]["driver"]["rules"].take();

    for result in run["results"].as_array_mut().unwrap() {
        let index = result["ruleIndex"].as_u64().unwrap() as usize;
        result["ruleIndex"] = format!("[index of {}]", string(&rules[index]["id"])).into();
    }
    let mut first_rule = rules[0].clone();
    for pointer in [
        "/shortDescription/text",
        "/fullDescription/text",
        "/help/text",
        "/help/markdown",
    ] {
        *first_rule.pointer_mut(pointer).unwrap() = "[from rule.md]".into();
    }
    run["tool"]["driver"]["rules"] = json!([first_rule]);
    for key in ["fullName", "version", "semanticVersion"] {
        let text = &mut run["tool"]["driver"][key];
        *text = string(text)
            .edited(env!("CARGO_PKG_VERSION"), "[version]")
            .into();
    }

    assert_snapshot!(format!("{log:#}"));
}

#[test]
fn github_report() {
    assert_snapshot!(report("github").stdout);
}

#[test]
fn gitlab_report() {
    assert_snapshot!(report("gitlab").stdout);
}

#[test]
fn junit_report() {
    assert_snapshot!(report("junit").stdout);
}

#[test]
fn markdown_report() {
    assert_snapshot!(report("markdown").stdout);
}

#[test]
fn markdown_export() {
    assert_snapshot!(export("markdown"));
}

#[test]
fn html_export() {
    assert_snapshot!(export("html"));
}

#[test]
fn openapi_3_0_export() {
    assert_snapshot!(export("openapi"));
}

#[test]
fn openapi_3_1_export() {
    assert_snapshot!(export("openapi --openapi-version 3.1"));
}

#[test]
fn typescript_export() {
    assert_snapshot!(export("typescript"));
}

#[test]
fn python_export() {
    assert_snapshot!(export("python"));
}
