//! The rules about retrying, at their edges. What they should do is in `rules/*/rule.md` and `docs/catalog.md`.

mod answers;
mod changes;
mod flags;
mod policy_conflicts;
mod unsafe_methods;
mod waits;

use crate::support::*;

/// A catalog with these `statuses` and `errors`. Its bodies have a flag in `retry`, and a wait in `wait`.
fn catalog(keys: &str) -> String {
    let head = r"
        errlint: 1
        envelope:
          slug: code
          retryable: retry
          retry_after: wait
          fields:
            code: string
            message: string
    ";
    joined(head, keys)
}

/// `not_found` is not retryable, and `busy` is.
fn plain_catalog() -> String {
    let keys = r"
        statuses:
          4XX: { retryable: false }
          5XX: { retryable: true }
        errors:
          not_found: { status: 404 }
          busy: { status: 503 }
    ";
    catalog(keys)
}

/// The schema of one error, with one more property such as `retry: { const: true }`.
fn error_with(slug: &str, property: &str) -> String {
    all_of(&[&envelope_naming(slug), &under("properties", property)])
}

/// The findings of one rule, and any about input that cannot be read.
#[track_caller]
fn check_for(rule: &str, catalog: &str, spec: &Spec) -> Report {
    Project::of(catalog, spec).report(&format!("check openapi.yaml --select input,{rule}"))
}

#[track_caller]
fn check_catalog(catalog: &str) -> Report {
    let project = Project::new().with("errors.yaml", catalog);
    project.report("check errors.yaml")
}

/// Checks the output of `curl -i` against [`plain_catalog`].
#[track_caller]
fn verify(response: &str) -> Report {
    Project::new()
        .with("errors.yaml", plain_catalog())
        .with("response.txt", response)
        .report("verify response.txt")
}
