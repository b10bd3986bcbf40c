//! The ways in which errlint is installed. They take the last commit, not the work tree.

use std::path::PathBuf;

use crate::slow_program;
use crate::support::*;

fn build_folder() -> PathBuf {
    repository().join("target/install")
}

/// A program that builds errlint. It does so unoptimised and in one shared folder, so that three installations take
/// about as long as one.
fn builder(project: &Project, program: &str) -> Process {
    slow_program(project, program)
        .env("CARGO_TARGET_DIR", build_folder())
        .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0")
        .env("CARGO_PROFILE_RELEASE_LTO", "off")
        .env("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "16")
}

/// `source` is a repository of its own, because cargo and pre-commit cannot fetch from the shallow clone that CI may
/// have.
fn folder_with_the_source() -> Project {
    let folder = Project::new();
    let source = quoted(repository());
    folder
        .shell(&format!(
            "mkdir source && git -C {source} archive HEAD | tar x -C source"
        ))
        .exits(0);
    folder.git("-C source init -q");
    folder.git("-C source add -A");
    folder.git("-C source commit -qm source");
    folder
}

/// One test, since the installations share a build folder.
#[test]
#[ignore = "needs the tools"]
fn it_installs_from_a_package_from_git_and_through_pre_commit() {
    let home = folder_with_the_source();

    install_from_a_package(&home, "from-package");
    assert_it_works(&home, "from-package");

    install_from_git(&home, "from-git");
    assert_it_works(&home, "from-git");

    assert_the_hook_runs_when_only_a_fragment_the_catalog_or_a_source_changes(&home);
}

fn install_from_a_package(home: &Project, root: &str) {
    let package = format!("errlint-{}", env!("CARGO_PKG_VERSION"));
    let archive = build_folder().join(format!("package/{package}.crate"));

    builder(home, "cargo")
        .words("package --locked --no-verify --manifest-path source/Cargo.toml")
        .run()
        .exits(0);
    home.program("tar")
        .words("xzf")
        .args([archive])
        .run()
        .exits(0);
    builder(home, "cargo")
        .words(&format!("install --locked --root {root} --path {package}"))
        .run()
        .exits(0);
}

fn install_from_git(home: &Project, root: &str) {
    let url = url::Url::from_file_path(home.path.join("source")).unwrap();

    builder(home, "cargo")
        .words(&format!(
            "install --locked --root {root} --git {url} errlint"
        ))
        .run()
        .exits(0);
}

fn assert_it_works(home: &Project, root: &str) {
    let installed = home.path.join(root).join("bin/errlint");
    let spec = tool("node_modules/@octokit/openapi/generated/api.github.com.json");

    home.program(&installed)
        .args(["check", &spec])
        .run()
        .exits(1)
        .stdout_has("370 operation-no-errors");
    home.program(&installed)
        .words("explain slug-unknown")
        .run()
        .exits(0)
        .stdout_has("Why it matters");
}

fn assert_the_hook_runs_when_only_a_fragment_the_catalog_or_a_source_changes(home: &Project) {
    let source = home.path.join("source");
    let revision = home.git("-C source rev-parse HEAD").stdout;
    let settings = format!(
        r"
        repos:
          - repo: {}
            rev: '{}'
            hooks:
              - id: errlint
        ",
        source.display(),
        revision.trim()
    );
    let project = Project::copy_of(&fixture("nested-by-status/clean"))
        .with(".pre-commit-config.yaml", settings)
        .committed();
    let pre_commit = |arguments: &str| {
        builder(&project, &tool("venv/bin/pre-commit"))
            .env("PRE_COMMIT_HOME", home.path.join("cache"))
            .words(arguments)
            .run()
    };

    pre_commit("run --all-files").exits(0).stdout_has("Passed");
    for file in ["responses/conflict.yaml", "errors.yaml"] {
        project.replace(file, "stale_resource", "renamed");
        project.git("add -A");
        pre_commit("run errlint")
            .exits(1)
            .stdout_has("slug-unknown");
        project.git("reset -q --hard");
    }

    let entry = r"sources: [{ files: errors.py, pattern: '(?P<slug>\w+) =', partial: true }]";
    project.write("errors.yaml", joined(project.read("errors.yaml"), entry));
    project.commit();
    project.write("errors.py", "renamed = 1");
    project.git("add -A");
    pre_commit("run errlint")
        .exits(1)
        .stdout_has("slug-unknown");
}
