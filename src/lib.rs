//! errlint holds OpenAPI specs, error pages and servers to one error catalog.
//!
//! The product is the `errlint` program. The library exists so that it can be built and fuzzed, and offers only [`run`].

#![forbid(unsafe_code)]

mod assess;
mod baseline;
mod catalog;
mod check;
mod cli;
mod contract;
mod diff;
mod draft;
mod export;
mod finding;
mod fix;
mod form;
#[cfg(fuzzing)]
pub mod fuzzing;
mod http;
mod import;
mod infer;
mod lsp;
mod markup;
mod report;
mod resolve;
mod rules;
mod settings;
mod source;
mod suppress;
mod syntax;
mod threads;
mod traffic;
mod words;
mod workspace;

/// Runs the command line with the process's arguments, and returns its exit status.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
