//! `init --update`.

use crate::support::*;

const PAGE: &str = "| Code | Status |\n|-|-|\n| not_found | 410 |\n| too_late | 410 |\n";

/// The catalog after an update from [`PAGE`]. A second one must change nothing.
#[track_caller]
fn updated(name: &str, catalog: &str) -> String {
    let project = Project::new().with("errors.md", PAGE);
    project.write_bytes(name, catalog);

    project
        .run("init --update --from errors.md")
        .exits(0)
        .stderr_has(&format!("updated {name}"));
    let text = project.read(name);

    project
        .run("init --update --from errors.md")
        .exits(0)
        .stderr_has("has nothing to add");
    assert_eq!(project.read(name), text);
    text
}

#[test]
fn new_slugs_and_missing_statuses_are_written_in_the_style_around_them() {
    let start = "errlint: 1\nenvelope: rfc9457\n";
    let expected_by_errors = [
        (
            "errors:\n  not_found: { status: 404 }  # kept\n\n# end\n",
            "errors:\n  not_found: { status: 404 }  # kept\n  too_late: { status: 410 }\n\n# end\n",
        ),
        (
            "errors:\n    not_found:\n        title: Lost",
            "errors:\n    not_found:\n        title: Lost\n        status: 410\n    too_late:\n      status: 410",
        ),
        (
            "errors:\n  too_late:  # soon\n  not_found: {}\n",
            "errors:\n  too_late:  # soon\n    status: 410\n  not_found: {status: 410}\n",
        ),
        (
            "errors:\nversion: 1.0.0\n",
            "errors:\n  not_found:\n    status: 410\n  too_late:\n    status: 410\nversion: 1.0.0\n",
        ),
        (
            "",
            "errors:\n  not_found:\n    status: 410\n  too_late:\n    status: 410\n",
        ),
    ];
    for (errors, expected) in expected_by_errors {
        assert_eq!(
            updated("errors.yaml", &format!("{start}{errors}")),
            format!("{start}{expected}")
        );
    }
}

#[test]
fn json_line_endings_and_a_byte_order_mark_are_kept() {
    let json = r#"{"errlint": 1, "envelope": "rfc9457", "errors": {"not_found": {"status": 404}}}"#;
    let added = r#"{"status": 404}, "too_late": { "status": 410 }"#;
    assert_eq!(
        updated("errors.json", json),
        json.replace(r#"{"status": 404}"#, added)
    );

    let saved = format!("\u{feff}{}", CATALOG.replace('\n', "\r\n"));
    assert_eq!(
        updated("errors.yaml", &saved),
        format!("{saved}  too_late: {{ status: 410 }}\r\n")
    );
}

#[test]
fn it_adds_what_the_specs_and_the_sources_have_and_says_so() {
    let catalog = catalog_with("sources: [{ files: errors.md, partial: true }]");
    let page = "| Code | Status | Retry |\n|-|-|-|\n| too_fast | 429 | yes |\n";
    let project = Project::of(catalog, Spec::returning("410", Response::naming("gone")))
        .with("errors.md", page);
    assert_contains(
        &project.check().of("slug-unknown")[0].help,
        "errlint init --update",
    );

    project
        .run("init --update")
        .exits(0)
        .stderr_has("added `too_fast`, with the status 429")
        .stderr_has("added `gone`, with the status 410")
        .stderr_has("updated errors.yaml: 2 errors added, 0 statuses filled in");

    let errors = &yaml(project.read("errors.yaml"))["errors"];
    assert_eq!(errors["too_fast"], yaml("{ status: 429, retryable: true }"));
    project.check().assert_none_of("slug-unknown");
}

#[test]
fn a_retired_or_respelled_slug_is_left_out_and_a_similar_one_is_pointed_out() {
    let project = Project::new()
        .with("errors.yaml", catalog_with("retired: [too_late]"))
        .with(
            "more.csv",
            "code,status\ntoo_late,410\nnot-found,404\nconflikt,409",
        );

    project
        .run("init --update --from more.csv")
        .exits(0)
        .stderr_has("left out `too_late`: it is retired")
        .stderr_has("left out `not-found`: it is another spelling of `not_found`")
        .stderr_has("It resembles `conflict`");

    let catalog = yaml(project.read("errors.yaml"));
    assert_eq!(
        slugs_and_statuses(&catalog),
        ["conflict 409", "conflikt 409", "not_found 404"]
    );
}

#[test]
fn each_spec_updates_its_own_catalog() {
    let project = Project::new()
        .with("a/errors.yaml", CATALOG)
        .with(
            "a/openapi.yaml",
            Spec::returning("410", Response::naming("gone")),
        )
        .with("b/errors.yaml", CATALOG)
        .with(
            "b/openapi.yaml",
            Spec::returning("404", Response::naming("not_found")),
        )
        .with("errors.md", PAGE);

    project.run("init --update").exits(0);
    assert_contains(&project.read("a/errors.yaml"), "gone");
    assert_eq!(project.read("b/errors.yaml"), CATALOG);

    project
        .run("init --update --from errors.md")
        .exits(2)
        .stderr_has("--catalog FILE");
    project
        .run("init --update --from errors.md --catalog b/errors.yaml")
        .exits(0);
    assert_contains(&project.read("b/errors.yaml"), "too_late");
    assert_lacks(&project.read("b/errors.yaml"), "gone");
}

#[test]
fn standard_output_gets_the_new_text_and_the_file_stays() {
    let project = Project::new()
        .with("errors.yaml", CATALOG)
        .with("errors.md", PAGE);

    let ran = project
        .run("init --update --from errors.md --output -")
        .exits(0);

    assert_eq!(ran.stdout, catalog_with_errors("too_late: { status: 410 }"));
    assert_eq!(project.read("errors.yaml"), CATALOG);
}

#[test]
fn an_entry_that_others_share_is_not_edited() {
    let catalog = "errlint: 1\nenvelope: rfc9457\nerrors:\n  not_found: &open { title: No }\n  other: *open\n";
    let project = Project::new()
        .with("errors.yaml", catalog)
        .with("errors.md", PAGE);

    project
        .run("init --update --from errors.md")
        .exits(2)
        .stderr_has("cannot write the status of `not_found` into errors.yaml");

    let errors = slugs_and_statuses(&yaml(project.read("errors.yaml")));
    assert_eq!(errors, ["not_found", "other", "too_late 410"]);
}

#[test]
fn without_a_catalog_or_anything_to_read_it_says_so() {
    Project::new()
        .run("init --update")
        .exits(2)
        .stderr_has("no catalog was found");
    let project = Project::new().with("errors.yaml", CATALOG);
    project
        .run("init --update")
        .exits(2)
        .stderr_has("nothing to update errors.yaml from");
}
