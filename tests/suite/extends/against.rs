//! Changes to a base, under `--against` and `diff`.

use super::{BILLING, COMPANY, ORDERS, SHIPPING, heir, monorepo, project_with};
use crate::support::*;

const STABILITY: &str = "check --against HEAD --select stability";

/// The base has had an error that no spec names.
fn monorepo_without_old_error() -> Project {
    let project = monorepo();
    let base = project.read(COMPANY);
    let old_error = "errors:\n  teapot: { status: 418, deprecated: true }";
    project.replace(COMPANY, "errors:", old_error);
    project.commit();
    project.write(COMPANY, base);
    project
}

#[test]
fn a_slug_that_is_removed_from_the_base_is_one_finding_there() {
    let project = monorepo_without_old_error();

    for paths in ["", "services", "services/orders/openapi.yaml", COMPANY] {
        let report = project.report(&format!("check {paths} --against HEAD"));

        assert_eq!(
            report.lines(),
            [format!("slug-removed {COMPANY} | errors:")]
        );
        assert_eq!(report.only().severity, "error");
        assert!(
            report.summary.compared.contains(&COMPANY.to_owned()),
            "{report}"
        );
    }
}

#[test]
fn a_change_to_the_base_is_allowed_only_if_every_service_has_a_new_major_version() {
    let project = monorepo_without_old_error();
    for service in [ORDERS, BILLING] {
        project.replace(service, "errlint: 1", "errlint: 1\nversion: 2.0.0");
    }

    let report = project.report(STABILITY);
    assert_eq!(report.only().severity, "error");
    assert_contains(
        &report.only().help,
        &format!("version of `{SHIPPING}` that"),
    );

    project.replace(SHIPPING, "errlint: 1", "errlint: 1\nversion: 2.0.0");
    assert_eq!(project.report(STABILITY).only().severity, "info");
}

#[test]
fn every_kind_of_change_to_the_base_is_reported_once_and_there() {
    for (old, new, rule) in [
        ("status: 404", "status: 410", "status-changed"),
        (
            "5XX: { retryable: true",
            "5XX: { retryable: false",
            "retryable-changed",
        ),
        ("    error.message: string\n", "", "envelope-changed"),
        (", headers: [Retry-After]", "", "promise-removed"),
        (
            "errors:",
            "errors:\n  teapot: { status: 418 }",
            "slug-added",
        ),
    ] {
        let project = monorepo();
        project.replace(COMPANY, old, new);

        let report = project.report(&format!("check --against HEAD --select {rule}"));

        assert_eq!(report.only().location.file, COMPANY, "{report}");
    }
}

#[test]
fn to_split_a_catalog_or_to_join_it_again_changes_nothing() {
    let spec = Spec::returning("404", Response::naming("not_found"));
    let project = Project::of_spec(spec).committed();

    project.write("base.yaml", CATALOG);
    project.write("errors.yaml", heir(""));
    project.report(STABILITY).assert_clean();

    project.commit();
    project.rename("base.yaml", "common.yaml");
    project.replace("errors.yaml", "base.yaml", "common.yaml");
    project.report(STABILITY).assert_clean();

    project.remove("common.yaml");
    project.write("errors.yaml", CATALOG);
    project.report(STABILITY).assert_clean();
}

#[test]
fn a_service_that_leaves_its_base_is_reported_itself() {
    let project = project_with("").committed();
    project.write("errors.yaml", catalog_without_conflict());

    let report = project.report("check errors.yaml --against HEAD");

    assert_eq!(report.lines(), ["slug-removed errors.yaml | errors:"]);
}

#[test]
fn a_deleted_service_is_reported_with_what_it_inherited() {
    let project = monorepo();
    std::fs::remove_dir_all(project.path.join("services/shipping")).unwrap();

    let report = project.report(STABILITY);

    assert_contains(
        &report.only_of("slug-removed").message,
        "was deleted, with its 4 slugs",
    );
}

#[test]
fn diff_reads_the_bases_of_a_revision_at_that_revision() {
    let project = project_with("").committed();
    project.write("base.yaml", catalog_without_conflict());

    let report = project.report("diff HEAD:errors.yaml errors.yaml");

    assert_eq!(report.lines(), ["slug-removed base.yaml | errors:"]);
}

#[test]
fn a_base_that_git_ignores_is_said_not_to_be_compared() {
    let project = project_with("").with(".gitignore", "base.yaml").committed();

    project
        .run("check errors.yaml --against HEAD")
        .exits(0)
        .stderr_has("the base base.yaml was not compared");
}

#[test]
fn exported_components_give_no_catalog_its_version() {
    let project = monorepo();
    let export_all = || {
        for catalog in [COMPANY, ORDERS] {
            let output = catalog.replace(".yaml", ".openapi.yaml");
            project
                .run(&format!("export openapi --catalog {catalog} -o {output}"))
                .exits(0);
        }
    };
    export_all();
    project.commit();
    project.replace(COMPANY, "5XX: { retryable: true", "5XX: { retryable: false");
    export_all();
    for service in ["orders", "billing", "shipping"] {
        project.replace(
            &format!("services/{service}/openapi.yaml"),
            "1.0.0",
            "2.0.0",
        );
    }

    let report = project.report(STABILITY);

    assert_eq!(report.only().severity, "info");
    assert_contains(&report.only().message, "1.0.0");
}

#[test]
fn a_url_is_read_through_the_refs_of_its_revision() {
    let project = Project::new()
        .with("v1/base.yaml", CATALOG)
        .with(
            "errors.yaml",
            heir("").edited("base", "https://example.com/base"),
        )
        .with(
            "openapi.yaml",
            Spec::returning("404", Response::naming("not_found")),
        )
        .with(".errlint.yaml", "refs: { 'https://example.com/': v1 }")
        .committed();
    project.rename("v1", "v2");
    project.replace(".errlint.yaml", "v1", "v2");
    project.report(STABILITY).assert_clean();

    project.write("v2/base.yaml", catalog_without_conflict());

    for command in [STABILITY, "diff HEAD:errors.yaml errors.yaml"] {
        assert_eq!(
            project.report(command).slugs_of("slug-removed"),
            ["conflict"]
        );
    }
}
