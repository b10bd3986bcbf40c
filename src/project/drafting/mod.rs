//! The jobs of `init`: drafting a catalog, and adding to one that exists.

mod from_files;
mod new_catalog;
mod place;
mod recorded;
mod specs;
mod update;

pub use from_files::{FromFiles, WrittenPattern};
pub use new_catalog::{InitRequest, NewCatalog, draft_catalog};
pub use place::{CATALOG_NAME, contains_all};
pub use specs::find_any_specs;
pub use update::{UpdatedCatalog, update_catalogs};
