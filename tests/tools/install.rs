//! The ways in which errlint is installed and wired into CI. They take the last commit, not the work tree.

use std::process::Command;

use crate::support::legacy::*;

/// Unoptimised, and sharing one build folder, so that three installations take about as long as one.
fn quick(program: &str, project: &Project) -> Command {
    let mut command = Command::new(program);
    command
        .current_dir(&project.path)
        .env("CARGO_TARGET_DIR", repository().join("target/install"));
    command.envs([
        ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"),
        ("CARGO_PROFILE_RELEASE_LTO", "off"),
        ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "16"),
    ]);
    command
}

#[test]
#[ignore = "needs the tools"]
fn it_installs_from_a_package_from_git_and_through_pre_commit() {
    let project = Project::new(&[]);
    // A repository of its own, because cargo and pre-commit cannot fetch from the shallow clone that CI may have.
    let copy = "mkdir source && git -C \"$0\" archive HEAD | tar x -C source";
    project
        .command("sh", &["-c", copy, repository().to_str().unwrap()])
        .exits(0);
    ["init -q", "add -A", "commit -qm source"]
        .iter()
        .for_each(|step| _ = project.git(&format!("-C source {step}")));
    let url = format!("file://{}/source", project.path.display()).replace(' ', "%20");
    let cargo =
        |arguments: &[&str]| Ran::of(quick("cargo", &project).args(arguments), b"").exits(0);
    cargo(&[
        "package",
        "--locked",
        "--no-verify",
        "--manifest-path",
        "source/Cargo.toml",
    ]);
    let package = format!("errlint-{}", env!("CARGO_PKG_VERSION"));
    project
        .command(
            "tar",
            &[
                "xzf",
                &format!(
                    "{}/target/install/package/{package}.crate",
                    repository().display()
                ),
            ],
        )
        .exits(0);
    cargo(&[
        "install",
        "--locked",
        "--root",
        "from-package",
        "--path",
        &package,
    ]);
    cargo(&[
        "install", "--locked", "--root", "from-git", "--git", &url, "errlint",
    ]);
    let spec = tool("node_modules/@octokit/openapi/generated/api.github.com.json");
    for root in ["from-package", "from-git"] {
        let installed = project.path.join(root).join("bin/errlint");
        project
            .command(&installed, &["check", &spec])
            .exits(1)
            .says("370 operation-no-errors");
        project
            .command(&installed, &["explain", "slug-unknown"])
            .exits(0)
            .says("Why it matters");
    }
    the_hook_checks_specs_when_only_a_fragment_or_the_catalog_changes(&project);
}

fn the_hook_checks_specs_when_only_a_fragment_or_the_catalog_changes(home: &Project) {
    let project = Project::copy_of(&fixture("nested-by-status/clean"));
    let revision = home.git("-C source rev-parse HEAD").stdout;
    project.write(
        ".pre-commit-config.yaml",
        format!(
            "repos:\n  - repo: {}\n    rev: '{}'\n    hooks: [{{ id: errlint }}]\n",
            home.path.join("source").display(),
            revision.trim()
        ),
    );
    project.commit();
    let hook = |argument: &str| {
        Ran::of(
            quick(&tool("venv/bin/pre-commit"), &project)
                .env("PRE_COMMIT_HOME", home.path.join("cache"))
                .args(["run", argument]),
            b"",
        )
    };
    hook("--all-files").exits(0).says("Passed");
    for file in ["responses/conflict.yaml", "errors.yaml"] {
        project.replace(file, "stale_resource", "renamed");
        project.git("add -A");
        hook("errlint").exits(1).says("slug-unknown");
        project.git("reset -q --hard");
    }
}

#[test]
#[ignore = "needs the tools"]
fn the_action_passes_its_inputs_as_data() {
    let action = yaml(&std::fs::read_to_string(repository().join("action.yml")).unwrap());
    let steps = action["runs"]["steps"].as_array().unwrap();
    assert!(steps.iter().all(|step| !text(&step["run"]).contains("${{")));
    let project = Project::copy_of(&fixture("problem-details"));
    std::fs::rename(
        project.path.join("drifted"),
        project.path.join("-a b; $(touch pwned)"),
    )
    .unwrap();
    let run = |given: &[(&str, &str)]| {
        let (step, mut shell) = (steps.last().unwrap(), Command::new("bash"));
        for (variable, expression) in step["env"].as_object().unwrap() {
            let input = text(expression)
                .trim_start_matches("${{ inputs.")
                .trim_end_matches(" }}");
            shell.env(
                variable,
                given
                    .iter()
                    .find(|(name, _)| *name == input)
                    .map_or(text(&action["inputs"][input]["default"]), |(_, value)| {
                        value
                    }),
            );
        }
        let path = format!(
            "{}:{}",
            std::path::Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        Ran::of(
            shell
                .current_dir(&project.path)
                .env("PATH", path)
                .env("GITHUB_STEP_SUMMARY", "summary.md")
                .args(["-eo", "pipefail", "-c", text(&step["run"])]),
            b"",
        )
    };
    run(&[("paths", "clean")]).exits(0);
    run(&[
        ("paths", "clean\n-a b; $(touch pwned)\n"),
        ("sarif", "out.sarif"),
    ])
    .exits(1)
    .says("::error file=-a b;");
    assert!(
        project.read("summary.md").contains("status-mismatch")
            && project.read("out.sarif").contains("status-mismatch")
    );
    project.run("check --update-baseline").exits(0);
    run(&[("sarif", "out.sarif")]).exits(0);
    assert!(
        project.read("out.sarif").contains(r#""results":[]"#),
        "{}",
        project.read("out.sarif")
    );
    run(&[("against", "`touch pwned`")]).exits(2);
    assert!(!project.path.join("pwned").exists());
}
