//! Catalogs to test with, and reading those that errlint writes.

use std::fmt::Display;

use serde_json::Value;

use super::{Edit, Project, indented, joined, yaml};

pub const CATALOG: &str = "\
errlint: 1
envelope:
  slug: code
  fields:
    code: string
    message: string
statuses:
  4XX: { retryable: false }
  5XX: { retryable: true }
errors:
  not_found: { status: 404 }
  conflict: { status: 409 }
";

/// [`CATALOG`], with more top-level keys.
pub fn catalog_with(keys: impl Display) -> String {
    joined(CATALOG, keys)
}

/// [`CATALOG`], with more entries under `errors`.
pub fn catalog_with_errors(errors: impl Display) -> String {
    format!("{CATALOG}{}", indented(2, errors))
}

pub fn catalog_without_conflict() -> String {
    CATALOG.edited("  conflict: { status: 409 }\n", "")
}

/// The catalog that `init` drafts.
#[track_caller]
pub fn draft(project: &Project, arguments: &str) -> Value {
    let ran = project.run(&format!("init {arguments} --output -"));
    yaml(ran.exits(0).stdout)
}

/// `slug status` for each error of a catalog, or the slug alone if it has no status. Sorted.
#[track_caller]
pub fn slugs_and_statuses(catalog: &Value) -> Vec<String> {
    let Some(errors) = catalog["errors"].as_object() else {
        panic!("expected `errors` in {catalog:#}");
    };
    let mut lines = Vec::new();
    for (slug, error) in errors {
        match error.get("status") {
            Some(status) => lines.push(format!("{slug} {status}")),
            None => lines.push(slug.clone()),
        }
    }
    lines.sort();
    lines
}
