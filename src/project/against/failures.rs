//! The errors for a contract that has no older version in git.

use std::path::Path;

use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;

const GIVE_OLD_SPEC: &str = "Save or build the older spec, and give it as `--against OLD_SPEC`.";

pub fn ignored_by_git(files: &Files, path: &Path) -> InvalidDocuments {
    let name = files.name(path);
    let message = format!("cannot compare {name}: git ignores it, so no revision has it");
    let help = format!(
        "{GIVE_OLD_SPEC} Or commit the file or a catalog of its errors, or list a mere copy under \
         `exclude`."
    );
    files.invalid(path, message, help).into()
}

pub fn outside_git(files: &Files, path: &Path, revision: &str) -> InvalidDocuments {
    let name = files.name(path);
    let message =
        format!("cannot compare {name} with {revision}: its place is not a git repository");
    let help = format!("{GIVE_OLD_SPEC} An older catalog can be given in the same way.");
    files.invalid(path, message, help).into()
}

/// `kind` is what the file is today: "spec" or "catalog".
pub fn was_something_else(
    files: &Files,
    path: &Path,
    revision: &str,
    kind: &str,
) -> InvalidDocuments {
    let name = files.name(path);
    let message = format!("cannot compare {name}: at {revision} that file is no {kind}");
    let help = format!(
        "If git stores it through a filter, set the filter up. If it has only now become a {kind}, \
         leave `--against` out for this one change."
    );
    files.invalid(path, message, help).into()
}

/// Nobody can correct a file in the past, so the error's usual help would mislead.
pub fn was_invalid(error: impl Into<InvalidDocuments>, revision: &str) -> InvalidDocuments {
    let help = format!(
        "It was invalid at {revision}, so there is nothing to compare with. Leave `--against` out \
         for the change that mends it."
    );
    error.into().with_help(&help)
}
