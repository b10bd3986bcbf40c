//! The catalog format.

use crate::support::*;

#[test]
fn an_invalid_catalog_shows_each_mistake_at_its_line() {
    let catalog = r"
        errlint: 1
        envelope:
          preset: rfc9458 # planted: invalid-document
          fields:
            code: strng # planted: invalid-document
        statuses:
          200: {} # planted: invalid-document
        errors:
          not_found:
            stauts: 404 # planted: invalid-document
          conflict:
            status: 99 # planted: invalid-document
            x-note: mine
        slug_case:
          pattern: '(' # planted: invalid-document
    ";
    let project = Project::of(catalog, "openapi: 3.1.0");

    project
        .run("check")
        .exits(2)
        .stdout_has("Did you mean `status`?")
        .stdout_has("Did you mean `rfc9457`?")
        .stdout_has("Did you mean `string`?");
    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn a_key_in_another_case_is_named_as_the_cause() {
    let catalog = CATALOG.edited("5XX: { retryable: true }", "5XX: { Retryable: Yes }");
    let project = Project::new().with("errors.yaml", catalog);
    project
        .run("check errors.yaml")
        .exits(2)
        .stdout_has("unknown key `Retryable`")
        .stdout_has("Did you mean `retryable`?");

    project.replace("errors.yaml", "Retryable", "retryable");

    project.run("check errors.yaml").exits(0);
}

#[test]
fn presets_ask_only_what_their_standards_do() {
    let jsonapi = r"
        type: object
        required: [errors]
        properties:
          errors: { type: array }
    ";
    let google = r"
        type: object
        required: [error]
        properties:
          error:
            type: object
            required: [code, message, status]
            properties:
              code: { type: integer }
              message: { type: string }
              status: { type: string }
    ";
    let oauth2 = r"
        type: object
        required: [error]
        properties:
          error: { type: string }
    ";
    for (preset, media_type, smallest_schema) in [
        ("rfc9457", "application/problem+json", "type: object"),
        ("jsonapi", "application/vnd.api+json", jsonapi),
        ("google", "application/json", google),
        ("oauth2", "application/json; charset=utf-8", oauth2),
    ] {
        let catalog = joined("errlint: 1", format!("envelope: {preset}"));
        let check = |schema: &str| {
            let response = Response::of(schema).media_type(media_type);
            Project::of(&catalog, Spec::returning("400", response)).check()
        };

        check(smallest_schema).assert_clean();
        assert_eq!(
            check("type: string").rules(),
            ["envelope-mismatch"],
            "{preset}"
        );
    }
}

#[test]
fn a_list_of_envelopes_is_told_apart_by_media_type() {
    let catalog = r"
        errlint: 1
        envelope:
          - fields: { code: string }
          - preset: rfc9457
            fields: { title: string }
    ";
    let spec = Spec::returning("400", Response::open()).response(
        "404",
        Response::open().media_type("application/problem+json"),
    );

    assert_eq!(
        Project::of(catalog, spec).check().uses(),
        ["envelope-mismatch GET /pets 404"]
    );
}

#[test]
fn the_narrowest_policy_wins_key_by_key() {
    let catalog = r"
        errlint: 1
        envelope: {}
        statuses:
          4XX: { headers: [Wide], retryable: false }
          400-422: { headers: [Narrow] }
          404: { retryable: true }
    ";
    let response = Response::open().with("x-retryable: true").header("narrow");
    let spec = Spec::returning("404", &response)
        .response("409", &response)
        .response("429", &response);

    assert_eq!(
        Project::of(catalog, spec).check().uses(),
        [
            "header-missing GET /pets 429",
            "retryable-mismatch GET /pets 409",
            "retryable-mismatch GET /pets 429",
        ]
    );
}

const SPEC_TO_SELECT_FROM: &str = r"
    openapi: 3.1.0
    servers:
      - url: https://example.com/{version}
        variables:
          version: { default: v1 }
    security:
      - key: []
    paths:
      /pets/{id}:
        parameters:
          - { name: If-Match, in: header }
        get:
          operationId: getPet
          tags: [pets]
          security: [{}]
          responses: &responses
            404: { $ref: missing.yaml }
        put:
          requestBody: {}
          responses: *responses
      /pets/{id}/toys/all:
        get:
          security: []
          responses: *responses
    webhooks:
      born:
        post:
          responses: *responses
";

#[test]
fn selectors_choose_operations() {
    let get = "required-error-missing GET /pets/{id}";
    let put = "required-error-missing PUT /pets/{id}";
    let toys = "required-error-missing GET /pets/{id}/toys/all";
    for (selector, expected) in [
        ("GET /pets/{other}", &[get][..]),
        ("/v1/pets/*", &[get, put]),
        ("/pets/**", &[get, toys, put]),
        ("getPet", &[get]),
        ("{ tag: pets }", &[get]),
        ("{ secured: true }", &[put]),
        ("{ has_body: true }", &[put]),
        ("{ header: if-match, method: [GET, DELETE] }", &[get]),
        ("{ webhook: true }", &["required-error-missing POST born"]),
    ] {
        let operations = format!(
            r"
            operations:
              - match:
                  - {selector}
                require: [401]
            "
        );
        let project = Project::of(catalog_with(operations), SPEC_TO_SELECT_FROM)
            .with("missing.yaml", Response::open());

        assert_eq!(project.check().uses(), expected, "{selector}");
    }
}

#[test]
fn require_accepts_an_open_class_and_not_default() {
    let operations = r"
        operations:
          - match: [/**]
            require: [404, conflict]
    ";
    let check = |spec: Spec| Project::of(catalog_with(operations), spec).check();

    check(Spec::returning("4XX", Response::open())).assert_clean();

    let by_default = check(Spec::returning("default", Response::open()));
    assert_eq!(
        by_default.only().message,
        "`GET /pets` does not declare 404 or `conflict`"
    );

    let closed = check(Spec::returning("4XX", Response::naming("not_found")));
    assert_eq!(closed.only().slug(), "conflict");
}

#[test]
fn the_last_envelope_of_an_operation_wins_and_takes_the_slugs_away() {
    let schema = r"
        required: [error]
        properties:
          error: { enum: [invalid_grant] }
    ";
    for envelope in ["oauth2", "none"] {
        let operations = format!(
            r"
            operations:
              - match: [/pets]
                envelope: rfc9457
              - match: [/pets]
                envelope: {envelope}
            "
        );
        let spec = Spec::returning("400", Response::of(schema));

        Project::of(catalog_with(operations), spec)
            .check()
            .assert_clean();
    }
}

#[test]
fn slugs_may_be_integers_and_names_may_have_dots() {
    let catalog = r"
        errlint: 1
        envelope:
          slug: error\.code
          fields:
            error\.code: integer
        errors:
          1001: { status: 404, retryable: false }
    ";
    let schema = r"
        required: [error.code]
        properties:
          error.code: { type: integer, enum: [1001] }
    ";
    let spec = Spec::returning("404", Response::of(schema)).response("400", Response::of(schema));

    assert_eq!(
        Project::of(catalog, spec).check().uses(),
        ["status-mismatch GET /pets 400"]
    );
}

#[test]
fn an_operation_may_be_required_to_have_a_default_response() {
    let catalog = catalog_with("operations: [{ match: [/**], require: [default] }]");
    let with_range = Spec::returning("4XX", Response::open());
    let with_default = Spec::returning("default", Response::open());

    let report = Project::of(&catalog, with_range).check();

    assert_eq!(report.only().rule, "required-error-missing");
    assert_contains(&report.only().message, "does not declare default");
    Project::of(&catalog, with_default).check().assert_clean();
}

#[test]
fn a_required_default_is_the_slug_if_an_error_has_that_name() {
    let catalog = joined(
        catalog_with_errors("default: { status: 400 }"),
        "operations: [{ match: [/**], require: [default] }]",
    );

    let spec = Spec::returning("400", Response::naming("default"));

    Project::of(catalog, spec).check().assert_clean();
}
