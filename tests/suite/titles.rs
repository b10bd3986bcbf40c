//! `title-mismatch`: a title in the spec must be the catalog's.

use crate::support::*;

const RULE: &str = "title-mismatch";

const TITLED_CATALOG: &str = r"
    errlint: 1
    envelope:
      slug: code
      title: title
      fields:
        code: string
        message: string
    statuses:
      4XX: { retryable: false }
    errors:
      no_pet: { status: 404, title: No such pet }
      no_toy: { status: 404, title: No such toy }
      conflict: { status: 409, title: Conflict }
      gone: { status: 410 }
";

/// The schema of one error, with this schema for `title`.
fn titled(slug: &str, title: &str) -> String {
    let properties = under("properties", under("title", title));
    all_of(&[&envelope_naming(slug), &properties])
}

/// Each way in which a response can state the title of `no_pet`.
fn responses_titled(title: &str) -> Vec<Response> {
    let body = format!(
        r"
        code: no_pet
        message: Sorry
        title: {title}
        "
    );
    vec![
        Response::of(titled("no_pet", &format!("const: {title}"))),
        Response::of(titled("no_pet", &format!("enum: [{title}]"))),
        Response::of(titled("no_pet", &format!("example: {title}"))),
        Response::open().example(body),
    ]
}

fn project_with(status: &str, response: &Response) -> Project {
    Project::of(TITLED_CATALOG, Spec::returning(status, response))
}

#[test]
fn another_title_is_a_warning_that_cites_the_catalog() {
    for response in responses_titled("Missing") {
        let project = project_with("404", &response);

        let report = project.check();

        assert_eq!(report.rules(), [RULE], "{response}");
        let finding = report.only();
        assert_eq!(finding.severity, "warning");
        assert_eq!(finding.slug(), "no_pet");
        assert_contains(&finding.location.text, "Missing");
        assert_contains(&finding.related[0].location.text, "No such pet");
    }
}

#[test]
fn the_same_title_passes() {
    for response in responses_titled("No such pet") {
        project_with("404", &response).check().assert_clean();
    }
}

#[test]
fn a_title_that_is_only_close_is_another_title() {
    for title in ["No Such Pet", "No such pet.", "No such", "No such toy"] {
        let response = Response::of(titled("no_pet", &format!("const: {title}")));

        assert_eq!(
            project_with("404", &response).check().rules(),
            [RULE],
            "{title}"
        );
    }
}

#[test]
fn an_enum_must_have_the_title_of_each_error() {
    let both = "enum: [No such pet, No such toy]";
    let one = "enum: [No such pet, Missing]";
    let check =
        |titles| project_with("404", &Response::of(titled("no_pet, no_toy", titles))).check();

    check(both).assert_clean();
    assert_eq!(check(one).slugs_of(RULE), ["no_toy"]);
}

#[test]
fn each_alternative_is_checked_against_its_own_error() {
    let schema = one_of(&[
        &titled("no_pet", "const: No such pet"),
        &titled("no_toy", "const: No such pet # planted: title-mismatch"),
    ]);
    let project = project_with("404", &Response::of(schema));

    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn an_error_without_a_title_in_the_catalog_may_have_any() {
    let response = Response::of(titled("gone", "const: Gone for good"));

    project_with("410", &response).check().assert_clean();
}

#[test]
fn no_field_is_a_title_unless_the_envelope_says_so() {
    let project = project_with("404", &Response::of(titled("no_pet", "const: Missing")));
    assert_eq!(project.check().rules(), [RULE]);

    project.replace("errors.yaml", "  title: title\n", "");

    project.check().assert_clean();
}

#[test]
fn the_title_of_a_schema_is_not_the_title_of_its_error() {
    let schema = joined("title: PetError", titled("no_pet", "title: A short text"));

    project_with("404", &Response::of(schema))
        .check()
        .assert_clean();
}

#[test]
fn an_example_in_a_schema_that_several_statuses_share_says_nothing() {
    let alone = Spec::returning("404", Response::of(titled("no_pet", "example: Oops")));
    let shared = alone
        .clone()
        .response("409", Response::of(titled("conflict", "example: Oops")));

    assert_eq!(Project::of(TITLED_CATALOG, alone).check().rules(), [RULE]);
    Project::of(TITLED_CATALOG, shared).check().assert_clean();
}

#[test]
fn a_preset_knows_its_title_field() {
    let catalog = r"
        errlint: 1
        envelope: rfc9457
        errors:
          no_pet: { status: 404, retryable: false, title: No such pet }
    ";
    let body = r"
        type: no_pet
        title: Missing # planted: title-mismatch
    ";
    let response = Response::of("type: object")
        .media_type("application/problem+json")
        .example(body);
    let project = Project::of(catalog, Spec::returning("404", response));

    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn a_server_may_translate_its_titles() {
    let response = r#"
        HTTP/2 404
        content-type: application/json

        { "code": "no_pet", "message": "Désolé", "title": "Animal introuvable" }
    "#;
    let project = Project::new()
        .with("errors.yaml", TITLED_CATALOG)
        .with("response.txt", response);

    let report = project.report("verify response.txt");

    report.assert_clean();
    assert_eq!(report.summary.with_slugs, 1);
}
