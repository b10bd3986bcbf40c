//! A page that errlint exports is a source of its own catalog, whatever the catalog's words.

use proptest::collection::{btree_map, btree_set};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};

use super::config;
use crate::support::*;

/// Slugs that a page's reader could take for something else.
#[rustfmt::skip]
const ODD_SLUGS: &[&str] = &[
    "code", "error", "status", "message", "Error", "OK", "0", "404", "200", "-1", "x", "retry",
    "Not Found", "a|b", "<b>", "a`b", "a: b", "a, b", "a/b", "*_all", "4xx", "ошибка", "none",
    "https://example.com/e#gone", "gone (410)", "NotFoundError", "string", "Retired",
];

/// Free texts that look like statements, slugs or markup.
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "Not found", "404 Not Found", "Status: 500", "Returned with HTTP 418.", "Code: `other_error`",
    "Do not retry", "Retryable", "- `no_such` (400): x", "`a_bad`, `b_bad` and `c_bad`",
    "Upstream said (502)", "{\"code\": \"sampled_error\"}", "a | b", "<Tab title=\"bad_tab\">",
    "These are not errors.", "Removed", "Causes:", "429: do not retry",
];

fn slugs() -> impl Strategy<Value = String> {
    prop_oneof![
        "[a-z]{1,6}(_[a-z]{2,6}){0,2}",
        "[A-Z]{1,5}(_[A-Z]{2,5}){0,2}",
        "([A-Z][a-z]{2,5}){1,3}",
        "[a-z]{2,5}[.-][a-z]{2,5}",
        "[1-9][0-9]{0,4}",
        select(ODD_SLUGS).prop_map(str::to_owned),
    ]
}

fn errors() -> impl Strategy<Value = Value> {
    let statuses = btree_set(select(&[400, 401, 404, 409, 429, 499, 500, 503][..]), 0..3);
    let text_keys = select(
        &[
            "title",
            "description",
            "cause",
            "fix",
            "example",
            "retry_reason",
        ][..],
    );
    let texts = btree_map(text_keys, select(TEXTS), 0..4);
    let extra_field = option::weighted(0.3, select(&["bad_items", "reason", "status"][..]));
    (
        statuses,
        option::of(any::<bool>()),
        texts,
        extra_field,
        any::<bool>(),
    )
        .prop_map(|(statuses, retryable, texts, extra_field, deprecated)| {
            let mut error = json!(texts);
            error["deprecated"] = json!(deprecated);
            if !statuses.is_empty() {
                error["status"] = json!(statuses);
            }
            if let Some(retryable) = retryable {
                error["retryable"] = json!(retryable);
            }
            if let Some(name) = extra_field {
                let values = ["too_big", "too_small", "not_set"];
                error["fields"] = json!({ name: { "type": "string", "enum": values } });
            }
            error
        })
}

fn policies() -> impl Strategy<Value = Value> {
    let keys = select(&["4XX", "5XX", "429", "409", "400-422", "502-504"][..]);
    let policies = select(vec![
        json!({ "retryable": false }),
        json!({ "retryable": true, "retry": { "backoff": "exponential" } }),
        json!({ "retryable": "varies" }),
        json!({ "headers": ["Retry-After"] }),
        json!({ "retryable": false, "retry": { "after_reauthentication": true } }),
    ]);
    btree_map(keys, policies, 0..4).prop_map(|policies| {
        let mut policies = json!(policies);
        policies["402"] = json!({ "emitted": false });
        policies
    })
}

fn catalogs() -> impl Strategy<Value = Value> {
    let envelopes = select(vec![
        json!({ "slug": "code", "fields": { "code": "string", "message": "string" } }),
        json!({ "slug": "errors[].id", "fields": { "errors[].id": "string" } }),
        json!({ "slug": "type", "slug_format": "urn:e:{slug}", "fields": { "type": "string" } }),
        json!({ "fields": { "kind": { "type": "string", "enum": ["bad_input"] } } }),
    ]);
    (envelopes, policies(), btree_map(slugs(), errors(), 1..8)).prop_map(
        |(envelope, statuses, errors)| {
            json!({
                "errlint": 1,
                "envelope": envelope,
                "statuses": statuses,
                "errors": Map::from_iter(errors),
                "retired": ["long_gone_1", "long_gone_2", "long_gone_3"],
            })
        },
    )
}

/// The catalog's own findings, such as `error-incomplete`, are beside the point.
fn source_findings(project: &Project) -> Report {
    let rules = "slug-unknown,slug-reused,status-mismatch,retryable-mismatch,source-incomplete";
    project.report(&format!("check errors.yaml --select {rules}"))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn an_exported_page_is_a_clean_source_until_the_catalog_changes(
        mut catalog in catalogs(),
        (kind, file) in select(&[("markdown", "page.md"), ("html", "page.html")][..]),
    ) {
        catalog["errors"]["witness"] = json!({ "status": 410, "retryable": false });
        catalog["sources"] = json!([{ "files": file }]);
        let project = Project::new().with("errors.yaml", &catalog);
        project.run(&format!("export {kind} --output {file}")).exits(0);

        let report = source_findings(&project);
        prop_assert_eq!(report.lines(), [""; 0], "{}", project.read(file));

        catalog["errors"]["witness"] = json!({ "status": 423, "retryable": true });
        catalog["errors"]["newcomer"] = json!({ "status": 410 });
        project.write("errors.yaml", &catalog);
        let report = source_findings(&project);
        prop_assert_eq!(report.slugs_of("status-mismatch"), ["witness"]);
        prop_assert_eq!(report.slugs_of("retryable-mismatch"), ["witness"]);
        prop_assert_eq!(report.slugs_of("source-incomplete"), ["newcomer"]);
    }
}
