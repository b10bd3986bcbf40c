//! Suppressing a breaking change.

use crate::support::*;

const LABS_ARE_EXEMPT: &str = r"
    ignore:
      - rule: stability
        match: [/labs/**]
        reason: They are experimental.
";

#[test]
fn a_deliberate_break_can_be_accepted() {
    let settings = r"
        ignore:
          - rule: slug-removed
            slug: conflict
            reason: It was never sent.
    ";
    let project = Project::of_spec(Spec::returning("4XX", Response::open())).committed();
    project.write("errors.yaml", catalog_without_conflict());
    project.write(".errlint.yaml", settings);

    project
        .run("check --against HEAD --fail-on info")
        .exits(0)
        .stdout_has("(1 suppressed)");
}

/// Both operations return `not_found` under 404. Only the exempt one returns `conflict` under 409.
fn with_labs() -> Project {
    let spec = Spec::returning("404", Response::naming("not_found"))
        .operation("GET /labs/pets")
        .response("404", Response::naming("not_found"))
        .response("409", Response::naming("conflict"));
    Project::new()
        .with("openapi.yaml", spec)
        .with(".errlint.yaml", LABS_ARE_EXEMPT)
}

/// Makes one edit to the spec, with no catalog and then with the same edit to a catalog.
fn reports_after_edit(old: &str, new: &str) -> [Report; 2] {
    let without_catalog = with_labs().committed();
    let with_catalog = with_labs().with("errors.yaml", CATALOG).committed();
    with_catalog.replace("errors.yaml", old, new);
    [without_catalog, with_catalog].map(|project| {
        project.write(
            "openapi.yaml",
            project.read("openapi.yaml").edited(old, new),
        );
        project.report("check --against HEAD")
    })
}

#[test]
fn an_exemption_covers_a_slug_that_only_those_operations_return() {
    for (old, new) in [("conflict", "clash"), ("409", "422")] {
        for report in reports_after_edit(old, new) {
            report.assert_clean();
            assert_ne!(report.summary.suppressed, 0, "{report}");
        }
    }
}

#[test]
fn an_exemption_does_not_cover_a_slug_that_other_operations_return_too() {
    for (old, new, rule) in [
        ("not_found", "missing", "slug-removed"),
        ("404", "410", "status-changed"),
    ] {
        for report in reports_after_edit(old, new) {
            assert_eq!(report.only_of(rule).severity, "error", "{report}");
        }
    }
}

#[test]
fn without_a_spec_the_scope_of_the_error_decides() {
    for (only, expected) in [
        ("[GET /labs/pets]", &[][..]),
        ("[/labs/**, /pets]", &["slug-removed"]),
        ("[]", &["slug-removed"]),
    ] {
        let old = catalog_with_errors(format!("not_ready: {{ status: 409, only: {only} }}"));
        let project = Project::new()
            .with("old.yaml", old)
            .with("new.yaml", CATALOG)
            .with(".errlint.yaml", LABS_ARE_EXEMPT);

        assert_eq!(
            project.report("diff old.yaml new.yaml").rules(),
            expected,
            "{only}"
        );
    }
}

#[test]
fn a_status_that_only_exempt_operations_add_is_exempt() {
    let bad_date = Response::naming("bad_date");
    let old = Spec::returning("400", &bad_date).response("404", Response::naming("gone"));
    let in_labs = old
        .clone()
        .operation("GET /labs/pets")
        .response("422", &bad_date);
    let in_both = in_labs
        .clone()
        .operation("GET /toys")
        .response("422", &bad_date);
    let project = Project::new()
        .with("old.yaml", old)
        .with("labs.yaml", in_labs)
        .with("both.yaml", in_both)
        .with(".errlint.yaml", LABS_ARE_EXEMPT);

    project.run("diff old.yaml labs.yaml").exits(0);
    let report = project.report("diff old.yaml both.yaml");
    assert_eq!(report.uses(), ["status-changed GET /toys 422"]);
}
