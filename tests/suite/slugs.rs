//! Pairings, vocabularies and illustrations, and what follows from them.

use crate::support::legacy::*;

fn uses(catalog: &str, responses: &[(&str, &str)]) -> Vec<String> {
    let project = Project::new(&[
        ("errors.yaml", catalog),
        ("openapi.yaml", &spec("3.1.0", responses, "")),
    ]);
    project
        .check()
        .uses()
        .into_iter()
        .map(|used| used.replace(" GET /a", ""))
        .collect()
}

const NONE: [&str; 0] = [];

#[test]
fn a_vocabulary_pairs_nothing() {
    let (both, reordered) = (
        response(&naming("not_found, conflict")),
        response(&naming("conflict, not_found")),
    );
    assert_eq!(uses(CATALOG, &[("404", &both), ("409", &reordered)]), NONE);
    assert_eq!(uses(CATALOG, &[("404", &both)]), ["status-mismatch 404"]);
    assert_eq!(
        uses(
            &format!("{CATALOG}  gone: {{ status: 410 }}\n"),
            &[("404", &both), ("410", &both)]
        ),
        ["status-mismatch 410"]
    );
    assert_eq!(
        uses(CATALOG, &[("404", &both), ("410", &both)]),
        ["status-unlisted 410"]
    );
}

#[test]
fn a_schema_example_under_several_statuses_is_an_illustration() {
    let shown = response(&ENVELOPE.replace(
        "code: { type: string",
        "code: { example: not_found, type: string",
    ));
    assert_eq!(uses(CATALOG, &[("404", &shown), ("409", &shown)]), NONE);
    assert_eq!(uses(CATALOG, &[("409", &shown)]), ["status-mismatch 409"]);
}

#[test]
fn a_range_takes_its_own_class_and_default_any() {
    let one = response(&naming("not_found"));
    assert_eq!(
        uses(CATALOG, &[("4XX", &one), ("5XX", &one), ("default", &one)]),
        ["status-mismatch 5XX"]
    );
}

#[test]
fn examples_name_slugs_in_every_form() {
    let body = r#"'{"code": "conflict", "message": "x"}'"#;
    for example in [
        format!("example: {body}"),
        format!("examples: {{ a: {{ serializedValue: {body} }} }}"),
        format!(
            "examples: {{ a: {{ dataValue: {} }} }}",
            body.trim_matches('\'')
        ),
    ] {
        assert_eq!(
            uses(
                CATALOG,
                &[("404", &response(&format!("{ENVELOPE}, {example}")))]
            ),
            ["status-mismatch 404"]
        );
    }
}

#[test]
fn a_slug_must_fit_its_format_and_about_blank_is_none() {
    let catalog = CATALOG.replace(
        "  slug: code",
        "  slug: code\n  slug_format: 'urn:e:{slug}'",
    );
    assert_eq!(
        uses(
            &catalog,
            &[(
                "404",
                &response(&naming("'urn:e:not_found', 'about:blank'"))
            )]
        ),
        NONE
    );
    let project = Project::new(&[
        ("errors.yaml", &catalog),
        (
            "openapi.yaml",
            &spec("3.1.0", &[("404", &response(&naming("not_found")))], ""),
        ),
    ]);
    project
        .run("check openapi.yaml")
        .exits(1)
        .says("does not fit the slug format")
        .says("Did you mean `urn:e:not_found`?");
}

#[test]
fn extras_are_due_where_their_error_is_carried() {
    let catalog = format!(
        "{CATALOG}  stale: {{ status: 409, fields: {{ etag: string }}, headers: [ETag] }}\n"
    );
    let vocabulary = response(&naming("not_found, conflict, stale"));
    assert_eq!(
        uses(&catalog, &[("404", &vocabulary), ("409", &vocabulary)]),
        ["extra-field-missing 409", "header-missing 409"]
    );
    assert_eq!(
        uses(&catalog, &[("409", &response(ENVELOPE))]),
        NONE,
        "an open response owes only what all of its errors share"
    );
    assert_eq!(
        uses(
            &catalog.replace("  conflict: { status: 409 }\n", ""),
            &[("409", &response(ENVELOPE))]
        ),
        ["extra-field-missing 409", "header-missing 409"]
    );
    assert_eq!(
        uses(
            &catalog,
            &[
                ("409", &response(&naming("conflict"))),
                ("404", &vocabulary),
                ("default", &vocabulary)
            ]
        ),
        NONE,
        "409 beats default"
    );
}

#[test]
fn each_branch_answers_for_its_own_slug() {
    let catalog = CATALOG.replace("  slug: code", "  slug: code\n  retryable: retry")
        + "  busy: { status: 409, retryable: true, retry_reason: It passes. }\n";
    let branch = |slug: &str, retry: bool| {
        format!(
            "{{ allOf: [{}], properties: {{ retry: {{ const: {retry} }} }} }}",
            naming(slug)
        )
    };
    let either = |busy| {
        response(&format!(
            "{{ oneOf: [{}, {}] }}",
            branch("conflict", false),
            branch("busy", busy)
        ))
    };
    assert_eq!(uses(&catalog, &[("409", &either(true))]), NONE);
    assert_eq!(
        uses(&catalog, &[("409", &either(false))]),
        ["retryable-mismatch 409"]
    );
}

#[test]
fn a_response_under_the_wrong_key_is_one_finding() {
    let catalog = CATALOG.replace("  slug: code", "  slug: code\n  status: status");
    let moved = response(&format!(
        "{{ allOf: [{}], properties: {{ status: {{ const: 404 }} }} }}, example: {{ code: not_found, message: x, status: 404 }}",
        naming("not_found")
    ));
    let project = Project::new(&[
        ("errors.yaml", &catalog),
        ("openapi.yaml", &spec("3.1.0", &[("409", &moved)], "")),
    ]);
    assert_eq!(project.check().rules(), ["status-mismatch"]);
}

#[test]
fn prose_never_causes_a_finding() {
    assert_eq!(
        uses(
            CATALOG,
            &[(
                "404",
                &response(ENVELOPE).replace(
                    "description: x",
                    "description: 'code: conflict, 409, retry after 5 s'"
                )
            )]
        ),
        NONE
    );
}

#[test]
fn a_shared_response_under_several_wrong_keys_is_one_finding() {
    let shared = format!("&r {}", response(&naming("conflict")));
    let report = Project::of_spec(&spec(
        "3.1.0",
        &[("400", &shared), ("404", "*r"), ("409", "*r")],
        "",
    ))
    .check();
    assert_eq!(
        (report.rules(), report.uses().len()),
        (vec!["status-mismatch"], 2)
    );
    assert_eq!(
        report.findings()[0]["message"],
        "`conflict` is declared under 400 and 404, but the catalog gives it 409"
    );
}

#[test]
fn extras_may_be_conditional_and_a_list_narrows_a_vocabulary() {
    let catalog = format!("{CATALOG}  stale: {{ status: 409, fields: {{ etag: string }} }}\n");
    let conditional = format!(
        "{{ allOf: [{}], if: {{}}, then: {{ properties: {{ etag: {{}} }} }} }}",
        naming("stale")
    );
    assert_eq!(uses(&catalog, &[("409", &response(&conditional))]), NONE);
    let vocabulary = response(&naming("not_found, conflict, stale"));
    assert_eq!(
        uses(
            &catalog,
            &[
                ("404", &vocabulary),
                (
                    "409",
                    &vocabulary.replace("description: x", "x-error-slugs: [conflict]")
                )
            ]
        ),
        NONE
    );
}
