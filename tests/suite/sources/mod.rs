//! The catalog's `sources`: error pages and source files, checked against it.

mod advice;
mod editor;
mod entries;
mod findings;
mod languages;
mod runs;
mod suppressions;

use std::fmt::Display;

use crate::support::*;

const CODE: &str = "app/errors.py";

/// It reads `name = Error(404, retry=False)`, with or without the arguments.
const PATTERN: &str =
    r"'^(?P<slug>\S+) = Error\((?P<status>[^,)]+)?(?:, retry=(?P<retryable>\w+))?\)'";

/// What [`CATALOG`] has.
const SOUND_CODE: &str = "not_found = Error(404)\nconflict = Error(409)\n";

/// An entry for these files, with [`PATTERN`].
fn sources(files: &str) -> String {
    format!("sources:\n  - files: {files}\n    pattern: {PATTERN}\n")
}

/// [`CATALOG`], with this text as its source [`CODE`].
fn project_with_code(code: impl Display) -> Project {
    Project::new()
        .with("errors.yaml", catalog_with(sources(CODE)))
        .with(CODE, code)
}

fn project_with_page(catalog: impl Display, page: impl Display) -> Project {
    let catalog = joined(catalog, "sources: [{ files: errors.md }]");
    Project::new()
        .with("errors.yaml", catalog)
        .with("errors.md", page)
}

/// A spec that can return both errors of [`CATALOG`].
fn sound_spec() -> Spec {
    Spec::returning("4XX", Response::open())
}

#[track_caller]
fn check(project: &Project) -> Report {
    project.report("check errors.yaml")
}
