//! Which files `--fix` writes, and how.

use std::fs;

use super::project_with;
use crate::support::*;

fn unfixed() -> String {
    Spec::returning("404", Response::of(lax_envelope())).to_string()
}

fn fixed() -> String {
    Spec::returning("404", Response::of(ENVELOPE)).to_string()
}

#[test]
fn a_file_that_git_ignores_is_fixed_only_when_named() {
    let project = project_with(unfixed())
        .with(".gitignore", "out/")
        .with("out/openapi.yaml", unfixed());
    project.git("init -q");

    project
        .run("check --fix")
        .stderr_has("fixed 1 finding in 1 file")
        .stderr_has("left out/openapi.yaml as it is: git ignores it");
    assert_eq!(project.read("openapi.yaml"), fixed());
    assert_eq!(project.read("out/openapi.yaml"), unfixed());

    project
        .run("check out/openapi.yaml --fix")
        .stderr_has("fixed 1 finding in 1 file");
    assert_eq!(project.read("out/openapi.yaml"), fixed());
}

#[cfg(unix)]
#[track_caller]
fn assert_fix_changes_only_the_text(project: &Project) {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    let path = project.path.join("openapi.yaml");
    fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    // Only root may give a file away. For anyone else, the owner to keep is the test's own.
    if let Err(error) = chown(&path, Some(1234), Some(5678)) {
        eprintln!("the file keeps its owner: {error}");
    }
    let before = fs::metadata(&path).unwrap();
    let files = files_under(&project.path);

    project.run("check --fix").stderr_has("fixed 1 finding");

    let after = fs::metadata(&path).unwrap();
    assert_eq!(project.read("openapi.yaml"), fixed());
    assert_eq!(after.mode(), before.mode());
    assert_eq!(after.uid(), before.uid());
    assert_eq!(after.gid(), before.gid());
    assert_eq!(after.nlink(), before.nlink());
    assert_eq!(files_under(&project.path), files);
}

#[cfg(unix)]
#[test]
fn a_fixed_file_keeps_its_mode_and_its_owner() {
    assert_fix_changes_only_the_text(&project_with(unfixed()));
}

#[cfg(unix)]
#[test]
fn a_fixed_file_keeps_its_other_names() {
    let project = project_with(unfixed());
    fs::hard_link(
        project.path.join("openapi.yaml"),
        project.path.join("published.txt"),
    )
    .unwrap();

    assert_fix_changes_only_the_text(&project);

    assert_eq!(project.read("published.txt"), fixed());
}

#[test]
fn if_one_file_cannot_be_written_none_is() {
    let project = project_with(unfixed())
        .with("locked.yaml", unfixed())
        .with("first.yaml", unfixed());
    let locked = project.path.join("locked.yaml");
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();
    let files = files_under(&project.path);

    let report = project
        .run("check --fix --format json")
        .exits(2)
        .stderr_has("cannot write locked.yaml: it is read-only")
        .stderr_has("No file was changed.")
        .report();

    assert_eq!(report.of("envelope-not-required").len(), 3, "{report}");
    assert_eq!(project.read("first.yaml"), unfixed());
    assert_eq!(project.read("openapi.yaml"), unfixed());
    assert_eq!(files_under(&project.path), files);
}
