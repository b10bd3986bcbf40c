//! `generated: true` under the settings' `apis`.

use crate::support::editor::{Editor, Position};
use crate::support::*;

const SETTINGS: &str =
    "apis: [{ specs: [openapi.yaml], generated: true }, { specs: ['*.api.yaml'] }]";

/// A generated spec, which refers to a schema that `--fix` could mend.
fn project() -> Project {
    Project::of_spec(Spec::returning("404", Response::of("$ref: fault.yaml")))
        .with("fault.yaml", lax_envelope())
        .with(".errlint.yaml", SETTINGS)
}

#[test]
fn a_finding_is_not_fixable_and_its_help_speaks_of_the_code() {
    let report = project().check();

    assert!(!report.only().fixable);
    assert_contains(&report.only().help, "the code that generates it");
}

#[test]
fn no_fix_edits_a_file_that_it_refers_to_even_for_another_spec() {
    let project = project().with(
        "own.api.yaml",
        Spec::returning("409", Response::of("$ref: fault.yaml")),
    );

    for paths in ["", "openapi.yaml", "own.api.yaml"] {
        project
            .run(&format!("check {paths} --diff"))
            .stdout_lacks("fault.yaml");
        project.run(&format!("check {paths} --fix"));
        assert_eq!(project.read("fault.yaml"), lax_envelope(), "{paths}");
    }
}

#[test]
fn a_spec_that_is_written_by_hand_is_still_fixed() {
    let project = project().with(
        "own.api.yaml",
        Spec::returning("409", Response::of(lax_envelope())),
    );

    project.run("check --fix");

    project.report("check own.api.yaml").assert_clean();
}

#[test]
fn an_editor_offers_only_to_edit_the_catalog() {
    let spec = Spec::returning("404", Response::naming("not_fuond")).to_string();
    let project = Project::of_spec(&spec).with(".errlint.yaml", SETTINGS);
    let mut editor = Editor::start(&project, &["openapi.yaml"]);

    let actions = editor.ask(
        "codeAction",
        "openapi.yaml",
        Position::of("not_fuond", &spec),
    );

    let titles: Vec<&str> = list(&actions)
        .iter()
        .map(|action| string(&action["title"]))
        .collect();
    assert_eq!(titles, ["Add `not_fuond` to the catalog"]);
    editor.quit();
}
