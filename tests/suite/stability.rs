//! What `diff` sees between two catalogs.

use crate::support::*;

#[test]
fn a_major_version_allows_a_break() {
    for (old, new) in [
        ("1.4.0", "2.0.0"),
        ("v1", "v2"),
        ("0.9", "0.10"),
        ("1.0", "2.0.0-rc.1"),
    ] {
        let report = remove_a_slug_between(old, new);

        let removed = report.only_of("slug-removed");
        assert_eq!(removed.severity, "info", "{old} to {new}");
        assert_contains(&removed.message, "allows it");
    }
}

#[test]
fn no_other_version_allows_a_break() {
    for (old, new, why) in [
        ("1.4.0", "1.5.0", "not a major release"),
        ("0.9.0", "0.9.1", "not a major release"),
        ("2.0.0", "1.0.0", "not a major release"),
        ("2024-01-01", "2025-01-01", "not a semantic version"),
        ("1.0.0", "wip", "`wip` is not a semantic version"),
    ] {
        let report = remove_a_slug_between(old, new);

        let removed = report.only_of("slug-removed");
        assert_eq!(removed.severity, "error", "{old} to {new}");
        assert_contains(&removed.message, why);
    }
}

fn remove_a_slug_between(old_version: &str, new_version: &str) -> Report {
    diff(
        joined(CATALOG, format!("version: {old_version}")),
        joined(
            catalog_without_conflict(),
            format!("version: {new_version}"),
        ),
    )
}

#[test]
fn a_rename_is_named_and_points_at_both_sides() {
    let report = diff(CATALOG, CATALOG.edited("not_found", "resource_not_found"));

    let removed = report.only_of("slug-removed");
    assert_contains(&removed.message, "renamed to `resource_not_found`");
    assert_contains(&removed.help, "`deprecated`");
    assert_eq!(removed.location.file, "new.yaml");
    assert_eq!(removed.related[0].location.file, "old.yaml");
}

#[test]
fn retiring_a_slug_is_a_removal_and_bringing_it_back_is_a_reuse() {
    let retired = joined(catalog_without_conflict(), "retired: [conflict]");

    assert_eq!(
        diff(CATALOG, &retired).lines(),
        ["slug-removed new.yaml | retired: [conflict]"]
    );
    assert_eq!(
        diff(&retired, CATALOG).lines(),
        ["slug-reused new.yaml | conflict: { status: 409 }"]
    );
}

#[test]
fn one_edit_to_a_policy_is_one_finding_that_names_the_errors() {
    let errors: String = (500..510)
        .map(|status| format!("error_{status}: {{ status: {status} }}\n"))
        .collect();
    let old = catalog_with_errors(errors);

    let report = diff(&old, old.edited("retryable: true", "retryable: false"));

    assert_eq!(
        report.lines(),
        ["retryable-changed new.yaml | 5XX: { retryable: false }"]
    );
    for status in 500..510 {
        assert_contains(&report.only().message, &format!("`error_{status}`"));
    }
}

#[test]
fn spelling_a_preset_out_changes_nothing() {
    let by_name = r"
        errlint: 1
        envelope: oauth2
    ";
    let spelled_out = r"
        errlint: 1
        envelope:
          slug: error
          fields:
            error_uri: string?
            error: string
            error_description: string?
    ";

    diff(by_name, spelled_out).assert_clean();
    diff(spelled_out, by_name).assert_clean();
}

#[test]
fn the_envelope_of_some_operations_is_a_promise_too() {
    let operations = r"
        operations:
          - match: [/oauth/**]
            envelope: oauth2
    ";
    let old = catalog_with(operations);

    for other in ["google", "none"] {
        let report = diff(&old, old.edited("oauth2", other));

        assert_eq!(report.rules(), ["envelope-changed"], "{other}");
    }
}

#[test]
fn a_catalog_can_be_compared_with_a_spec() {
    let report = diff(
        CATALOG,
        Spec::returning("404", Response::naming("not_found")),
    );

    assert_eq!(report.rules(), ["slug-removed"]);
}
