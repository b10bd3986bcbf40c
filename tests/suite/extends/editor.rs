//! Bases in the language server.

use super::project_with;
use crate::support::editor::{Editor, Position};
use crate::support::*;

const SPEC: &str = "openapi.yaml";
const BASE: &str = "base.yaml";

fn project() -> Project {
    project_with("").with(SPEC, Spec::returning("404", Response::naming("not_found")))
}

#[test]
fn a_spec_follows_the_base_in_a_buffer_and_on_the_disk() {
    let project = project();
    let mut editor = Editor::start(&project, &[SPEC]);
    assert_eq!(editor.rules(SPEC), NONE);

    project.replace(BASE, "404", "410");
    editor.saw_change(BASE);
    assert!(editor.rules(SPEC).contains(&"status-mismatch".to_owned()));

    editor.open(BASE);
    editor.set_text(BASE, CATALOG);
    assert_eq!(editor.rules(SPEC), NONE);
    editor.quit();
}

#[test]
fn a_base_that_was_invalid_from_the_start_may_be_mended() {
    let project = project();
    project.replace(BASE, "status: 404", "stats: 410");
    let mut editor = Editor::start(&project, &[SPEC, BASE]);
    assert_eq!(editor.rules(BASE), ["invalid-document"]);

    editor.set_text(BASE, &CATALOG.edited("404", "410"));

    assert_eq!(editor.rules(BASE), NONE);
    assert!(editor.rules(SPEC).contains(&"status-mismatch".to_owned()));
    editor.quit();
}

#[test]
fn the_definition_of_an_inherited_slug_is_in_the_base() {
    let project = project();
    let mut editor = Editor::start(&project, &[SPEC]);
    let position = Position::of("not_found", &project.read(SPEC));

    let definition = editor.ask("definition", SPEC, position);

    assert_contains(&definition.to_string(), &editor.uri(BASE));
    editor.quit();
}
