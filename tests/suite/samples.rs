//! Examples and defaults on schemas: when they name a response's slug, and when they are illustrations.

use crate::support::*;

#[track_caller]
fn check(spec: Spec) -> Report {
    let errors = r"
        bad_page: { status: 400 }
        no_key: { status: 401 }
        too_fast: { status: 429, retryable: true, retry_reason: It passes. }
        unexpected: { status: 500 }
    ";
    let roles = "slug: code\n  retryable: retry\n  status: status";
    Project::of(
        catalog_with_errors(errors).edited("slug: code", roles),
        spec,
    )
    .check()
}

fn with_code(schema: &str) -> Response {
    Response::of(envelope_with_code(schema))
}

fn generic() -> String {
    envelope_with_code("{ type: string, example: unexpected }")
}

/// What a child adds to its parent, as NestJS writes it.
fn samples(slug: &str, retry: &str, status: &str) -> String {
    format!(
        r"
        properties:
          code: {{ example: {slug} }}
          retry: {{ example: {retry} }}
          status: {{ example: {status} }}
        "
    )
}

fn child(slug: &str, retry: &str, status: &str) -> Response {
    Response::of(all_of(&[&generic(), &samples(slug, retry, status)]))
}

/// Each response has a child of its own. The last is a 409.
fn children_and(last: Response) -> Spec {
    Spec::returning("400", child("bad_page", "false", "400"))
        .response("401", child("no_key", "false", "401"))
        .response("404", child("not_found", "false", "404"))
        .response("429", child("too_fast", "true", "429"))
        .response("409", last)
}

fn with_default(slug: &str) -> Response {
    with_code(&format!("{{ type: string, default: {slug} }}"))
}

fn defaults() -> Spec {
    Spec::returning("400", with_default("bad_page"))
        .response("401", with_default("no_key"))
        .response("404", with_default("not_found"))
}

#[test]
fn a_default_names_a_slug() {
    let report = check(Spec::returning("409", with_default("not_found")));

    assert_eq!(report.uses(), ["status-mismatch GET /pets 409"]);
}

#[test]
fn a_placeholder_names_nothing() {
    for code in [
        "{ default: string }",
        "{ default: '' }",
        "{ default: 0 }",
        "{ example: string }",
        "{ enum: [not_found], default: other }",
    ] {
        check(Spec::returning("404", with_code(code))).assert_clean();
    }
}

#[test]
fn an_extensible_enum_names_slugs() {
    for values in [
        "[not_found, lost]",
        "[{ value: not_found }, { value: lost, description: Gone }]",
    ] {
        let response = with_code(&format!("{{ x-extensible-enum: {values} }}"));

        assert_eq!(
            check(Spec::returning("404", response)).slugs_of("slug-unknown"),
            ["lost"]
        );
    }
}

#[test]
fn an_extensible_enum_leaves_room_for_more() {
    let response = with_code("{ x-extensible-enum: [not_found, conflict] }");
    let spec = Spec::returning("404", &response)
        .response("401", response.example("{ code: no_key, message: Who }"));

    check(spec).assert_clean();
}

#[test]
fn several_examples_on_the_field_are_a_vocabulary() {
    let response = with_code("{ examples: [not_found, conflict, lost] }");
    let alone = Spec::returning("404", &response);
    let shared = alone
        .clone()
        .response("409", &response)
        .response("401", &response);

    assert_eq!(check(alone).slugs_of("status-mismatch"), ["conflict"]);
    let report = check(shared);
    report.assert_none_of("status-mismatch");
    assert_eq!(report.slugs_of("slug-unknown"), ["lost"; 3]);
}

#[test]
fn an_example_must_show_a_slug_that_its_schema_allows() {
    let catalog = catalog_with_errors("no_owner: { status: 404 }");
    let rules_for = |slug: &str| {
        let response =
            Response::naming("not_found").example(format!("{{ code: {slug}, message: Sorry }}"));
        Project::of(&catalog, Spec::returning("404", response))
            .check()
            .rules()
            .join(" ")
    };

    assert_eq!(rules_for("not_found"), "");
    assert_eq!(rules_for("no_owner"), "example-mismatch");
    assert_eq!(rules_for("lost"), "slug-unknown");
    assert_eq!(rules_for("conflict"), "status-mismatch");
}

