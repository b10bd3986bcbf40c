//! Pairings, vocabularies and illustrations, and what follows from them. `docs/reading-specs.md` explains the words.

use crate::support::*;

#[track_caller]
fn check(catalog: &str, spec: Spec) -> Report {
    Project::of(catalog, spec).check()
}

#[test]
fn the_same_slugs_under_two_statuses_pair_nothing() {
    let alone = Spec::returning("404", Response::naming("not_found, conflict"));
    let twice = alone
        .clone()
        .response("409", Response::naming("conflict, not_found"));

    assert_eq!(
        check(CATALOG, alone).uses(),
        ["status-mismatch GET /pets 404"]
    );
    check(CATALOG, twice).assert_clean();
}

#[test]
fn a_vocabulary_must_have_some_error_of_each_status() {
    let vocabulary = Response::naming("not_found, conflict");
    let spec = Spec::returning("404", &vocabulary).response("410", &vocabulary);
    let with_a_410 = catalog_with_errors("gone: { status: 410 }");

    assert_eq!(
        check(&with_a_410, spec.clone()).uses(),
        ["status-mismatch GET /pets 410"]
    );
    assert_eq!(
        check(CATALOG, spec).uses(),
        ["status-unlisted GET /pets 410"]
    );
}

#[test]
fn an_example_in_a_schema_under_several_statuses_is_an_illustration() {
    let response = Response::of(envelope_with_code("{ type: string, example: not_found }"));
    let alone = Spec::returning("409", &response);
    let shared = alone.clone().response("404", &response);

    assert_eq!(
        check(CATALOG, alone).uses(),
        ["status-mismatch GET /pets 409"]
    );
    check(CATALOG, shared).assert_clean();
}

#[test]
fn a_class_takes_its_own_statuses_and_default_takes_any() {
    let response = Response::naming("not_found");
    let spec = Spec::returning("4XX", &response)
        .response("5XX", &response)
        .response("default", &response);

    assert_eq!(
        check(CATALOG, spec).uses(),
        ["status-mismatch GET /pets 5XX"]
    );
}

#[test]
fn examples_name_slugs_in_every_form() {
    let as_a_string = r#"
        example: '{ "code": "conflict", "message": "Sorry" }'
    "#;
    let serialized = r#"
        examples:
          usual:
            serializedValue: '{ "code": "conflict", "message": "Sorry" }'
    "#;
    let as_data = r"
        examples:
          usual:
            dataValue: { code: conflict, message: Sorry }
    ";
    for example in [as_a_string, serialized, as_data] {
        let spec = Spec::returning("404", Response::open().beside_schema(example));

        assert_eq!(
            check(CATALOG, spec).uses(),
            ["status-mismatch GET /pets 404"],
            "{example}"
        );
    }
}

fn catalog_with_urns() -> String {
    CATALOG.edited("slug: code", "slug: code\n  slug_format: urn:pets:{slug}")
}

#[test]
fn a_slug_in_its_format_passes_and_about_blank_is_no_slug() {
    let spec = Spec::returning(
        "404",
        Response::naming("'urn:pets:not_found', 'about:blank'"),
    );

    check(&catalog_with_urns(), spec).assert_clean();
}

#[test]
fn a_slug_without_its_format_is_reported() {
    Project::of(
        catalog_with_urns(),
        Spec::returning("404", Response::naming("not_found")),
    )
    .run("check openapi.yaml")
    .exits(1)
    .stdout_has("does not fit the slug format")
    .stdout_has("Did you mean `urn:pets:not_found`?");
}

/// `stale` shares 409 with `conflict`, and has an extra field and a header.
fn catalog_with_extras() -> String {
    let stale = r"
        stale:
          status: 409
          fields: { etag: string }
          headers: [ETag]
    ";
    catalog_with_errors(stale)
}

const EXTRAS_MISSING: [&str; 2] = [
    "extra-field-missing GET /pets 409",
    "header-missing GET /pets 409",
];

fn vocabulary() -> Response {
    Response::naming("not_found, conflict, stale")
}

