//! `--fix` and `--diff`.

use crate::support::*;

const FULL: &str = "errlint: 1
envelope: { slug: code, status: status, retryable: retry, fields: { code: string, message: string } }
statuses: { 4XX: { retryable: false }, 429: { retryable: true, headers: [Retry-After] } }
";

const BEFORE: &str = "openapi: 3.0.3
paths:
  /a:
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

fn after() -> String {
    let body = "          headers:\n            Retry-After:\n              schema:\n                type: integer\n          content:\n            application/json:\n              schema:\n                $ref: \"#/components/schemas/Error\"\n";
    BEFORE
        .replace("'400', retry: true", "'404', retry: false")
        .replace("# first\n", "# first\n        - message\n")
        .replace("Slow down.\n", &format!("Slow down.\n{body}"))
}

fn project(spec: &str) -> Project {
    Project::new(&[("errors.yaml", FULL), ("openapi.yaml", spec)])
}

#[test]
fn fixes_edit_the_text_in_place_and_only_once() {
    let project = project(BEFORE);
    project.run("check --fix --fail-on info").exits(0).says("fixed 5 findings in 1 file");
    assert_eq!(project.read("openapi.yaml"), after());
    project.run("check --fix").exits(0).says("fixed 0 findings");
}

#[test]
fn line_ends_and_encoding_stay() {
    let saved = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()
    };
    let project = project("");
    project.write("openapi.yaml", saved(BEFORE));
    project.run("check --fix").exits(0);
    assert_eq!(std::fs::read(project.path.join("openapi.yaml")).unwrap(), saved(&after()));
}

#[test]
fn json_stays_json() {
    for written in [yaml(BEFORE).to_string(), format!("{:#}", yaml(BEFORE))] {
        let project = project(&written);
        project.run("check --fix --fail-on info").exits(0);
        let mut fixed: serde_json::Value = serde_json::from_str(&project.read("openapi.yaml")).unwrap();
        fixed["components"]["schemas"]["Error"]["required"].as_array_mut().unwrap().sort_by_key(ToString::to_string);
        assert_eq!(fixed, yaml(&after()));
    }
}

#[test]
fn diff_changes_nothing_and_git_can_apply_it() {
    let project = project(BEFORE);
    project.write("fix.patch", project.run("check --diff").exits(1).stdout);
    assert_eq!(project.read("openapi.yaml"), BEFORE);
    project.git("apply fix.patch");
    assert_eq!(project.read("openapi.yaml"), after());
}

#[test]
fn what_another_user_needs_as_it_is_stays() {
    let pinned = response(&format!("{{ allOf: [{ENVELOPE}], properties: {{ status: {{ const: 404 }} }} }}"));
    let (anchored, lax) = (format!("&r {pinned}"), ENVELOPE.replace("code, message", "code"));
    for spec in [
        spec("3.1.0", &[("404", &anchored), ("409", "*r")], ""),
        spec("3.1.0", &[("404", &format!("&r {}", response(ENVELOPE))), ("429", "*r")], ""),
        spec(
            "3.1.0",
            &[("404", &response("{ $ref: '#/x-s' }")), ("500", "&r { description: x }"), ("204", "*r")],
            &format!("x-s: {ENVELOPE}"),
        ),
        spec(
            "3.1.0",
            &[(
                "404",
                &response(&ENVELOPE.replace("code: {", "retry: { $ref: '#/x-s' }, other: { $ref: '#/x-s' }, code: {")),
            )],
            "x-s: { const: true }",
        ),
        spec("3.1.0", &[("201", "{ $ref: ok.yaml }"), ("404", &response("{ $ref: '#/x-s' }"))], &format!("x-s: {lax}")),
        spec("3.1.0", &[("201", &response(&format!("&s {lax}"))), ("404", &response("*s"))], ""),
    ] {
        let project = project(&spec);
        project.write("ok.yaml", response("{ $ref: 'openapi.yaml#/x-s' }"));
        project.run("check --fix --fail-on warning").exits(1);
        assert_eq!(project.read("openapi.yaml"), spec);
    }
}

#[test]
fn a_slug_is_never_renamed() {
    let spec = spec("3.1.0", &[("404", &response(&naming("not_fuond")))], "");
    let project = Project::of_spec(&spec);
    project.run("check --fix").exits(1).says("Did you mean `not_found`?");
    assert_eq!(project.read("openapi.yaml"), spec);
}

#[test]
fn a_fragment_is_not_fixed_at_another_specs_cost() {
    let fragment =
        response(&format!("{{ allOf: [{ENVELOPE}], properties: {{ status: {{ enum: [400], example: 400 }} }} }}"));
    let project = project(&spec("3.1.0", &[("404", "{ $ref: r.yaml }")], ""));
    project.write("r.yaml", &fragment);
    project.write("other.yaml", spec("3.1.0", &[("400", "{ $ref: r.yaml }")], ""));
    project.run("check openapi.yaml --fix").exits(1);
    assert_eq!(project.read("r.yaml"), fragment);
    project.write("other.yaml", "");
    project.run("check openapi.yaml --fix").exits(0);
    assert_eq!(project.read("r.yaml"), fragment.replace("400", "404"));
}

#[test]
fn a_block_scalar_stays_whole() {
    let with_rule =
        |text: &str| text.replace("Slow down.\n", "Slow down.\n\n            ---\n\n            Or wait.\n");
    let project = project(&with_rule(BEFORE));

    project.run("check --fix").exits(0);
    assert_eq!(project.read("openapi.yaml"), with_rule(&after()));
}

#[test]
fn a_fix_that_would_change_a_description_is_left_and_the_others_are_made() {
    let project = project(&BEFORE.replace("description: |", "description: |2+"));

    let left = project.report("check --fix");
    assert_eq!(left.rules(), ["error-no-body", "header-missing"]);
    assert!(project.read("openapi.yaml").contains("Slow down.\n\n        # a comment"));
}
