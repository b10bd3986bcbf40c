//! `.errlint.yaml` and suppressions.

use crate::support::legacy::*;

const TWO_USERS: &str = "openapi: 3.1.0
paths:
  /a:
    get:
      responses: { 404: { $ref: '#/components/responses/Bare' } }
    put:
      responses: { 404: { $ref: '#/components/responses/Bare' } }
components:
  responses:
    Bare:
      description: x
";

#[test]
fn apis_pair_specs_with_catalogs_from_any_folder() {
    let settings = "apis:\n  - { specs: [specs/*.yaml], catalog: contracts/main.yaml }\nexclude: [specs/old.yaml]\nrules: { slugs: off, error-no-body: warning }\n";
    let project = Project::new(&[
        (".errlint.yaml", settings),
        ("contracts/main.yaml", CATALOG),
        ("specs/a.yaml", TWO_USERS),
        ("specs/old.yaml", TWO_USERS),
        ("else.yaml", TWO_USERS),
    ]);
    let report = run_in(&project.path.join("contracts"), "check --format json")
        .exits(0)
        .report();
    assert_eq!(
        (report.places(), report.count("warnings")),
        (vec!["error-no-body ../specs/a.yaml:10".to_owned()], 1)
    );
    assert_valid(&schema("config"), &yaml(settings));
}

#[test]
fn mistakes_are_shown_at_their_lines() {
    let project = Project::of_spec(TWO_USERS);
    project.write(
        ".errlint.yaml",
        "exlude: [a]\nrules:\n  slug-unusd: off\n  slug-case: loud\nignore:\n  - { rule: slug-case }\n",
    );
    project
        .run("check")
        .exits(2)
        .says("Did you mean `exclude`?")
        .says("Did you mean `slug-unused`?")
        .says("lacks `reason`");
    assert_eq!(
        project.check().places(),
        [1, 3, 4, 6].map(|line| format!("invalid-document .errlint.yaml:{line}"))
    );
}

#[test]
fn an_ignore_on_an_operation_covers_only_its_own_use() {
    let project = Project::of_spec(&TWO_USERS.replace(
        "    get:\n",
        "    get:\n      x-errlint-ignore: { error-no-body: A proxy answers. }\n",
    ));
    let report = project.check();
    assert!(
        report.uses().iter().eq(["error-no-body PUT /a 404"]) && report.count("suppressed") == 1
    );
    let sarif = project.run("check openapi.yaml --format sarif").report().0;
    assert_eq!(
        sarif["runs"][0]["results"][1]["suppressions"],
        serde_json::json!([{ "kind": "inSource", "justification": "A proxy answers." }])
    );
}

#[test]
fn an_ignore_covers_what_lies_under_it() {
    Project::of_spec(&format!(
        "{TWO_USERS}  x-errlint-ignore: {{ envelope: Legacy. }}\n"
    ))
    .run("check openapi.yaml --fail-on info")
    .exits(0)
    .says("(1 suppressed)");
    let catalog =
        format!("{CATALOG}  open: {{ x-errlint-ignore: {{ error-incomplete: Not decided. }} }}\n");
    Project::new(&[("errors.yaml", &catalog)])
        .report("check errors.yaml")
        .is_clean();
}

#[test]
fn settings_ignore_by_operation_and_report_idle_entries() {
    let project = Project::of_spec(TWO_USERS);
    project.write(".errlint.yaml", "rules: { slug-unused: off }\nignore:\n  - { rule: error-no-body, match: [GET /a], reason: Proxy. }\n  - { rule: slug-case, reason: Old. }\n  - { rule: slug-removed, reason: Not judged without --against. }\n");
    assert!(
        project
            .check()
            .uses()
            .iter()
            .eq(["error-no-body PUT /a 404"])
    );
    assert_eq!(project.check().rules(), ["error-no-body"]);
    assert_eq!(
        project.report("check").places(),
        [
            "unused-ignore .errlint.yaml:4",
            "error-no-body openapi.yaml:10"
        ]
    );
    assert_eq!(
        project.report("check --ignore slug-case").rules(),
        ["error-no-body"]
    );
}

#[test]
fn a_mistyped_or_reasonless_ignore_suppresses_nothing() {
    for (ignore, why) in [
        ("{ error-no-bod: Legacy. }", "Did you mean `error-no-body`?"),
        ("{ error-no-body: }", "has no reason"),
        ("[error-no-body]", "is a list"),
    ] {
        Project::of_spec(&format!("{TWO_USERS}x-errlint-ignore: {ignore}\n"))
            .run("check openapi.yaml")
            .exits(1)
            .says(why);
    }
}
