//! Tests that need Node, Python, Chromium, curl or Neovim. They are ignored unless asked for; `.ci/run` installs
//! what they need and asks.

mod action;
mod clients;
mod generated_specs;
mod install;
mod recording;
mod registry_specs;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
mod test_suites;

use std::ffi::OsStr;
use std::path::PathBuf;

use support::{LONG_TIME_LIMIT, Process, Project, Ran, path_with_errlint, read, repository, tool};

/// One of the scripts beside these tests.
fn script(name: &str) -> PathBuf {
    repository().join("tests/tools").join(name)
}

/// A compiler, an installer or a browser, to run in the project.
fn slow_program(project: &Project, program: impl AsRef<OsStr>) -> Process {
    project.program(program).time_limit(LONG_TIME_LIMIT)
}

fn node(project: &Project, script_name: &str) -> Process {
    slow_program(project, "node")
        .env("NODE_PATH", tool("node_modules"))
        .args([script(script_name)])
}

/// A page's first code block in this language that starts with these words.
#[track_caller]
fn block_of(page: &str, language: &str, start: &str) -> String {
    let page = read(&repository().join(page));
    let (_, rest) = page.split_once(&format!("```{language}\n{start}")).unwrap();
    let (rest_of_block, _) = rest.split_once("```").unwrap();
    format!("{start}{rest_of_block}")
}

fn run_script(project: &Project, script: &str) -> Ran {
    let path = format!("{}:{}", tool("venv/bin"), path_with_errlint());
    slow_program(project, "sh")
        .env("PATH", path)
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .args(["-ec", script])
        .run()
}
