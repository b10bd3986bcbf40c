//! Diagnostics follow the buffers and the disk.

use serde_json::json;

use super::{ERRORS, SPEC, spec_naming};
use crate::support::editor::{Editor, Position};
use crate::support::*;

#[test]
fn diagnostics_follow_the_buffer_in_utf_16() {
    let spec = spec_naming("conflict, not_found");
    let project = Project::of_spec(&spec);
    let mut editor = Editor::start(&project, &[SPEC]);
    let slug = Position::of("conflict", &spec);

    assert_eq!(editor.rules(SPEC), ["status-mismatch"]);
    let diagnostic = editor.diagnostics(SPEC).remove(0);
    assert_eq!(diagnostic["range"], slug.range("conflict".len()));
    let related = &diagnostic["relatedInformation"][0];
    assert_eq!(related["location"]["uri"], editor.uri(ERRORS));

    editor.replace_range(SPEC, &slug.range("conflict, ".len()), "");
    assert_eq!(editor.rules(SPEC), NONE);
    editor.quit();
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let spec = spec_naming("gone").edited("paths:", "# one\r# two\npaths:");
    let project = Project::of_spec(&spec);
    let mut editor = Editor::start(&project, &[SPEC]);

    let start = &editor.diagnostics(SPEC)[0]["range"]["start"];

    assert_eq!(
        *start,
        json!(Position::of("gone", &spec.edited("\r", "\n")))
    );
    editor.quit();
}

#[test]
fn an_unsaved_edit_to_a_fragment_or_the_catalog_updates_both() {
    let fragment = "responses/conflict.yaml";
    let project = Project::copy_of(&fixture("nested-by-status/clean"));
    let mut editor = Editor::start(&project, &[fragment]);

    let renamed = project
        .read(fragment)
        .edited("- stale_resource", "- brand_new");
    editor.set_text(fragment, &renamed);
    assert_eq!(editor.rules(fragment), ["slug-unknown"]);
    assert_eq!(editor.rules(ERRORS), NONE);

    let dropped = project
        .read(fragment)
        .edited("- stale_resource", "- about:blank");
    editor.set_text(fragment, &dropped);
    assert_eq!(editor.rules(ERRORS), ["slug-unused"]);

    editor.set_text(fragment, &renamed);
    editor.open(ERRORS);
    editor.set_text(
        ERRORS,
        &project.read(ERRORS).edited("stale_resource", "brand_new"),
    );
    assert_eq!(editor.rules(fragment), NONE);
    assert_eq!(editor.rules(ERRORS), NONE);

    editor.close(ERRORS);
    assert_eq!(editor.rules(fragment), ["slug-unknown"]);
    editor.quit();
}

#[test]
fn the_baseline_and_the_settings_apply_even_unsaved() {
    const SETTINGS: &str = ".errlint.yaml";
    const INFORMATION: u8 = 3;
    let project = Project::copy_of(&fixture("nested-retryable/drifted"));
    project
        .run("check --select retry --update-baseline")
        .exits(0);
    let settings = r"
        rules:
          header-missing: off
          status-body-mismatch: info
    ";
    project.write(SETTINGS, settings);
    let mut editor = Editor::start(&project, &[SPEC]);

    assert_eq!(editor.rules(SPEC), ["status-body-mismatch"]);
    assert_eq!(editor.diagnostics(SPEC)[0]["severity"], INFORMATION);

    editor.open(SETTINGS);
    editor.set_text(SETTINGS, "rules: { nope: off }");
    assert_eq!(editor.rules(SETTINGS), ["invalid-document"]);

    editor.set_text(SETTINGS, "");
    assert_eq!(editor.rules(SETTINGS), NONE);
    assert_eq!(
        editor.rules(SPEC),
        ["header-missing", "status-body-mismatch"]
    );
    editor.quit();
}

#[test]
fn a_catalog_that_changes_on_the_disk_is_noticed() {
    let project = Project::new().with(SPEC, spec_naming("gone"));
    let mut editor = Editor::start(&project, &[SPEC]);
    assert_eq!(editor.rules(SPEC), NONE);
    let registration = &editor.requests_from_server[0].params["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");

    for (catalog, expected) in [
        (CATALOG, &["slug-unknown"][..]),
        (&CATALOG.edited("not_found", "gone"), &[]),
        (CATALOG, &["slug-unknown"]),
    ] {
        project.write(ERRORS, catalog);
        editor.saw_change(ERRORS);
        assert_eq!(editor.rules(SPEC), expected, "{catalog}");
    }

    project.remove(ERRORS);
    editor.saw_change(ERRORS);
    assert_eq!(editor.rules(SPEC), NONE);
    editor.quit();
}

#[test]
fn a_folder_that_is_renamed_is_noticed() {
    let project = Project::of_spec(Spec::returning("4XX", "$ref: parts/failed.yaml"))
        .with("parts/failed.yaml", Response::open());
    let mut editor = Editor::start(&project, &[SPEC]);
    assert_eq!(editor.rules(SPEC), NONE);

    for (old, new, expected) in [
        ("parts", "moved", &["unresolved-ref"][..]),
        ("moved", "parts", &[]),
    ] {
        project.rename(old, new);
        editor.saw_change(old);
        editor.saw_change(new);
        assert_eq!(editor.rules(SPEC), expected, "{old} to {new}");
    }
    editor.quit();
}
