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

use std::ffi::OsStr;
use std::path::PathBuf;

use support::{LONG_TIME_LIMIT, Process, Project, repository, tool};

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
