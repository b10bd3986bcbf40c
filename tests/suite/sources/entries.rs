//! How an entry is written, and which files it reads.

use super::{CODE, SOUND_CODE, check, project_with_code, project_with_page, sources};
use crate::support::*;

#[test]
fn each_mistake_in_an_entry_is_shown_at_its_line() {
    let catalog = r"
        errlint: 1
        envelope: rfc9457
        sources:
          - docs/errors.md # planted: invalid-document
          - files: 'src/[a' # planted: invalid-document
          - files: [] # planted: invalid-document
          - files: errors.py
            pattern: '(?P<slug>\w+' # planted: invalid-document
          - files: errors.py
            pattern: '(\w+)' # planted: invalid-document
          - files: errors.py
            pattern: '(?P<slug>\w+) (?P<stauts>\d+)' # planted: invalid-document
            case: snake # planted: invalid-document
          - files: errors.py
            pattern: '(?P<slug>(?:a{999}){999})' # planted: invalid-document
          - files: errors.md
            case: snake_case # planted: invalid-document
    ";
    let project = Project::new().with("errors.yaml", catalog);

    project
        .run("check errors.yaml --format concise")
        .exits(2)
        .stdout_has("not a usable regular expression: unclosed group")
        .stdout_has("no group named `slug`")
        .stdout_has("unknown group `stauts`")
        .stdout_has("unknown case `snake`")
        .stdout_has("the pattern is too large");
    let report = project.report("check errors.yaml");
    assert_eq!(report.places(), project.planted());
}

#[test]
fn an_entry_without_a_file_or_a_slug_stops_the_run_at_its_line() {
    for (files, message) in [
        ("app/erors.py", "`app/erors.py`: there is no such file"),
        ("app", "`app`: it is not a regular file"),
        ("app/*.go", "no file matches the source `app/*.go`"),
        ("lib/**/*.py", "no file matches the source `lib/**/*.py`"),
        (CODE, "the pattern finds no slug in app/errors.py"),
        (
            "app/*.py",
            "the pattern finds no slug in the 2 files of `app/*.py`",
        ),
    ] {
        let project = project_with_code("pass").with("app/main.py", "pass");
        project.replace("errors.yaml", CODE, files);

        let report = check(&project);

        assert_eq!(
            report.lines(),
            [format!("invalid-document errors.yaml | - files: {files}")]
        );
        assert_contains(&report.only().message, message);
        project.run("check errors.yaml --fail-on never").exits(2);
    }
}

#[test]
fn a_page_that_cannot_be_read_points_to_a_pattern() {
    let prose = project_with_page(CATALOG, "Things may go wrong.");
    let broken = Project::new()
        .with(
            "errors.yaml",
            catalog_with("sources: [{ files: codes.json }]"),
        )
        .with("codes.json", "[{");
    for project in [prose, broken] {
        let report = check(&project);

        assert_eq!(report.only().location.file, "errors.yaml");
        assert_contains(&report.only().help, "`pattern`");
    }
}

#[test]
fn the_files_of_an_entry_count_together_and_need_not_all_have_slugs() {
    let project = Project::new()
        .with(
            "api/errors.yaml",
            catalog_with(sources("[../app/**/*.py, ../app/a/errors.py]")),
        )
        .with("app/a/errors.py", "not_found = Error(404)")
        .with("app/b/c/errors.py", "conflict = Error(409)")
        .with("app/main.py", "pass");

    let report = project.report("check api/errors.yaml");

    report.assert_clean();
    assert_eq!(report.summary.sources, 3);
}

#[test]
fn an_item_of_a_list_that_gives_nothing_is_named() {
    let project = project_with_code(SOUND_CODE).with("app/main.py", "pass");
    project.replace(
        "errors.yaml",
        CODE,
        "[app/errors.py, app/main.py, lib/*.py]",
    );

    project
        .run("check errors.yaml")
        .exits(0)
        .stderr_has("app/main.py: not checked: no slug was found in it")
        .stderr_has("no file matches the source `lib/*.py`");
}

#[test]
fn a_glob_passes_over_what_a_walk_does_unless_it_names_it() {
    let project = project_with_code(SOUND_CODE).with(".errlint.yaml", "exclude: [app/tests]");
    for folder in [".cache", "node_modules", "tests"] {
        project.write(&format!("app/{folder}/errors.py"), "other = Error(400)");
    }
    project.replace("errors.yaml", CODE, "'**/errors.py'");
    check(&project).assert_clean();

    project.replace(
        "errors.yaml",
        "'**/errors.py'",
        "['*/.cache/*.py', app/tests/errors.py, app/errors.py]",
    );

    assert_eq!(check(&project).slugs_of("slug-unknown"), ["other"; 2]);
}

#[cfg(unix)]
#[test]
fn a_source_has_the_limits_of_a_reference() {
    let outer = Project::new()
        .with("private/errors.py", "secret = Error(400)")
        .with("repo/app/errors.py", SOUND_CODE);
    outer.git("-C repo init -q");
    outer.write("repo/.git/errors.py", "secret = Error(400)");
    outer.link("repo/app/link.py", "../../private/errors.py");
    outer.link("repo/out", "../private");

    for files in [
        "../private/errors.py",
        "../*/errors.py",
        "app/*.py",
        "out/*.py",
        ".git/errors.py",
        ".git/*.py",
        "'*/../.git/*.py'",
        "'{.git,none}/*.py'",
    ] {
        outer.write("repo/errors.yaml", catalog_with(sources(files)));

        outer
            .run_in("repo", "check errors.yaml")
            .exits(2)
            .stdout_lacks("secret");
    }

    outer.write("repo/errors.yaml", catalog_with(sources("app/*.py")));
    outer
        .run_in("repo", "check errors.yaml")
        .stdout_has("--root DIR");
    outer
        .run_in("repo", "check errors.yaml --root ../private")
        .exits(1)
        .stdout_has("`secret` is not in the catalog");
}

#[test]
fn a_long_pattern_is_not_tried_on_a_large_file() {
    let project = project_with_code("a".repeat(1_000_000));
    project.replace("errors.yaml", "'^", "'(?:a*){1900}");

    let report = check(&project);

    assert_contains(&report.only().location.text, "pattern:");
    assert_contains(&report.only().message, "app/errors.py is past the limit");
}
