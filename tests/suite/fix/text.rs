//! A fix changes no more of the text than it must.

use serde_json::Value;

use super::project_with;
use crate::support::*;

const BEFORE: &str = "\
openapi: 3.0.3
paths:
  /pets:
    get:
      responses:
        '404':
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Error' }
              example: { code: a, message: b, status: '400', retry: true }  # wrong twice
        '429':
          description: |
            Slow down.

        # a comment
components:
  schemas:
    Error:
      required:
        - code  # first
      properties: { code: {}, message: {} }
";

const AFTER: &str = r##"openapi: 3.0.3
paths:
  /pets:
    get:
      responses:
        '404':
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Error' }
              example: { code: a, message: b, status: '404', retry: false }  # wrong twice
        '429':
          description: |
            Slow down.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Error"

        # a comment
components:
  schemas:
    Error:
      required:
        - code  # first
        - message
      properties: { code: {}, message: {} }
"##;

#[test]
fn fixes_edit_the_text_in_place_and_only_once() {
    let project = project_with(BEFORE);

    project
        .run("check --fix --fail-on info")
        .exits(0)
        .stderr_has("fixed 5 findings in 1 file");

    assert_eq!(project.read("openapi.yaml"), AFTER);
    project
        .run("check --fix")
        .exits(0)
        .stderr_has("fixed 0 findings");
}

#[test]
fn line_ends_and_encoding_stay() {
    let saved_on_windows = |text: &str| utf16(&text.edited("\n", "\r\n"));
    let project = project_with("");
    project.write_bytes("openapi.yaml", saved_on_windows(BEFORE));

    project.run("check --fix").exits(0);

    let fixed = std::fs::read(project.path.join("openapi.yaml")).unwrap();
    assert_eq!(fixed, saved_on_windows(AFTER));
}

#[test]
fn json_stays_json() {
    let on_one_line = yaml(BEFORE).to_string();
    let on_many_lines = format!("{:#}", yaml(BEFORE));
    for written in [on_one_line, on_many_lines] {
        let project = project_with(written);

        project.run("check --fix --fail-on info").exits(0);

        let mut fixed: Value = serde_json::from_str(&project.read("openapi.yaml")).unwrap();
        let required = &mut fixed["components"]["schemas"]["Error"]["required"];
        required
            .as_array_mut()
            .unwrap()
            .sort_by_key(Value::to_string);
        assert_eq!(fixed, yaml(AFTER));
    }
}

#[test]
fn diff_changes_nothing_and_git_can_apply_it() {
    let project = project_with(BEFORE);

    let patch = project.run("check --diff").exits(1).stdout;
    assert_eq!(project.read("openapi.yaml"), BEFORE);

    project.write("fix.patch", patch);
    project.git("apply fix.patch");
    assert_eq!(project.read("openapi.yaml"), AFTER);
}

#[test]
fn a_slug_is_never_renamed() {
    let spec = Spec::returning("404", Response::naming("not_fuond")).to_string();
    let project = Project::of_spec(&spec);

    project
        .run("check --fix")
        .exits(1)
        .stdout_has("Did you mean `not_found`?");

    assert_eq!(project.read("openapi.yaml"), spec);
}

#[test]
fn a_block_scalar_stays_whole() {
    let longer = "Slow down.

            ---

            Or wait.";
    let project = project_with(BEFORE.edited("Slow down.", longer));

    project.run("check --fix").exits(0);

    assert_eq!(
        project.read("openapi.yaml"),
        AFTER.edited("Slow down.", longer)
    );
}

#[test]
fn a_fix_that_would_change_a_description_is_left_and_the_others_are_made() {
    // With `+`, the empty line after the text is a part of it.
    let project = project_with(BEFORE.edited("description: |", "description: |2+"));

    let left = project
        .run("check --fix --format json")
        .stderr_has("left 2 fixes that would have changed more")
        .report();

    assert_eq!(left.rules(), ["error-no-body", "header-missing"]);
    assert_contains(
        &project.read("openapi.yaml"),
        "Slow down.\n\n        # a comment",
    );
}
