//! `diff` and `check --against`.

use crate::support::legacy::*;

fn diff(old: &str, new: &str) -> Report {
    Project::new(&[("old.yaml", old), ("new.yaml", new)]).report("diff old.yaml new.yaml")
}

fn without_conflict() -> String {
    CATALOG.replace("  conflict: { status: 409 }\n", "")
}

#[test]
fn only_a_major_version_allows_a_break() {
    for (old, new, severity, why) in [
        ("1.4.0", "2.0.0", "info", "allows it"),
        ("v1", "v2", "info", "allows it"),
        ("0.9", "0.10", "info", "allows it"),
        ("1.0", "2.0.0-rc.1", "info", "allows it"),
        ("1.4.0", "1.5.0", "error", "not a major release"),
        ("0.9.0", "0.9.1", "error", "not a major release"),
        ("2.0.0", "1.0.0", "error", "not a major release"),
        (
            "2024-01-01",
            "2025-01-01",
            "error",
            "not a semantic version",
        ),
        ("1.0.0", "wip", "error", "`wip` is not a semantic version"),
    ] {
        let report = diff(
            &format!("{CATALOG}version: {old}\n"),
            &format!("{}version: {new}\n", without_conflict()),
        );
        let finding = report.of("slug-removed")[0];
        assert!(
            finding["severity"] == severity && text(&finding["message"]).contains(why),
            "{finding:#}"
        );
    }
}

#[test]
fn a_rename_is_named_and_points_at_both_sides() {
    let report = diff(CATALOG, &CATALOG.replace("not_found", "resource_not_found"));
    let removed = report.of("slug-removed")[0];
    assert!(
        text(&removed["message"]).contains("renamed to `resource_not_found`")
            && text(&removed["help"]).contains("`deprecated`")
    );
    assert_eq!(
        (
            text(&removed["location"]["file"]),
            text(&removed["related"][0]["location"]["file"])
        ),
        ("new.yaml", "old.yaml")
    );
}

#[test]
fn retiring_is_a_removal_and_bringing_back_a_reuse() {
    let retired = without_conflict() + "retired: [conflict]\n";
    assert_eq!(
        diff(CATALOG, &retired).places(),
        ["slug-removed new.yaml:10"]
    );
    assert_eq!(
        diff(&retired, CATALOG).places(),
        ["slug-reused new.yaml:10"]
    );
}

#[test]
fn one_edit_to_a_policy_is_one_finding_that_names_the_errors() {
    let many: String = (0..10)
        .map(|number| format!("  e{number}: {{ status: 50{number} }}\n"))
        .collect();
    let report = diff(
        &format!("{CATALOG}{many}"),
        &format!("{CATALOG}{many}").replace("retryable: true", "retryable: false"),
    );
    assert_eq!(report.places(), ["retryable-changed new.yaml:7"]);
    assert!(
        (0..10)
            .all(|number| text(&report.findings()[0]["message"]).contains(&format!("`e{number}`")))
    );
}

#[test]
fn spelling_a_preset_out_changes_nothing() {
    let spelled = "errlint: 1\nenvelope: { slug: error, fields: { error_uri: 'string?', error: string, error_description: 'string?' } }\n";
    diff("errlint: 1\nenvelope: oauth2\n", spelled).is_clean();
    diff(spelled, "errlint: 1\nenvelope: oauth2\n").is_clean();
}

#[test]
fn specs_are_compared_through_the_envelope_that_prevails() {
    let with = |key: &str, schema: &str| spec("3.1.0", &[(key, &response(schema))], "");
    assert_eq!(
        diff(&with("404", &naming("gone")), &with("410", &naming("gone"))).rules(),
        ["status-changed"]
    );
    assert_eq!(
        diff(
            &with("404", ENVELOPE),
            &with("404", &ENVELOPE.replace("message", "text"))
        )
        .rules(),
        ["envelope-changed"]
    );
    assert_eq!(
        diff(
            &with("404", ENVELOPE),
            &with("404", &ENVELOPE.replace("code, message", "code"))
        )
        .rules(),
        ["envelope-changed"]
    );
    assert_eq!(
        diff(CATALOG, &with("404", &naming("not_found"))).rules(),
        ["slug-removed"]
    );
}

fn committed() -> Project {
    let project = Project::new(&[
        ("my api/errors.yaml", CATALOG),
        (
            "my api/openapi.yaml",
            &spec("3.1.0", &[("4XX", &response(ENVELOPE))], ""),
        ),
    ]);
    project.commit();
    project
}

#[test]
fn against_works_from_a_subfolder_and_takes_the_version_from_the_spec() {
    let project = committed();
    project.run("check --against HEAD --fail-on info").exits(0);
    project.write("my api/errors.yaml", without_conflict());
    run_in(&project.path.join("my api"), "check --against main")
        .exits(1)
        .says("the version is still 1.0.0")
        .says("main:errors.yaml");
    project
        .run("diff HEAD:my\u{a0}api/errors.yaml my\u{a0}api/errors.yaml")
        .exits(1);
    project.replace("my api/openapi.yaml", "1.0.0", "2.0.0");
    project
        .run("check --against HEAD")
        .exits(0)
        .says("1.0.0 to 2.0.0 allows it");
}

