//! Finding the older contract in git.

use crate::support::*;

/// A catalog and a spec, in a folder whose name has a space.
fn committed_api() -> Project {
    Project::new()
        .with("my api/errors.yaml", CATALOG)
        .with(
            "my api/openapi.yaml",
            Spec::returning("4XX", Response::open()),
        )
        .committed()
}

#[test]
fn against_works_from_a_subfolder_and_takes_the_version_from_the_spec() {
    let project = committed_api();
    project.run("check --against HEAD --fail-on info").exits(0);

    project.write("my api/errors.yaml", catalog_without_conflict());
    project
        .run_in("my api", "check --against main")
        .exits(1)
        .stdout_has("the version is still 1.0.0")
        .stdout_has("main:errors.yaml");

    project.replace("my api/openapi.yaml", "1.0.0", "2.0.0");
    project
        .run("check --against HEAD")
        .exits(0)
        .stdout_has("1.0.0 to 2.0.0 allows it");
}

#[test]
fn diff_takes_a_revision_and_a_path() {
    let project = committed_api().with("my api/errors.yaml", catalog_without_conflict());

    project
        .run("diff 'HEAD:my api/errors.yaml' 'my api/errors.yaml'")
        .exits(1)
        .stdout_has("`conflict` was removed");
}

#[test]
fn against_works_in_a_linked_work_tree_with_a_revision_or_a_file() {
    let project = committed_api();
    project.git("worktree add -q linked");
    project.write("linked/my api/errors.yaml", catalog_without_conflict());

    for older in ["main", "'../my api/errors.yaml'"] {
        let report = project.report_in("linked", &format!("check --against {older}"));

        assert_eq!(report.rules(), ["slug-removed"], "{older}");
    }
}

#[test]
fn a_moved_catalog_is_followed() {
    let project = committed_api();
    project.rename("my api", "moved");
    project.rename("moved/errors.yaml", "moved/errors.yml");
    project.report("check --against HEAD").assert_clean();

    project.write("moved/errors.yml", catalog_without_conflict());

    assert_eq!(
        project.report("check --against HEAD").only().slug(),
        "conflict"
    );
}

#[test]
fn a_new_catalog_is_no_error_and_a_deleted_one_is() {
    let project = committed_api();
    project.write("other/errors.yaml", joined("errlint: 1", "envelope: {}"));
    project.write("other/openapi.yaml", project.read("my api/openapi.yaml"));
    project
        .run("check --against HEAD")
        .exits(0)
        .stderr_has("other/errors.yaml is new");

    project.remove("my api/errors.yaml");

    project
        .run("check --against HEAD")
        .exits(1)
        .stdout_has("my api/errors.yaml was deleted");
    project.run("check other --against HEAD").exits(0);
}

#[test]
fn a_spec_in_many_files_is_read_from_its_revision_without_a_checkout() {
    let project = Project::copy_of(&fixture("nested-by-status/clean"));
    project.remove("errors.yaml");
    project.commit();
    project.replace("responses/conflict.yaml", "  - stale_resource\n", "");

    for command in [
        "check --against HEAD",
        "diff HEAD:openapi.yaml openapi.yaml",
    ] {
        let report = project.report(command);

        let published = &report.only().related[0].location;
        assert_eq!(published.file, "HEAD:responses/conflict.yaml", "{command}");
    }
    assert_eq!(
        project.git("status --short").stdout,
        " M responses/conflict.yaml\n"
    );
}

#[test]
fn an_unknown_revision_exits_2() {
    committed_api()
        .run("check --against nope")
        .exits(2)
        .stderr_has("git knows no revision `nope`");
}

#[test]
fn a_revision_is_never_taken_for_an_option_of_git() {
    let project = committed_api();

    for command in [
        "check --against=--output=pwned",
        "diff -- --output=pwned:errors.yaml x",
    ] {
        project
            .run(command)
            .exits(2)
            .stderr_has("None starts with `-`");
    }
    assert_eq!(project.git("status --short").stdout, "");
}

#[test]
fn without_git_it_exits_2_and_says_to_install_it() {
    let project = committed_api();

    let ran = project
        .errlint("check --against HEAD")
        .env("PATH", "")
        .run();

    ran.exits(2).stderr_has("Install git");
}

#[test]
fn a_shallow_clone_exits_2_and_says_what_to_fetch() {
    let project = committed_api();
    project.git("commit -q --allow-empty -m second");
    project.git("clone -q --depth 1 --no-local . shallow");

    project
        .run_in("shallow", "check --against HEAD~1")
        .exits(2)
        .stderr_has("git fetch --unshallow");
}

#[test]
fn outside_a_repository_it_exits_2() {
    Project::of_spec("openapi: 3.1.0")
        .run("check --against HEAD")
        .exits(2)
        .stderr_has("not a git repository");
}
