//! What each file was at one revision, whichever repository or submodule holds it.
//!
//! [`History`] looks a path up and reads it. [`RevisionLoader`] does so for a spec's references.

mod explain;
mod loader;
mod lookup;
mod revisions;

pub use loader::{Gaps, RevisionLoader};
pub use lookup::{History, Lookup, OldFile};
