//! `rules` in an entry of the settings' `apis`.

use crate::support::*;

/// Two APIs with the same two faults: an unknown slug, and an unused one.
fn project(settings: &str) -> Project {
    let spec = Spec::returning("404", Response::naming("not_found, mystery"));
    Project::new()
        .with("new/errors.yaml", CATALOG)
        .with("new/openapi.yaml", &spec)
        .with("old/errors.yaml", CATALOG)
        .with("old/openapi.yaml", &spec)
        .with(".errlint.yaml", settings)
}

fn with_old_rules(rules: &str) -> Project {
    project(&format!(
        "apis: [{{ specs: new }}, {{ specs: old, catalog: old/errors.yaml, rules: {rules} }}]"
    ))
}

fn levels(report: &Report) -> Vec<String> {
    let findings = report.findings.iter();
    findings
        .map(|finding| {
            format!(
                "{} {} {}",
                finding.location.file, finding.rule, finding.severity
            )
        })
        .collect()
}

#[test]
fn they_are_for_the_specs_of_that_api_and_for_its_catalog() {
    let project = with_old_rules("{ slug-unknown: info, slug-unused: off }");

    for command in ["check", "check ."] {
        let expected = [
            "new/errors.yaml slug-unused warning",
            "new/openapi.yaml slug-unknown error",
            "old/openapi.yaml slug-unknown info",
        ];
        assert_eq!(levels(&project.report(command)), expected);
    }
    project.run("check old/openapi.yaml").exits(0);
}

#[test]
fn a_group_of_the_api_beats_a_rule_of_the_top_level_and_flags_beat_both() {
    let project = project(
        "
        rules: { slug-unknown: error, slug-unused: off }
        apis: [{ specs: old, rules: { slugs: info } }]
        ",
    );

    let expected = [
        "old/errors.yaml slug-unused info",
        "old/openapi.yaml slug-unknown info",
    ];
    assert_eq!(levels(&project.report("check")), expected);
    project.report("check --ignore slugs").assert_clean();
}

#[test]
fn a_shared_catalog_has_the_strictest_level() {
    let project = project(
        "
        apis:
          - { specs: new, catalog: new/errors.yaml, rules: { slug-unused: info } }
          - { specs: old, catalog: new/errors.yaml, rules: { slug-unused: off } }
        ",
    );

    assert_eq!(
        project.report("check").only_of("slug-unused").severity,
        "info"
    );
}

#[test]
fn they_are_for_a_catalog_that_is_checked_alone() {
    let project = with_old_rules("{ error-incomplete: off }");
    for catalog in ["old/errors.yaml", "new/errors.yaml"] {
        project.write(catalog, catalog_with_errors("vague: {}"));
    }

    let report = project.report("check old/errors.yaml new/errors.yaml");

    assert_eq!(report.only().location.file, "new/errors.yaml");
}

#[test]
fn they_are_for_changes() {
    let project = with_old_rules("{ stability: warning }").committed();
    for catalog in ["old/errors.yaml", "new/errors.yaml"] {
        project.write(catalog, catalog_without_conflict());
    }

    let report = project.report("check --against HEAD --select stability");

    let expected = [
        "new/errors.yaml slug-removed error",
        "old/errors.yaml slug-removed warning",
    ];
    assert_eq!(levels(&report), expected);
}

#[test]
fn a_conflict_between_services_has_the_milder_level_whichever_comes_first() {
    for relaxed in ["new", "old"] {
        let settings =
            format!("apis: [{{ specs: {relaxed}, rules: {{ slug-conflict: warning }} }}]");
        let project = project(&settings).with("base.yaml", CATALOG);
        for (api, status) in [("new", 410), ("old", 423)] {
            let text = format!(
                "errlint: 1\nextends: ../base.yaml\nerrors: {{ late: {{ status: {status} }} }}"
            );
            project.write(&format!("{api}/errors.yaml"), text);
        }

        let report = project.report("check . --select slug-conflict");
        assert_eq!(
            levels(&report),
            [format!("{relaxed}/errors.yaml slug-conflict warning")]
        );

        project.replace(".errlint.yaml", "warning", "off");
        project.report("check .").assert_none_of("slug-conflict");
    }
}

#[test]
fn a_rule_that_is_off_makes_no_suppression_unused_and_no_baseline_entry_stale() {
    let project = with_old_rules("{}");
    project.run("check --update-baseline").exits(0);
    let ignore = "x-errlint-ignore: { slug-case: It is old. }";
    project.write("old/errors.yaml", catalog_with(ignore));
    assert_eq!(project.report("check").rules(), ["unused-ignore"]);

    project.replace(".errlint.yaml", "{}", "{ slugs: off }");

    let report = project.report("check");
    report.assert_clean();
    assert_eq!(report.summary.stale_baseline, 0);
}
