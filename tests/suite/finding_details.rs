//! The details of a finding: where it points, what it cites, whom it affects, its help, and the
//! near misses that give none.

use crate::support::*;

const TITLED_CATALOG: &str = r"
    errlint: 1
    envelope:
      slug: code
      title: message
      fields:
        code: string
        message: string
    statuses:
      4XX: { retryable: false }
    errors:
      not_found: { status: 404, title: Not found }
";

/// Checks a `not_found` whose title has this schema.
fn check_title(schema: &str) -> Report {
    let title = under("properties", under("message", schema));
    let response = Response::of(all_of(&[&envelope_naming("not_found"), &title]));
    Project::of(TITLED_CATALOG, Spec::returning("404", response)).check()
}

fn check_404(response: Response) -> Report {
    Project::of_spec(Spec::returning("404", response)).check()
}

#[test]
fn several_wrong_values_are_reported_at_their_list_and_one_at_itself() {
    let several = check_title("enum:\n  - Missing\n  - Lost");
    let one = check_title("enum:\n  - Missing");

    let pointer = &several.only_of("title-mismatch").location.pointer;
    assert!(pointer.ends_with("/message/enum"), "{pointer}");
    let pointer = &one.only_of("title-mismatch").location.pointer;
    assert!(pointer.ends_with("/message/enum/0"), "{pointer}");
}

#[test]
fn a_value_is_only_wrong_where_the_schema_allows_no_other() {
    let closed = check_title("anyOf: [{ const: Missing }, { const: Lost }]");
    let open = check_title("anyOf: [{ const: Missing }, { type: string }]");

    assert_eq!(closed.rules(), ["title-mismatch"]);
    open.assert_clean();
}

#[test]
fn the_one_wrong_value_of_an_example_is_reported_at_that_value() {
    let report = check_404(Response::open().example("code: not_found\nmessage: 7"));

    let pointer = &report.only_of("example-mismatch").location.pointer;
    assert!(pointer.ends_with("/example/message"), "{pointer}");
}

#[test]
fn a_schema_with_one_wrong_field_cites_that_field_in_the_catalog() {
    let schema = ENVELOPE.edited("message: { type: string }", "message: { type: integer }");

    let report = check_404(Response::of(schema));

    let cited = &report.only_of("envelope-mismatch").related[0].location;
    assert_eq!(cited.file, "errors.yaml");
    assert_eq!(cited.text, "message: string");
}

#[test]
fn the_help_for_another_schema_names_the_one_that_most_responses_use() {
    let usual = Response::of("$ref: '#/components/schemas/Problem'");
    let spec = Spec::returning("404", &usual)
        .response("409", &usual)
        .operation("GET /toys")
        .response("404", Response::of("type: string"))
        .schema("Problem", ENVELOPE);

    let report = Project::of_spec(spec).check();

    assert_contains(
        &report.only_of("envelope-mismatch").help,
        "as `Problem` does for most others",
    );
}

#[test]
fn the_help_for_a_bare_example_says_where_the_body_goes() {
    let examples = "examples:\n  lost: { code: not_found, message: Sorry }";

    let report = check_404(Response::open().beside_schema(examples));

    assert_contains(
        &report.only_of("malformed-part").help,
        "Put the body under `value`.",
    );
}

#[test]
fn the_help_for_a_header_that_a_spec_lacks_is_to_declare_it() {
    let catalog = CATALOG.edited("status: 404", "status: 404, headers: [X-Trace]");
    let spec = Spec::returning("404", Response::naming("not_found"));

    let report = Project::of(catalog, spec).check();

    assert_contains(&report.only_of("header-missing").help, "Declare it,");
}

#[test]
fn slugs_listed_alike_under_two_statuses_are_paired_with_neither() {
    let response = Response::open().with("x-error-slugs: [not_found, conflict]");
    let shared = Spec::returning("404", &response).response("409", &response);

    Project::of_spec(shared).check().assert_clean();
    assert_eq!(
        check_404(response).slugs_of("status-mismatch"),
        ["conflict"]
    );
}

#[test]
fn a_changed_status_names_the_response_that_the_slug_moved_to() {
    let spec = |status| Spec::returning(status, Response::naming("gone"));

    let report = diff(spec("404"), spec("410"));

    assert_eq!(report.uses(), ["status-changed GET /pets 410"]);
}

#[test]
fn a_field_that_an_error_promised_itself_is_missed_at_that_error() {
    let old = CATALOG.edited("status: 404", "status: 404, fields: { id: string }");

    let report = diff(old, CATALOG);

    let finding = report.only_of("promise-removed");
    assert_eq!(finding.location.pointer, "/errors/not_found");
}

#[test]
fn a_promise_of_a_status_is_lost_only_by_the_errors_that_had_it() {
    let with_header = |status: &str| {
        let entry = format!("statuses:\n  {status}: {{ headers: [X-Trace] }}\n");
        CATALOG.edited("statuses:\n", &entry)
    };

    let of_an_error = diff(with_header("404"), CATALOG);
    let of_no_error = diff(with_header("410"), CATALOG);

    assert_eq!(of_an_error.slugs_of("promise-removed"), ["not_found"]);
    of_no_error.assert_none_of("promise-removed");
}

#[test]
fn a_container_is_gone_unless_a_field_within_it_promises_as_much() {
    let with_field = |field: &str| {
        let fields = format!("    message: string\n    {field}\n");
        CATALOG.edited("    message: string\n", &fields)
    };
    let new = with_field("detail.hint: string?");

    let was_required = diff(with_field("detail: object"), &new);
    let was_optional = diff(with_field("detail: object?"), &new);

    assert_contains(&was_required.only().message, "`detail` is gone");
    was_optional.assert_clean();
}

#[test]
fn a_spec_that_strays_from_a_catalog_has_not_changed_its_envelope() {
    let spec = Spec::returning("404", Response::of(lax_envelope()));

    diff(CATALOG, spec).assert_none_of("envelope-changed");
}
