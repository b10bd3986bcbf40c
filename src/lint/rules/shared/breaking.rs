//! Violations for changes that break clients. A new major version allows them.

use crate::lint::rules::framework::Violation;
use crate::model::diff::Change;
use crate::model::diff::Deletion;

pub const TELL_CLIENTS: &str = "Tell clients in the release notes.";

/// `what` says what changed. `keep` says how to avoid the change, without a full stop.
pub fn breaking_change<'a>(change: &Change<'a>, what: &str, keep: &str) -> Violation<'a> {
    if change.is_allowed() {
        breaking_change_with_help(change, what, TELL_CLIENTS)
    } else {
        breaking_change_with_help(
            change,
            what,
            &format!("{keep}, or raise the major version."),
        )
    }
}

pub fn breaking_change_with_help<'a>(change: &Change<'a>, what: &str, help: &str) -> Violation<'a> {
    let mut violation = Violation::new(format!("{what} ({})", change.version_change), help);
    violation.is_allowed = change.is_allowed();
    violation
}

/// `promises` completes "with its …".
pub fn deleted_contract<'a>(deletion: &Deletion<'a>, promises: &str) -> Violation<'a> {
    Violation::new(
        format!("{} was deleted, with its {promises}", deletion.description),
        "Restore it. If the API is gone too, accept this under `ignore` in .errlint.yaml.",
    )
}

/// The help for a field or a header that was taken away.
pub const KEEP_PROMISE: &str = "Keep sending what clients were promised";
