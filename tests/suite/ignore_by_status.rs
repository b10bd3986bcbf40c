//! `status` in an entry of the settings' `ignore`.

use crate::support::*;

fn ignoring(rule: &str, status: &str) -> String {
    format!("ignore: [{{ rule: {rule}, status: {status}, reason: Accepted. }}]")
}

#[test]
fn it_covers_the_uses_under_those_statuses() {
    let keys = ["401", "404", "4XX", "503", "default"];
    let mut spec = Spec::of("GET /pets").schema("Stock", "type: string");
    for key in keys {
        spec = spec.response(key, Response::of("$ref: '#/components/schemas/Stock'"));
    }
    for (status, left) in [
        ("401", "404 4XX 503 default"),
        ("[401, 5XX]", "404 4XX default"),
        ("400-404", "4XX 503 default"),
        ("4xx", "503 default"),
        ("default", "401 404 4XX 503"),
    ] {
        let settings = ignoring("envelope-mismatch", status);
        assert_valid(&published_schema("config"), &yaml(&settings));
        let report = Project::of_spec(&spec)
            .with(".errlint.yaml", settings)
            .check();

        let uses = report.findings.iter().flat_map(|finding| &finding.uses);
        let mut statuses: Vec<&str> = uses.filter_map(|used| used.status.as_deref()).collect();
        statuses.sort_unstable();
        assert_eq!(statuses.join(" "), left, "{status}");
    }
}

#[test]
fn it_covers_an_error_of_the_catalog_and_a_status_that_an_operation_lacks() {
    let catalog = catalog_with("operations: [{ match: [/pets], require: [401] }]");
    let project = Project::of(catalog, Spec::returning("404", Response::open()));
    let rules = "[slug-unused, required-error-missing]";

    project.write(".errlint.yaml", ignoring(rules, "401"));
    assert_eq!(project.report("check").rules(), ["slug-unused"]);
    project.write(".errlint.yaml", ignoring(rules, "409"));
    assert_eq!(project.report("check").rules(), ["required-error-missing"]);
}

#[test]
fn it_covers_recorded_responses() {
    let log = "{\"status\": 502, \"body\": \"\"}\n{\"status\": 404, \"body\": \"\"}\n";
    let project = Project::new()
        .with("errors.yaml", CATALOG)
        .with(".errlint.yaml", ignoring("envelope", "5XX"))
        .with("log.jsonl", log);

    let report = project.report("verify log.jsonl");

    assert_contains(&report.only().message, "404");
}

#[test]
fn it_covers_changes_to_the_errors_of_those_statuses() {
    let old_catalog = catalog_with_errors("gone: { status: 410 }\nbusy: { status: 503 }");
    let new_catalog = CATALOG.edited("statuses:", "statuses:\n  502: { other_envelope: any }");
    let new_spec = || Spec::returning("404", Response::naming("not_found"));
    let old_spec = new_spec()
        .response("410", Response::naming("gone"))
        .response("503", Response::naming("busy"));
    for (old, new) in [
        (old_catalog, new_catalog),
        (old_spec.to_string(), new_spec().to_string()),
    ] {
        let project = Project::new()
            .with(".errlint.yaml", ignoring("stability", "5XX"))
            .with("old.yaml", old)
            .with("new.yaml", new);

        assert_eq!(
            project.report("diff old.yaml new.yaml").only().slug(),
            "gone"
        );
    }
}

#[test]
fn it_must_be_an_error_status() {
    for status in ["200", "4X", "500-400"] {
        let project = Project::of_spec(Spec::returning("404", Response::open()))
            .with(".errlint.yaml", ignoring("envelope", status));

        let ran = project.run("check").exits(2);

        assert_contains(
            &format!("{}{}", ran.stdout, ran.stderr),
            "is not an error status",
        );
    }
}
