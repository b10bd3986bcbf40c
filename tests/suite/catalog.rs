//! The catalog format.

use crate::support::legacy::*;

fn with_catalog(catalog: &str, spec: &str) -> Report {
    Project::new(&[("errors.yaml", catalog), ("openapi.yaml", spec)]).check()
}

#[test]
fn an_invalid_catalog_shows_each_fault_at_its_line() {
    let catalog = "errlint: 1\nenvelope:\n  preset: rfc9458\n  fields: { a: strng }\nstatuses:\n  200: {}\nerrors:\n  a: { stauts: 400 }\n  b: { status: 99, x-note: mine }\nslug_case: { pattern: '(' }\n";
    let project = Project::new(&[
        ("errors.yaml", catalog),
        ("openapi.yaml", "openapi: 3.1.0\n"),
    ]);
    project
        .run("check")
        .exits(2)
        .says("Did you mean `status`?")
        .says("Did you mean `rfc9457`?")
        .says("Did you mean `string`?");
    assert_eq!(
        project.check().places(),
        [3, 4, 6, 8, 9, 10].map(|line| format!("invalid-document errors.yaml:{line}"))
    );
}

#[test]
fn a_key_in_another_case_is_named_as_the_cause() {
    let project = Project::new(&[(
        "errors.yaml",
        &CATALOG.replace("5XX: { retryable: true }", "5XX: { Retryable: Yes }"),
    )]);
    project
        .run("check errors.yaml")
        .exits(2)
        .says("unknown key `Retryable`")
        .says("Did you mean `retryable`?");
    project.replace("errors.yaml", "Retryable", "retryable");
    project.run("check errors.yaml").exits(0);
}

#[test]
fn presets_ask_only_what_their_standards_do() {
    let object = |properties: &str, required: &str| {
        format!("{{ type: object, required: [{required}], properties: {{ {properties} }} }}")
    };
    let google = object(
        "code: { type: integer }, message: { type: string }, status: { type: string }",
        "code, message, status",
    );
    for (preset, media_type, schema) in [
        (
            "rfc9457",
            "application/problem+json",
            "{ type: object }".to_owned(),
        ),
        (
            "jsonapi",
            "application/vnd.api+json",
            object("errors: { type: array }", "errors"),
        ),
        (
            "google",
            "application/json",
            object(&format!("error: {google}"), "error"),
        ),
        (
            "oauth2",
            "application/json; charset=utf-8",
            object("error: { type: string }", "error"),
        ),
    ] {
        let check = |schema: &str| {
            with_catalog(
                &format!("errlint: 1\nenvelope: {preset}\n"),
                &spec(
                    "3.1.0",
                    &[(
                        "400",
                        &response(schema).replace("application/json", media_type),
                    )],
                    "",
                ),
            )
        };
        check(&schema).is_clean();
        assert_eq!(check("{ type: string }").rules(), ["envelope-mismatch"]);
    }
}

#[test]
fn a_list_of_envelopes_is_told_apart_by_media_type() {
    let catalog = "errlint: 1\nenvelope: [{ fields: { code: string } }, { preset: rfc9457, fields: { title: string } }]\n";
    let problem = response(ENVELOPE).replace("application/json", "application/problem+json");
    assert_eq!(
        with_catalog(
            catalog,
            &spec(
                "3.1.0",
                &[("400", &response(ENVELOPE)), ("404", &problem)],
                ""
            )
        )
        .places(),
        ["envelope-mismatch openapi.yaml:9"]
    );
}

#[test]
fn the_narrowest_policy_wins_key_by_key() {
    let catalog = "errlint: 1\nenvelope: {}\nstatuses:\n  4XX: { headers: [A], retryable: false }\n  400-422: { headers: [B] }\n  404: { retryable: true }\n";
    let flagged =
        response(ENVELOPE).replace("description: x", "x-retryable: true, headers: { b: {} }");
    let report = with_catalog(
        catalog,
        &spec(
            "3.1.0",
            &[("404", &flagged), ("409", &flagged), ("429", &flagged)],
            "",
        ),
    );
    assert!(report.uses().iter().eq([
        "header-missing GET /a 429",
        "retryable-mismatch GET /a 409",
        "retryable-mismatch GET /a 429"
    ]));
}