#[test]
fn against_works_in_a_linked_work_tree_and_with_a_file() {
    let project = committed();
    project.git("worktree add -q linked");
    project.write("linked/my api/errors.yaml", without_conflict());
    for against in ["main", "../my\u{a0}api/errors.yaml"] {
        assert_eq!(
            report_in(
                &project.path.join("linked"),
                &format!("check --against {against}")
            )
            .rules(),
            ["slug-removed"]
        );
    }
}

#[test]
fn a_moved_catalog_is_followed() {
    let project = committed();
    std::fs::rename(project.path.join("my api"), project.path.join("moved")).unwrap();
    std::fs::rename(
        project.path.join("moved/errors.yaml"),
        project.path.join("moved/errors.yml"),
    )
    .unwrap();
    project.report("check --against HEAD").is_clean();
    project.write("moved/errors.yml", without_conflict());
    assert_eq!(
        project.report("check --against HEAD").findings()[0]["slug"],
        "conflict"
    );
}

#[test]
fn a_new_catalog_is_no_error_and_a_deleted_one_is() {
    let project = committed();
    project.write("other/errors.yaml", "errlint: 1\nenvelope: {}\n");
    project.write("other/openapi.yaml", project.read("my api/openapi.yaml"));
    project
        .run("check --against HEAD")
        .exits(0)
        .says("other/errors.yaml is new");
    std::fs::remove_file(project.path.join("my api/errors.yaml")).unwrap();
    project
        .run("check --against HEAD")
        .exits(1)
        .says("my api/errors.yaml was deleted");
    project.run("check other --against HEAD").exits(0);
}

#[test]
fn a_spec_in_many_files_is_read_whole_from_its_revision() {
    let project = Project::copy_of(&fixture("nested-by-status/clean"));
    std::fs::remove_file(project.path.join("errors.yaml")).unwrap();
    project.commit();
    project.replace("responses/conflict.yaml", "  - stale_resource\n", "");
    for command in [
        "check --against HEAD",
        "diff HEAD:openapi.yaml openapi.yaml",
    ] {
        assert_eq!(
            project.report(command).findings()[0]["related"][0]["location"]["file"],
            "HEAD:responses/conflict.yaml"
        );
    }
    assert_eq!(
        project.git("status --short").stdout,
        " M responses/conflict.yaml\n"
    );
}

#[test]
fn a_deliberate_break_can_be_accepted() {
    let project = committed();
    project.write("my api/errors.yaml", without_conflict());
    project.write(
        ".errlint.yaml",
        "ignore: [{ rule: slug-removed, slug: conflict, reason: It was never sent. }]",
    );
    project
        .run("check --against HEAD --fail-on info")
        .exits(0)
        .says("1 suppressed");
}

#[test]
fn what_git_cannot_give_exits_2_with_the_remedy() {
    let project = committed();
    project.git("commit -q --allow-empty -m second");
    project
        .run("check --against nope")
        .exits(2)
        .says("git knows no revision `nope`");
    project
        .run("check --against=--output=pwned")
        .exits(2)
        .says("None starts with `-`");
    project
        .run("diff -- --output=pwned:errors.yaml x")
        .exits(2)
        .says("None starts with `-`");
    Ran::of(
        errlint(&project.path, "check --against HEAD").env("PATH", ""),
        b"",
    )
    .exits(2)
    .says("Install git");
    project.git("clone -q --depth 1 --no-local . shallow");
    run_in(&project.path.join("shallow"), "check --against HEAD~1")
        .exits(2)
        .says("git fetch --unshallow");
    Project::of_spec("openapi: 3.1.0")
        .run("check --against HEAD")
        .exits(2)
        .says("not a git repository");
}

#[test]
fn a_spec_that_leaves_its_envelope_is_found_with_or_without_a_catalog() {
    let old = spec("3.1.0", &[("404", &response(ENVELOPE))], "");
    for new in [
        old.replace("application/json", "application/problem+json"),
        old.replace("message", "text"),
    ] {
        let project = Project::new(&[
            ("old.yaml", &old),
            ("new.yaml", &new),
            ("errors.yaml", CATALOG),
        ]);
        for flag in ["", "--catalog errors.yaml"] {
            assert_eq!(
                project
                    .report(&format!("diff old.yaml new.yaml {flag}"))
                    .rules(),
                ["envelope-changed"]
            );
        }
    }
}

#[test]
fn the_envelope_of_some_operations_is_a_promise_too() {
    let old = format!("{CATALOG}operations: [{{ match: [/oauth/**], envelope: oauth2 }}]");
    ["google", "none"].iter().for_each(|other| {
        assert_eq!(
            diff(&old, &old.replace("oauth2", other)).rules(),
            ["envelope-changed"]
        )
    });
}
