//! `check --against`: each contract is compared, or is new, or makes the exit status 2.

mod compared;
mod deleted;
mod exemptions;
mod git_setups;
mod revisions;

use crate::support::*;

/// A spec that its title and its path tell from others, and whose 404 has one slug.
fn spec_of(name: &str, slug: &str) -> Spec {
    Spec::of(&format!("GET /{name}"))
        .title(name)
        .response("404", Response::naming(slug))
}

/// It returns both errors of [`CATALOG`].
fn spec_with_both_errors() -> Spec {
    spec_of("pets", "not_found").response("409", Response::naming("conflict"))
}
