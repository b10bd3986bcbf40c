//! One renamed slug is one finding, and a dropped slug is still one.

use crate::support::*;

fn catalog() -> String {
    joined(
        catalog_with_errors("no_key: { status: 401 }"),
        "operations: [{ match: ['/**'], require: [conflict] }]",
    )
}

fn check(for_401: Response, for_404: Response, for_409: Response) -> Report {
    let spec = Spec::returning("401", for_401)
        .response("404", for_404)
        .response("409", for_409);
    Project::of(catalog(), spec).report("check")
}

fn check_shared(slugs: &str) -> Report {
    let shared = Response::of("$ref: '#/components/schemas/Fault'");
    let spec = Spec::returning("401", &shared)
        .response("404", &shared)
        .response("409", &shared)
        .schema("Fault", envelope_naming(slugs));
    Project::of(catalog(), spec).report("check")
}

#[test]
fn a_rename_in_a_shared_enum_is_one_finding_that_names_the_old_slug() {
    let report = check_shared("no_key, not_found, zebra");

    assert_eq!(report.only().rule, "slug-unknown");
    assert_contains(&report.only().help, "`conflict`");
}

#[test]
fn a_new_name_that_resembles_another_slug_is_still_one_finding() {
    assert_eq!(
        check_shared("no_key, not_found, no_keys").rules(),
        ["slug-unknown"]
    );
}

#[test]
fn a_rename_in_a_constant_or_an_example_is_one_finding() {
    for response in [
        Response::naming("zebra"),
        Response::open().example("{ code: zebra, message: a }"),
    ] {
        let report = check(
            Response::naming("no_key"),
            Response::naming("not_found"),
            response,
        );

        assert_eq!(report.only().rule, "slug-unknown");
        assert_contains(&report.only().help, "`conflict`");
    }
}

#[test]
fn a_rename_in_one_copy_of_a_shared_enum_is_one_finding() {
    let all = Response::naming("no_key, not_found, conflict");

    let report = check(
        all.clone(),
        all,
        Response::naming("no_key, not_found, zebra"),
    );

    assert_eq!(report.rules(), ["slug-unknown"]);
}

#[test]
fn a_dropped_slug_is_reported_beside_a_renamed_one() {
    assert_eq!(
        check_shared("no_key, not_found").slugs_of("slug-unused"),
        ["conflict"]
    );

    let report = check_shared("not_found, in_a_conflict_now");
    assert_eq!(report.slugs_of("slug-unused"), ["no_key"]);
    assert_eq!(report.of("status-mismatch").len(), 1);
}

#[test]
fn an_unknown_slug_does_not_stand_for_an_error_of_another_status() {
    let spec = Spec::returning("401", Response::naming("no_key"))
        .response("404", Response::naming("not_found, zebra"));

    let report = Project::of(catalog(), spec).report("check");

    assert_eq!(report.slugs_of("slug-unused"), ["conflict"]);
    assert_eq!(report.slugs_of("required-error-missing"), ["conflict"]);
}
