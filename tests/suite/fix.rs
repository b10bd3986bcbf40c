//! `--fix` and `--diff`.

use crate::support::legacy::*;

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
    project
        .run("check --fix --fail-on info")
        .exits(0)
        .says("fixed 5 findings in 1 file");
    assert_eq!(project.read("openapi.yaml"), after());
    project.run("check --fix").exits(0).says("fixed 0 findings");
}

#[test]
fn line_ends_and_encoding_stay() {
    let saved = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let project = project("");
    project.write("openapi.yaml", saved(BEFORE));
    project.run("check --fix").exits(0);
    assert_eq!(
        std::fs::read(project.path.join("openapi.yaml")).unwrap(),
        saved(&after())
    );
}

#[test]
fn json_stays_json() {
    for written in [yaml(BEFORE).to_string(), format!("{:#}", yaml(BEFORE))] {
        let project = project(&written);
        project.run("check --fix --fail-on info").exits(0);
        let mut fixed: serde_json::Value =
            serde_json::from_str(&project.read("openapi.yaml")).unwrap();
        fixed["components"]["schemas"]["Error"]["required"]
            .as_array_mut()
            .unwrap()
            .sort_by_key(ToString::to_string);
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
    let pinned = response(&format!(
        "{{ allOf: [{ENVELOPE}], properties: {{ status: {{ const: 404 }} }} }}"
    ));
    let (anchored, lax) = (
        format!("&r {pinned}"),
        ENVELOPE.replace("code, message", "code"),
    );
    for spec in [
        spec("3.1.0", &[("404", &anchored), ("409", "*r")], ""),
        spec(
            "3.1.0",
            &[
                ("404", &format!("&r {}", response(ENVELOPE))),
                ("429", "*r"),
            ],
            "",
        ),
        spec(
            "3.1.0",
            &[
                ("404", &response("{ $ref: '#/x-s' }")),
                ("500", "&r { description: x }"),
                ("204", "*r"),
            ],
            &format!("x-s: {ENVELOPE}"),
        ),
        spec(
            "3.1.0",
            &[(
                "404",
                &response(&ENVELOPE.replace(
                    "code: {",
                    "retry: { $ref: '#/x-s' }, other: { $ref: '#/x-s' }, code: {",
                )),
            )],
            "x-s: { const: true }",
        ),
        spec(
            "3.1.0",
            &[
                ("201", "{ $ref: ok.yaml }"),
                ("404", &response("{ $ref: '#/x-s' }")),
            ],
            &format!("x-s: {lax}"),
        ),
        spec(
            "3.1.0",
            &[
                ("201", &response(&format!("&s {lax}"))),
                ("404", &response("*s")),
            ],
            "",
        ),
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
    project
        .run("check --fix")
        .exits(1)
        .says("Did you mean `not_found`?");
    assert_eq!(project.read("openapi.yaml"), spec);
}

#[test]
fn a_fragment_is_not_fixed_at_another_specs_cost() {
    let fragment = response(&format!(
        "{{ allOf: [{ENVELOPE}], properties: {{ status: {{ enum: [400], example: 400 }} }} }}"
    ));
    let project = project(&spec("3.1.0", &[("404", "{ $ref: r.yaml }")], ""));
    project.write("r.yaml", &fragment);
    project.write(
        "other.yaml",
        spec("3.1.0", &[("400", "{ $ref: r.yaml }")], ""),
    );
    project.run("check openapi.yaml --fix").exits(1);
    assert_eq!(project.read("r.yaml"), fragment);
    project.write("other.yaml", "");
    project.run("check openapi.yaml --fix").exits(0);
    assert_eq!(project.read("r.yaml"), fragment.replace("400", "404"));
}

#[test]
fn a_block_scalar_stays_whole() {
    let with_rule = |text: &str| {
        text.replace(
            "Slow down.\n",
            "Slow down.\n\n            ---\n\n            Or wait.\n",
        )
    };
    let project = project(&with_rule(BEFORE));

    project.run("check --fix").exits(0);
    assert_eq!(project.read("openapi.yaml"), with_rule(&after()));
}

#[test]
fn a_fix_that_would_change_a_description_is_left_and_the_others_are_made() {
    let project = project(&BEFORE.replace("description: |", "description: |2+"));

    let left = project
        .run("check --fix --format json")
        .says("left 2 fixes that would have changed more")
        .report();
    assert_eq!(left.rules(), ["error-no-body", "header-missing"]);
    assert!(
        project
            .read("openapi.yaml")
            .contains("Slow down.\n\n        # a comment")
    );
}

fn lax_envelope() -> String {
    ENVELOPE.replace("code, message", "code")
}

/// Its only finding is fixed by requiring `message`.
fn lax_spec() -> String {
    spec("3.1.0", &[("404", &response(&lax_envelope()))], "")
}

fn taking(schema: &str) -> String {
    format!(
        "openapi: 3.1.0\npaths: {{ /b: {{ post: {{ requestBody: {}, responses: {{ 400: {} }} }} }} }}\n",
        response(schema),
        response(ENVELOPE)
    )
}

#[test]
fn a_schema_that_another_spec_takes_or_returns_on_success_stays() {
    let shared = "{ $ref: '../api/openapi.yaml#/x-error' }";
    let child =
        "{ discriminator: { propertyName: code, mapping: { a: '../api/openapi.yaml#/x-error' } } }";
    let unreadable = taking(shared) + "[";
    let own = spec(
        "3.1.0",
        &[("404", &response("{ $ref: '#/x-error' }"))],
        &format!("x-error: {}", lax_envelope()),
    );
    for other in [
        taking(shared),
        spec("3.1.0", &[("201", &response(shared))], ""),
        taking(child),
        unreadable,
    ] {
        for (command, settings) in [
            ("check", ""),
            ("check api", ""),
            ("check api", "apis: [{ specs: [api, other] }]"),
        ] {
            let project = Project::new(&[
                ("api/openapi.yaml", &own),
                ("other/openapi.yaml", &other),
                (".errlint.yaml", settings),
            ]);
            project.write(
                if settings.is_empty() {
                    "errors.yaml"
                } else {
                    "api/errors.yaml"
                },
                FULL,
            );
            project.git("init -q");

            project
                .run(&format!("{command} --fix"))
                .says("left a fix in api/openapi.yaml: other/openapi.yaml");
            assert_eq!(
                project.read("api/openapi.yaml"),
                own,
                "{command} with {other}"
            );

            project.write("other/openapi.yaml", taking(ENVELOPE));
            project
                .run(&format!("{command} --fix"))
                .says("fixed 1 finding");
        }
    }
}

#[test]
fn a_child_of_a_request_body_stays() {
    let schemas = format!(
        "components:\n  schemas:\n    Note: {{ discriminator: {{ propertyName: code }} }}\n    \
         Fault: {{ allOf: [{{ $ref: '#/components/schemas/Note' }}, {}] }}",
        lax_envelope()
    );
    let responses = [
        ("201", response("{ $ref: '#/components/schemas/Note' }")),
        ("404", response("{ $ref: '#/components/schemas/Fault' }")),
    ];
    let spec = spec(
        "3.1.0",
        &[("201", &responses[0].1), ("404", &responses[1].1)],
        &schemas,
    );
    let project = project(&spec);

    project.run("check --fix --fail-on warning").exits(1);
    assert_eq!(project.read("openapi.yaml"), spec);
}

#[test]
fn a_file_that_git_ignores_is_fixed_only_when_named() {
    let project = project(&lax_spec());
    project.write(".gitignore", "out/");
    project.write("out/openapi.yaml", lax_spec());
    project.git("init -q");

    project
        .run("check --fix")
        .says("fixed 1 finding in 1 file")
        .says("left out/openapi.yaml as it is: git ignores it");
    assert_eq!(project.read("out/openapi.yaml"), lax_spec());

    project
        .run("check out/openapi.yaml --fix")
        .says("fixed 1 finding in 1 file");
    assert_eq!(
        project.read("out/openapi.yaml"),
        project.read("openapi.yaml")
    );
}

#[cfg(unix)]
#[test]
fn a_fixed_file_keeps_its_mode_its_owner_and_its_other_names() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    for has_second_name in [false, true] {
        let project = project(&lax_spec());
        let path = project.path.join("openapi.yaml");
        std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        // Only root may give a file away. For anyone else, the owner to keep is the test's own.
        let _ = std::os::unix::fs::chown(&path, Some(1234), Some(5678));
        if has_second_name {
            std::fs::hard_link(&path, project.path.join("published.txt")).unwrap();
        }
        let identity = || {
            std::fs::metadata(&path)
                .map(|file| (file.mode(), file.uid(), file.gid(), file.nlink()))
                .unwrap()
        };
        let before = identity();
        let files = files_under(&project.path);

        project.run("check --fix").says("fixed 1 finding");
        assert_eq!((identity(), files_under(&project.path)), (before, files));
        assert_eq!(
            project.read("openapi.yaml"),
            lax_spec().replace("[code]", "[code, message]")
        );
    }
}

#[test]
fn if_one_file_cannot_be_written_none_is() {
    let project = Project::new(&[
        ("errors.yaml", FULL),
        ("a.yaml", &lax_spec()),
        ("b.yaml", &lax_spec()),
        ("c.yaml", &lax_spec()),
    ]);
    let mut permissions = std::fs::metadata(project.path.join("b.yaml"))
        .unwrap()
        .permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(project.path.join("b.yaml"), permissions).unwrap();

    let ran = project
        .run("check --fix --format json")
        .exits(2)
        .says("cannot write b.yaml: it is read-only\n  help: No file was changed.");
    assert_eq!(ran.report().of("envelope-not-required").len(), 3);
    assert_eq!(
        [project.read("a.yaml"), project.read("c.yaml")],
        [lax_spec(), lax_spec()]
    );
    assert_eq!(files_under(&project.path).len(), 4);
}
