//! Tests that need Node, Python, Chromium, curl or Neovim. They are ignored unless asked for; `.ci/run` installs
//! what they need and asks.

mod clients;
mod install;
mod recording;
mod registry_specs;
#[path = "../support/mod.rs"]
mod support;
mod terminal;

use support::legacy::{Project, Ran};

/// Runs one of the scripts beside these tests, in the project.
fn node(project: &Project, script: &str, arguments: &[&str]) -> Ran {
    let mut command = std::process::Command::new("node");
    command
        .arg(
            support::legacy::repository()
                .join("tests/tools")
                .join(script),
        )
        .args(arguments);
    Ran::of(
        command
            .current_dir(&project.path)
            .env("NODE_PATH", support::legacy::tool("node_modules")),
        b"",
    )
}
