//! What each file was at one revision, whichever repository or submodule holds it.
//!
//! [`History`] looks a path up and reads it. [`RevisionLoader`] does so for a spec's references.

mod catalog;
mod explain;
mod loader;
mod lookup;
mod revisions;
mod settings;

pub use catalog::OldCatalog;
pub use loader::{Gaps, RevisionLoader};
pub use lookup::{History, Lookup, OldFile};
pub use settings::read_old_settings;
