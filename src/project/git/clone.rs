//! Tells the clones that lack something on purpose.
//!
//! The answers serve to explain another failure, so where git cannot tell, the answer is no.

use super::command::Git;

/// Whether the clone lacks older commits.
pub fn is_shallow_clone(git: &Git) -> bool {
    git.line(&["rev-parse", "--is-shallow-repository"])
        .is_ok_and(|answer| answer == "true")
}

/// Whether the clone fetches blobs or trees only as they are needed.
pub fn is_partial_clone(git: &Git) -> bool {
    let keys = r"^(remote\..*\.promisor|extensions\.partialclone)$";
    git.optional_line(&["config", "--get-regexp", keys])
        .is_ok_and(|found| found.is_some())
}
