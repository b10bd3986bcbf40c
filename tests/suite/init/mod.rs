//! `errlint init`: drafting a catalog, and adding to one.

mod advice;
mod formats;
mod from_files;
mod from_specs;
mod kinds_of_list;
mod not_slugs;
mod saved_pages;
mod update;

use serde_json::Value;

use crate::support::*;

#[track_caller]
fn draft_from(name: &str, page: &str) -> Value {
    draft(&Project::new().with(name, page), &format!("--from {name}"))
}

#[track_caller]
fn assert_lists_both_errors(name: &str, page: &str) {
    let errors = slugs_and_statuses(&draft_from(name, page));
    assert_eq!(errors, ["bad_key 401", "busy [502,503]"], "{page}");
}

/// Each slug of a Markdown page, with its statuses.
#[track_caller]
fn errors_on(page: &str) -> Vec<String> {
    slugs_and_statuses(&draft_from("errors.md", page))
}

#[track_caller]
fn assert_refused(name: &str, page: &str, cause: &str) {
    let project = Project::new().with(name, page);
    project
        .run(&format!("init --from {name} --output -"))
        .exits(2)
        .stderr_has(cause)
        .stderr_has("--pattern");
}
