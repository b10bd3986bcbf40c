//! What is wrong in a source, and where it is reported.

use super::{CODE, SOUND_CODE, check, project_with_code, project_with_page, sources};
use crate::support::*;

#[test]
fn each_mistake_is_reported_at_the_sources_line_and_cites_the_catalog() {
    let project = project_with_code(
        r"
        not_found = Error(HTTPStatus.GONE) # planted: status-mismatch
        conflict = Error(409, retry=True) # planted: retryable-mismatch
        old_name = Error(400) # planted: slug-reused
        brand_new = Error(400) # planted: slug-unknown
        ",
    );
    project.replace("errors.yaml", "sources:", "retired: [old_name]\nsources:");

    let report = check(&project);

    assert_eq!(report.places(), project.planted());
    let cited: Vec<&str> = report
        .findings
        .iter()
        .map(|finding| finding.related[0].location.text.as_str())
        .collect();
    assert_eq!(
        cited,
        [
            "not_found: { status: 404 }",
            "4XX: { retryable: false }",
            "retired: [old_name]",
            "- files: app/errors.py"
        ]
    );
    assert_contains(
        &report.only_of("slug-unknown").help,
        "errlint init --update",
    );
}

#[test]
fn a_page_is_read_without_a_pattern() {
    let page = r"
        # Errors

        | Status | Code | Retryable |
        |---|---|---|
        | 404 | `not_found` | No |
        | 409 | `conflict` | No |
    ";
    let project = project_with_page(CATALOG, page);
    check(&project).assert_clean();

    project.replace("errors.md", "| 409 |", "| 403 |");
    project.replace("errors.md", "| No |", "| Yes |");

    assert_eq!(
        check(&project).places(),
        [
            "retryable-mismatch errors.md:5",
            "status-mismatch errors.md:6"
        ]
    );
}

#[test]
fn a_missing_error_is_reported_in_the_catalog_once_for_each_entry() {
    let project = project_with_code("not_found = Error(404)");
    let entry = sources(CODE).edited("sources:\n", "");
    project.replace("errors.yaml", "sources:\n", &format!("sources:\n{entry}"));

    let report = check(&project);

    assert_eq!(
        report.lines(),
        ["source-incomplete errors.yaml | conflict: { status: 409 }"; 2]
    );
    assert_eq!(report.findings[0].related[0].location.file, CODE);
    assert_eq!(report.summary.sources, 1);
    project.run("check errors.yaml").exits(0);
}

#[test]
fn a_partial_source_and_a_deprecated_error_are_not_incomplete() {
    for (old, new) in [
        ("    pattern:", "    partial: true\n    pattern:"),
        ("status: 409", "status: 409, deprecated: true"),
    ] {
        let project = project_with_code("not_found = Error(404)");
        project.replace("errors.yaml", old, new);

        check(&project).assert_clean();
    }
}

#[test]
fn a_misspelling_is_named_in_both_findings() {
    let report = check(&project_with_code(
        SOUND_CODE.edited("conflict", "conflcit"),
    ));

    assert_eq!(
        report.only_of("slug-unknown").message,
        "`conflcit` is not in the catalog, and resembles `conflict`, which is missing here"
    );
    let missing = report.only_of("source-incomplete");
    assert_eq!(
        missing.message,
        "`conflict` is missing from `app/errors.py`, which has the similar `conflcit`"
    );
    assert_eq!(missing.related[0].location.line, 2);
}

#[test]
fn the_same_mistake_twice_is_one_finding_and_two_wrong_statuses_are_two() {
    let project = project_with_code(
        r"
        not_found = Error(403) # planted: status-mismatch
        conflict = Error(409)
        not_found = Error(FORBIDDEN)
        not_found = Error(410) # planted: status-mismatch
        extra = Error(400) # planted: slug-unknown
        extra = Error()
        ",
    );

    let report = check(&project);

    assert_eq!(report.places(), project.planted());
    assert_eq!(report.findings[0].related[1].location.line, 3);
}

#[test]
fn what_either_side_does_not_state_is_not_contradicted() {
    let project = project_with_code("not_found = Error()\nconflict = Error(500, retry=True)");
    project.replace("errors.yaml", "{ status: 409 }", "{}");

    assert_eq!(check(&project).rules(), ["error-incomplete"]);
}

#[test]
fn each_status_of_a_declaration_must_be_the_errors() {
    let project = project_with_code(SOUND_CODE.edited("404", "404 | 410"));
    assert_eq!(
        check(&project).only().message,
        "`not_found` is listed with 410, but the catalog gives it 404"
    );

    project.replace("errors.yaml", "status: 404", "status: [400, 404, 410]");

    check(&project).assert_clean();
}

#[test]
fn a_declaration_with_a_success_status_is_no_error() {
    let code = format!("{SOUND_CODE}fine = Error(200)\nmade = Error(HttpStatus.CREATED)");

    check(&project_with_code(code)).assert_clean();
}

#[test]
fn a_value_that_cannot_be_read_is_named() {
    let project = project_with_code("not_found = Error(LOST)\nconflict = Error(409, retry=maybe)");

    project.run("check errors.yaml").exits(0).stderr_has(
        "app/errors.py:1:19: not checked: `LOST` is no HTTP status, and 1 more value cannot be read",
    );
}

#[test]
fn a_slug_may_be_in_another_case_or_in_the_slug_format() {
    let project = project_with_code("NotFound = Error(404)\nCONFLICT = Error(409)");
    project.replace(
        "errors.yaml",
        "    pattern:",
        "    case: snake_case\n    pattern:",
    );
    check(&project).assert_clean();

    let project = project_with_code(SOUND_CODE.edited("conflict", "urn:shop:conflict"));
    project.replace(
        "errors.yaml",
        "slug: code",
        "slug: code\n  slug_format: 'urn:shop:{slug}'",
    );
    check(&project).assert_clean();
}

#[test]
fn a_source_is_read_however_it_was_saved() {
    let code = "# Café\nnot_found = Error(404)\nconflict = Error(403)\n";
    for bytes in [
        code.edited("\n", "\r\n").into_bytes(),
        code.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{code}").into_bytes(),
        utf16(code),
        windows_1252(code),
    ] {
        let project = project_with_code("");
        project.replace("errors.yaml", r"\)'", r"\)$'");
        project.write_bytes(CODE, bytes);

        assert_eq!(
            check(&project).places(),
            ["status-mismatch app/errors.py:3"]
        );
    }
}

#[test]
fn a_slug_that_only_a_source_lists_is_still_unused_by_the_spec() {
    let project = project_with_code(SOUND_CODE)
        .with("openapi.yaml", Spec::returning("404", Response::open()));

    assert_eq!(
        project.report("check").slugs_of("slug-unused"),
        ["conflict"]
    );
}

#[test]
fn the_help_for_a_specs_unknown_slug_names_the_command_that_adds_it() {
    for slug in ["brand_new", "not_fuond"] {
        let response = Response::open().example(format!("{{ code: {slug}, message: No }}"));
        let report = Project::of_spec(Spec::returning("404", response)).check();

        assert_contains(&report.only().help, "errlint init --update");
    }
}
