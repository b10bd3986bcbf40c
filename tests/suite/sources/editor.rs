//! Sources in the language server.

use super::{CODE, SOUND_CODE, project_with_code, sound_spec};
use crate::support::editor::{Editor, Position};
use crate::support::*;

const ERRORS: &str = "errors.yaml";

#[test]
fn an_open_source_follows_its_buffer_and_the_catalogs() {
    let without_spec = project_with_code(SOUND_CODE);
    let with_spec = project_with_code(SOUND_CODE).with("openapi.yaml", sound_spec());
    for project in [without_spec, with_spec] {
        let mut editor = Editor::start(&project, &[CODE]);
        assert_eq!(editor.rules(CODE), NONE);

        let code = SOUND_CODE.edited("409", "403");
        editor.set_text(CODE, &code);
        assert_eq!(editor.rules(CODE), ["status-mismatch"]);
        assert_eq!(
            editor.diagnostics(CODE)[0]["range"],
            Position::of("403", &code).range(3)
        );

        project.replace(ERRORS, "409", "403");
        editor.saw_change(ERRORS);
        assert_eq!(editor.rules(CODE), NONE);
        editor.quit();
    }
}

#[test]
fn a_source_that_changes_comes_or_goes_on_the_disk_is_noticed() {
    let project = project_with_code(SOUND_CODE);
    project.replace(ERRORS, CODE, "app/**/*.py");
    let mut editor = Editor::start(&project, &[ERRORS]);
    assert_eq!(editor.rules(ERRORS), NONE);
    let watchers =
        &editor.requests_from_server[0].params["registrations"][0]["registerOptions"]["watchers"];
    assert_eq!(watchers[0], serde_json::json!({ "globPattern": "**/*" }));

    project.write(CODE, "not_found = Error(404)");
    editor.saw_change(CODE);
    assert_eq!(editor.rules(ERRORS), ["source-incomplete"]);

    for changed in ["app/more/errors.py", "app/more"] {
        project.write("app/more/errors.py", "conflict = Error(409)");
        editor.saw_change(changed);
        assert_eq!(editor.rules(ERRORS), NONE, "{changed}");

        std::fs::remove_dir_all(project.path.join("app/more")).unwrap();
        editor.saw_change(changed);
        assert_eq!(editor.rules(ERRORS), ["source-incomplete"], "{changed}");
    }
    editor.quit();
}

#[test]
fn the_only_quick_fix_adds_the_slug_with_its_status_to_the_catalog() {
    // It is also valid YAML, in which a suppression could be written but would not be read.
    let code = "a: |\n  not_found = Error(404)\n  conflict = Error(409)\n  gone = Error(410)\n";
    let project = project_with_code(code);
    project.replace(ERRORS, "'^", "'");
    let mut editor = Editor::start(&project, &[CODE]);

    let actions = editor.ask("codeAction", CODE, Position::of("gone", code));

    let [action] = list(&actions) else {
        panic!("expected one action: {actions:#}");
    };
    let edit = &action["edit"]["changes"][editor.uri(ERRORS)][0];
    assert_contains(string(&edit["newText"]), "gone:");
    assert_contains(string(&edit["newText"]), "status: 410");
    editor.quit();
}

#[test]
fn a_file_that_only_quotes_a_catalog_or_a_spec_gets_no_diagnostic() {
    let readme = "Write this: a catalog:\n\n```yaml\nerrlint: 1\nopenapi: 3.1.0\n```";
    let project = project_with_code(SOUND_CODE).with("README.md", readme);
    let mut editor = Editor::start(&project, &["README.md"]);

    assert_eq!(editor.rules("README.md"), NONE);
    editor.quit();
}
