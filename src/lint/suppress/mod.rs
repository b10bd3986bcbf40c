//! Suppressions: `x-errlint-ignore` in a spec or a catalog, and `ignore` in the settings.

mod in_catalog;
mod query;
mod slug_operations;
mod suppressions;
mod written;

pub use in_catalog::statuses_in_catalog;
pub use query::IgnoreQuery;
pub use slug_operations::SlugOperations;
pub use suppressions::Suppressions;
pub use written::{Audience, KEY};