#[test]
fn selectors_choose_operations() {
    let paths = "
servers: [{ url: 'https://example.com/{v}', variables: { v: { default: v1 } } }]
security: [{ key: [] }]
paths:
  /pets/{id}:
    parameters: [{ name: If-Match, in: header }]
    get: { operationId: getPet, tags: [pets], security: [{}], responses: { 404: &r { $ref: '#/x-r' } } }
    put: { requestBody: {}, responses: { 404: *r } }
  /pets/{id}/toys/all: { get: { security: [], responses: { 404: *r } } }
webhooks: { born: { post: { responses: { 404: *r } } } }";
    let spec = format!("openapi: 3.1.0\nx-r: {}{paths}", response(ENVELOPE));
    let (get, put, toys) = (
        "GET /pets/{id}",
        "PUT /pets/{id}",
        "GET /pets/{id}/toys/all",
    );
    for (selector, expected) in [
        ("'GET /pets/{other}'", vec![get]),
        ("/v1/pets/*", vec![get, put]),
        ("/pets/**", vec![get, toys, put]),
        ("getPet", vec![get]),
        ("{ tag: pets }", vec![get]),
        ("{ secured: true }", vec![put]),
        ("{ has_body: true }", vec![put]),
        ("{ header: if-match, method: [GET, DELETE] }", vec![get]),
        ("{ webhook: true }", vec!["POST born"]),
    ] {
        let report = with_catalog(
            &format!("{CATALOG}operations:\n  - {{ match: [{selector}], require: [401] }}\n"),
            &spec,
        );
        assert_eq!(
            Vec::from_iter(report.uses()),
            expected
                .iter()
                .map(|name| format!("required-error-missing {name}"))
                .collect::<Vec<_>>(),
            "{selector}"
        );
    }
}

#[test]
fn require_accepts_a_range_or_an_open_response_and_not_default() {
    let catalog =
        format!("{CATALOG}operations:\n  - {{ match: [/**], require: [404, conflict] }}\n");
    let check = |key: &str, schema: &str| {
        with_catalog(&catalog, &spec("3.1.0", &[(key, &response(schema))], ""))
    };
    check("4XX", ENVELOPE).is_clean();
    assert_eq!(
        check("default", ENVELOPE).findings()[0]["message"],
        "`GET /a` does not declare 404 or `conflict`"
    );
    assert_eq!(
        check("4XX", &naming("not_found")).findings()[0]["slug"],
        "conflict"
    );
}

#[test]
fn another_envelope_takes_the_slugs_away() {
    let oauth = response("{ required: [error], properties: { error: { enum: [invalid_grant] } } }");
    for envelope in ["oauth2", "none"] {
        let catalog = format!(
            "{CATALOG}operations:\n  - {{ match: [/a], envelope: rfc9457 }}\n  - {{ match: [/a], envelope: {envelope} }}\n"
        );
        with_catalog(&catalog, &spec("3.1.0", &[("400", &oauth)], "")).is_clean();
    }
}

#[test]
fn slugs_may_be_integers_and_names_may_hold_dots() {
    let catalog = "errlint: 1\nenvelope: { slug: 'a\\.b', fields: { 'a\\.b': integer } }\nerrors:\n  1001: { status: 404, retryable: false }\n";
    let schema = "{ required: [a.b], properties: { a.b: { type: integer, enum: [1001] } } }";
    assert!(
        with_catalog(
            catalog,
            &spec(
                "3.1.0",
                &[("404", &response(schema)), ("400", &response(schema))],
                ""
            )
        )
        .uses()
        .iter()
        .eq(["status-mismatch GET /a 400"])
    );
}