#[test]
fn a_vocabulary_needs_the_extras_of_the_errors_of_its_status() {
    let spec = Spec::returning("404", vocabulary()).response("409", vocabulary());

    assert_eq!(check(&catalog_with_extras(), spec).uses(), EXTRAS_MISSING);
}

#[test]
fn an_open_response_needs_only_the_extras_that_all_its_errors_share() {
    let spec = Spec::returning("409", Response::open());
    let only_stale = catalog_with_extras().edited("  conflict: { status: 409 }\n", "");

    check(&catalog_with_extras(), spec.clone()).assert_clean();
    assert_eq!(check(&only_stale, spec).uses(), EXTRAS_MISSING);
}

#[test]
fn default_needs_no_extras_of_a_status_that_the_operation_declares() {
    let spec = Spec::returning("409", Response::naming("conflict"))
        .response("404", vocabulary())
        .response("default", vocabulary());

    check(&catalog_with_extras(), spec).assert_clean();
}

#[test]
fn a_list_of_slugs_narrows_a_vocabulary() {
    let spec = Spec::returning("404", vocabulary())
        .response("409", vocabulary().with("x-error-slugs: [conflict]"));

    check(&catalog_with_extras(), spec).assert_clean();
}

#[test]
fn an_extra_field_may_be_conditional() {
    let condition = r"
        if: {}
        then:
          properties:
            etag: {}
    ";
    let response = Response::of(joined(envelope_naming("stale"), condition)).header("ETag");

    check(&catalog_with_extras(), Spec::returning("409", response)).assert_clean();
}

#[test]
fn each_alternative_is_checked_against_its_own_slug() {
    let busy = r"
        busy:
          status: 409
          retryable: true
          retry_reason: It passes.
    ";
    let catalog = catalog_with_errors(busy).edited("slug: code", "slug: code\n  retryable: retry");
    let flagged = |slug: &str, flag: &str| {
        joined(
            envelope_naming(slug),
            under("properties", format!("retry: {{ const: {flag} }}")),
        )
    };
    let sound = one_of(&[&flagged("conflict", "false"), &flagged("busy", "true")]);
    let faulty = one_of(&[&flagged("conflict", "false"), &flagged("busy", "false")]);

    check(&catalog, Spec::returning("409", Response::of(sound))).assert_clean();
    let report = check(&catalog, Spec::returning("409", Response::of(faulty)));
    assert_eq!(report.uses(), ["retryable-mismatch GET /pets 409"]);
}

#[test]
fn a_response_under_the_wrong_status_is_one_finding() {
    let catalog = CATALOG.edited("slug: code", "slug: code\n  status: status");
    let schema = joined(
        envelope_naming("not_found"),
        under("properties", "status: { const: 404 }"),
    );
    let body = r"
        code: not_found
        message: No such pet
        status: 404
    ";

    let report = check(
        &catalog,
        Spec::returning("409", Response::of(schema).example(body)),
    );

    assert_eq!(report.rules(), ["status-mismatch"]);
}

#[test]
fn prose_never_causes_a_finding() {
    let response = Response::open().edited("An error", "'code: conflict, 409, retry after 5 s'");

    check(CATALOG, Spec::returning("404", response)).assert_clean();
}

#[test]
fn a_shared_response_under_several_wrong_statuses_is_one_finding() {
    let spec = Spec::returning("400", joined("&conflict", Response::naming("conflict")))
        .response("404", "*conflict")
        .response("409", "*conflict");

    let report = check(CATALOG, spec);

    assert_eq!(
        report.uses(),
        [
            "status-mismatch GET /pets 400",
            "status-mismatch GET /pets 404"
        ]
    );
    assert_eq!(
        report.only().message,
        "`conflict` is declared under 400 and 404, but the catalog gives it 409"
    );
}

#[test]
fn a_number_is_the_same_slug_however_yaml_writes_it() {
    let catalog = "{ errlint: 1, envelope: { slug: code }, errors: { 31: { status: 404 } } }";
    let spec = Spec::returning("409", Response::of("properties: { code: { const: 0x1F } }"));

    let report = Project::of(catalog, spec).check();

    assert_eq!(report.slugs_of("status-mismatch"), ["31"]);
    report.assert_none_of("slug-unknown");
}
