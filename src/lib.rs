//! errlint checks OpenAPI specs, error pages and servers against one error catalog.
//!
//! The product is the `errlint` program. The library exists so that it can be built and fuzzed,
//! and offers only [`run`]. `docs/architecture.md` shows how the data flows through the modules.

#![forbid(unsafe_code)]

mod cli;
mod draft;
#[cfg(fuzzing)]
pub mod fuzzing;
mod lint;
mod lsp;
mod model;
mod output;
mod project;
mod text;

/// Runs the command line with the process's arguments, and returns its exit status.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