#[test]
fn a_response_overrides_the_sample_on_its_schema() {
    let by_example = Response::of(generic()).example("{ code: not_found, message: Sorry }");
    let by_list = Response::of(generic()).with("x-error-slugs: [not_found]");

    check(Spec::returning("404", by_example)).assert_clean();
    check(Spec::returning("404", by_list)).assert_clean();
}

#[test]
fn a_child_overrides_the_sample_of_its_parent() {
    let own = samples("not_found", "false", "404");
    for schema in [
        all_of(&[&generic(), &own]),
        joined(all_of(&[&generic()]), &own),
        joined(
            all_of(&[&generic()]),
            "example: { code: not_found, message: Sorry }",
        ),
        joined(generic(), one_of(&[&own])),
    ] {
        check(Spec::returning("404", Response::of(&schema))).assert_clean();
        let report = check(Spec::returning("409", Response::of(&schema)));
        assert_eq!(report.only().slug(), "not_found", "{schema}");
    }
}

#[test]
fn a_parent_that_is_listed_last_does_not_hide_its_children() {
    let response = |slug| Response::of(all_of(&[&samples(slug, "false", "0"), &generic()]));
    let spec = Spec::returning("404", response("not_found")).response("409", response("lost"));

    assert_eq!(check(spec).only().slug(), "lost");
}

#[test]
fn a_sample_under_default_alone_is_an_illustration() {
    check(Spec::returning("default", with_code("{ example: sample }"))).assert_clean();
}

#[test]
fn a_fault_in_a_child_of_its_own_is_one_finding() {
    check(children_and(child("conflict", "false", "409"))).assert_clean();
    for (last, rule) in [
        (child("not_found", "false", "409"), "status-mismatch"),
        (child("too_fast", "true", "429"), "status-mismatch"),
        (child("unexpected", "true", "409"), "status-mismatch"),
        (child("conflicts", "false", "409"), "slug-unknown"),
        (child("conflict", "true", "409"), "retryable-mismatch"),
        (child("conflict", "false", "404"), "status-body-mismatch"),
    ] {
        assert_eq!(
            check(children_and(last)).uses(),
            [format!("{rule} GET /pets 409")]
        );
    }
}

#[test]
fn a_parent_that_is_used_alone_stays_an_illustration() {
    check(children_and(Response::of(generic()))).assert_clean();
}

#[test]
fn a_schema_of_one_error_under_a_second_status_is_a_fault() {
    let spec = defaults()
        .operation("GET /owners")
        .response("400", with_default("not_found"));

    assert_eq!(check(spec).uses(), ["status-mismatch GET /owners 400"]);
}

#[test]
fn a_generic_schema_beside_those_of_single_errors_is_an_illustration() {
    for statuses in [
        &["500", "503"][..],
        &["500", "409"],
        &["500", "409", "429"],
        &["409", "default"],
    ] {
        let mut spec = defaults();
        for status in statuses {
            spec = spec.response(status, Response::of(generic()));
        }

        check(spec).assert_none_of("status-mismatch");
    }
}

#[test]
fn a_child_sample_outside_the_enum_of_its_parent_is_reported() {
    let parent = envelope_with_code("{ enum: [not_found, conflict], example: conflict }");
    let response = |slug| Response::of(all_of(&[&parent, &samples(slug, "false", "0")]));
    for (slug, rule) in [("lost", "slug-unknown"), ("no_owner", "example-mismatch")] {
        let spec = Spec::returning("409", response("conflict")).response("404", response(slug));
        let report = Project::of(catalog_with_errors("no_owner: { status: 404 }"), spec).check();

        assert_eq!(report.uses(), [format!("{rule} GET /pets 404")]);
    }
}

#[test]
fn a_child_that_narrows_the_slug_silences_the_sample_of_its_parent() {
    let narrowed = under("properties", "code: { const: not_found }");
    for schema in [
        all_of(&[&generic(), &narrowed]),
        all_of(&[&narrowed, &generic()]),
    ] {
        check(Spec::returning("404", Response::of(schema))).assert_clean();
    }
}

#[test]
fn a_discriminator_silences_the_sample_of_the_parent() {
    let mapping = "discriminator: { propertyName: code, mapping: { not_found: Missing } }";
    let spec = Spec::returning("404", Response::of("$ref: '#/components/schemas/Missing'"))
        .schema("Fault", joined(generic(), mapping))
        .schema("Missing", all_of(&["$ref: '#/components/schemas/Fault'"]));

    check(spec).assert_clean();
}
