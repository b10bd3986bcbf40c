//! `standard-header-missing`: the headers that RFC 9110 demands.

use crate::support::*;

const RULE: &str = "standard-header-missing";

const DEMANDED: [(&str, &str); 4] = [
    ("401", "WWW-Authenticate"),
    ("405", "Allow"),
    ("407", "Proxy-Authenticate"),
    ("426", "Upgrade"),
];

#[track_caller]
fn check(project: &Project) -> Report {
    project.report("check openapi.yaml --select input,header-missing,standard-header-missing")
}

#[test]
fn each_of_four_statuses_needs_its_header() {
    for (status, header) in DEMANDED {
        let project = Project::of_spec(Spec::returning(status, Response::open()));

        let report = check(&project);

        assert_eq!(report.lines(), [format!("{RULE} openapi.yaml | {status}:")]);
        assert_contains(&report.only().message, &format!("`{header}`"));
    }
}

#[test]
fn the_header_may_be_declared_in_any_case() {
    for (status, header) in DEMANDED {
        for name in [header.to_owned(), header.to_lowercase()] {
            let spec = Spec::returning(status, Response::open().header(&name));

            check(&Project::of_spec(spec)).assert_clean();
        }
    }
}

#[test]
fn the_header_of_another_status_does_not_do() {
    let spec = Spec::returning("407", Response::open().header("WWW-Authenticate"));

    assert_eq!(check(&Project::of_spec(spec)).rules(), [RULE]);
}

#[test]
fn no_other_status_and_no_class_needs_one() {
    let mut spec = Spec::of("GET /pets");
    for status in ["400", "401", "403", "429", "503", "4XX", "default"] {
        spec = spec.response(status, Response::open());
    }

    let report = check(&Project::of_spec(spec));

    assert_eq!(report.uses(), ["standard-header-missing GET /pets 401"]);
}

#[test]
fn it_is_off_until_the_settings_give_it_a_level() {
    let project = Project::of_spec(Spec::returning("401", Response::open()));
    project.check().assert_none_of(RULE);

    let settings = r"
        rules:
          standard-header-missing: error
    ";
    project.write(".errlint.yaml", settings);

    assert_eq!(project.check().only_of(RULE).severity, "error");
}

#[test]
fn a_shared_response_is_one_finding_for_the_uses_that_need_the_header() {
    let denied = "$ref: denied.yaml";
    let spec = Spec::returning("401", denied)
        .response("403", denied)
        .operation("GET /toys")
        .response("401", denied);
    let project = Project::of_spec(spec).with("denied.yaml", Response::open());

    let report = check(&project);

    assert_eq!(report.only().location.file, "denied.yaml");
    assert_eq!(
        report.uses(),
        [
            "standard-header-missing GET /pets 401",
            "standard-header-missing GET /toys 401",
        ]
    );
}

#[test]
fn a_header_that_the_catalog_asks_for_too_is_missed_once() {
    let catalog = catalog_with_errors("no_key: { status: 401, headers: [WWW-Authenticate] }");
    let project = Project::of(catalog, Spec::returning("401", Response::naming("no_key")));

    assert_eq!(check(&project).rules(), ["header-missing"]);
}

#[test]
fn a_recording_is_checked_if_it_has_the_headers() {
    let log = r#"
        { "status": 401, "headers": { "www-authenticate": "Bearer" } }
        { "status": 401 }
        { "status": 405, "headers": { "age": "0" } }
    "#;
    let project = Project::new()
        .with("errors.yaml", CATALOG)
        .with("log.jsonl", log);

    let report = project.report("verify log.jsonl --select standard-header-missing");

    assert_eq!(report.places(), ["standard-header-missing log.jsonl:3"]);
}
