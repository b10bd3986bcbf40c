//! The tests that need only Rust and git.

mod against;
mod baseline;
mod between_specs;
mod catalog;
mod cli;
mod docs;
mod escaping;
mod export;
mod fix;
mod fixtures;
mod hostile;
mod init;
mod large_files;
mod layout;
mod lsp;
mod overwriting;
mod paths;
mod properties;
mod reading;
mod references;
mod reports;
mod retry;
mod settings;
mod shapes;
mod silence;
mod slugs;
mod snapshots;
mod stability;
mod standard_headers;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod titles;
mod verify;
mod walk;
mod without_catalog;
