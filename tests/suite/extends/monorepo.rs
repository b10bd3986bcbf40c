//! Several services on one base, checked together.

use super::{BILLING, COMPANY, ORDERS, SHIPPING, monorepo};
use crate::support::*;

#[test]
fn the_monorepo_is_clean_as_a_whole_and_service_by_service() {
    let project = monorepo();

    let report = project.report("check");

    report.assert_clean();
    assert_eq!(report.summary.with_slugs, report.summary.error_responses);
    for service in ["orders", "billing", "shipping"] {
        let folder = format!("services/{service}");
        project.report_in(&folder, "check").assert_clean();
    }
}

#[test]
fn an_inherited_slug_with_another_status_is_one_finding_that_cites_the_base() {
    let project = monorepo();
    project.replace(ORDERS, "not_found: {", "not_found: { status: 410,");

    let report = project.report("check");

    let finding = report.only();
    assert_eq!(finding.place(), format!("slug-duplicate {ORDERS}:4"));
    assert_eq!(finding.related[0].location.file, COMPANY);
    assert_contains(&finding.related[0].location.text, "status: 404");
}

#[test]
fn a_spec_that_contradicts_an_inherited_error_cites_the_base() {
    let project = monorepo();
    let spec = "services/shipping/openapi.yaml";
    project.replace(spec, "code: address_unknown", "code: not_found");

    let report = project.report("check");

    let cited = &report.only_of("status-mismatch").related[0].location;
    assert_eq!(cited.file, COMPANY);
    assert_contains(&cited.text, "not_found");
}

#[test]
fn two_services_that_disagree_on_a_status_are_one_finding() {
    let project = monorepo();
    project.replace(ORDERS, "status: 409", "status: 423");
    project.replace("services/orders/openapi.yaml", "\"409\"", "\"423\"");

    let report = project.report("check");

    let finding = report.only();
    assert_eq!(finding.place(), format!("slug-conflict {ORDERS}:5"));
    assert_eq!(finding.related[0].location.file, BILLING);
}

#[test]
fn the_service_that_differs_from_most_is_the_one_that_is_reported() {
    let project = monorepo();
    let retryable = "status: 409, retryable: true, retry_reason: It reopens";
    project.replace(BILLING, "status: 409", retryable);
    project.replace(
        SHIPPING,
        "errors:",
        "errors:\n  order_closed: { status: 409 }",
    );

    let report = project.report("check --select slug-conflict");

    assert_eq!(report.places(), [format!("slug-conflict {BILLING}:8")]);
    assert_contains(&report.only().message, "is retryable here, but not in");
}

#[test]
fn catalogs_without_a_common_base_may_disagree() {
    let project = Project::new()
        .with("a.yaml", CATALOG)
        .with("b.yaml", CATALOG.edited("409", "423"));

    project.report("check a.yaml b.yaml").assert_clean();
}

#[test]
fn a_mistake_in_the_base_is_reported_once() {
    for (old, new, rule) in [
        (
            "errors:",
            "errors:\n  OldStyle: { status: 404 }",
            "slug-case",
        ),
        ("status: 404", "stats: 404", "invalid-document"),
        ("errors:", "errors: [", "invalid-document"),
    ] {
        let project = monorepo();
        project.replace(COMPANY, old, new);

        let report = project.report("check --ignore slug-unused");

        assert_eq!(report.rules(), [rule]);
        assert_eq!(report.only().location.file, COMPANY);
    }
}

#[test]
fn an_inherited_error_is_unused_only_if_no_service_returns_it_and_the_run_covers_the_base() {
    let project = monorepo();
    project.replace(COMPANY, "errors:", "errors:\n  teapot: { status: 418 }");

    for command in ["check", "check company services"] {
        assert_eq!(project.report(command).slugs_of("slug-unused"), ["teapot"]);
    }
    project.report("check services").assert_clean();

    project.write(
        ".errlint.yaml",
        "apis: [{ specs: services/*/openapi.yaml }]",
    );
    assert_eq!(project.report("check").only().location.file, COMPANY);

    project.write(".errlint.yaml", "exclude: [company/**]");
    project.report("check").assert_clean();
}

#[test]
fn a_suppression_in_the_base_is_unused_only_if_the_run_covers_the_base() {
    let project = monorepo();
    let ignore = "x-errlint-ignore: { slug-unused: Every service will have it. }";
    project.replace(
        COMPANY,
        "errors:",
        &format!("errors:\n  teapot: {{ status: 418, {ignore} }}"),
    );

    assert_eq!(project.report("check").summary.suppressed, 1);
    project.report("check services/orders").assert_clean();

    project.replace(COMPANY, "418", "404");
    assert_eq!(project.report("check").rules(), ["unused-ignore"]);
}

#[test]
fn the_sources_of_the_base_are_checked_with_it_and_are_not_inherited() {
    let project = monorepo();
    let page = "- `not_found` (410): a\n- `rate_limited` (429): b\n- `internal_error` (500): c";
    project.write("company/errors.md", page);
    project.replace(
        COMPANY,
        "errors:",
        "sources: [{ files: errors.md }]\nerrors:",
    );

    let report = project.report("check");

    assert_eq!(report.places(), ["status-mismatch company/errors.md:1"]);
    project.report("check services").assert_clean();
}

#[test]
fn an_inherited_error_that_a_source_lacks_is_reported_in_the_service() {
    let project = monorepo();
    let page = "- `not_found` (404): a\n- `rate_limited` (429): b\n- `order_closed` (409): c";
    project.write("services/orders/errors.md", page);
    project.replace(
        ORDERS,
        "errors:",
        "sources: [{ files: errors.md }]\nerrors:",
    );

    let report = project.report("check");

    assert_eq!(report.places(), [format!("source-incomplete {ORDERS}:3")]);
    assert_eq!(report.only().slug(), "internal_error");
}

#[test]
fn a_run_of_one_service_keeps_a_conflict_in_the_baseline() {
    let project = monorepo();
    project.replace(ORDERS, "status: 409", "status: [409, 423]");
    project.run("check --update-baseline").exits(0);
    let accepted = project.read(".errlint-baseline.json");
    assert_contains(&accepted, "slug-conflict");

    project
        .run("check services/orders --update-baseline")
        .exits(0);

    assert_eq!(project.read(".errlint-baseline.json"), accepted);
}

#[test]
fn an_update_adds_only_what_no_base_has() {
    let project = monorepo();
    project.write("new.csv", "code,status\nrate_limited,429\nbox_too_big,413");

    project
        .run(&format!(
            "init --update --catalog {SHIPPING} --from new.csv"
        ))
        .exits(0);

    assert_contains(&project.read(SHIPPING), "box_too_big");
    assert_lacks(&project.read(SHIPPING), "rate_limited");
}

#[test]
fn a_conflict_with_a_base_of_some_services_names_that_base() {
    let project = monorepo();
    let team =
        "errlint: 1\nextends: company/errors.yaml\nerrors: { address_unknown: { status: 400 } }";
    project.write("team.yaml", team);
    for service in [BILLING, ORDERS] {
        project.replace(service, COMPANY, "team.yaml");
    }

    let report = project.report("check --select slug-conflict");

    assert_eq!(report.only().location.file, SHIPPING);
    assert_contains(&report.only().message, "but 400 in team.yaml");
}
