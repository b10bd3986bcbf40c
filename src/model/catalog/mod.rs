//! The catalog: the one file that says what an API's errors are.
//!
//! Start at `contents`, which has `Catalog` itself. `grammar` lists the keys of the file format, and
//! `read` turns a parsed file into a `Catalog`. Each other file has one of the catalog's parts.

mod contents;
mod envelope;
mod error;
mod field;
mod field_path;
mod file_glob;
pub mod grammar;
mod path_pattern;
mod place;
mod policy;
mod preset;
mod read;
mod retry;
mod scope;
mod selector;
mod slug;
mod slug_case;
mod source;
mod status_range;
#[cfg(test)]
mod tests;
mod types;

pub use contents::{Catalog, Contradiction, DuplicateSlug};
pub use envelope::{Envelope, EnvelopeId, FieldRole, OtherEnvelope};
pub use error::ErrorDefinition;
pub use field::Field;
pub use field_path::{FieldPath, Step, values_at};
pub use file_glob::{FileGlob, Wildcards};
pub use path_pattern::{text_matches, without_parameter_names};
pub use place::{CatalogPlace, Placed};
pub use policy::{Policies, Policy, codes_under};
pub use preset::PRESETS;
pub use retry::{Backoff, Retry};
pub use scope::{OperationEntry, RequiredResponse, Scope};
pub use selector::{Selectable, Selector};
pub use slug::{Slug, SlugFormat};
pub use slug_case::SlugCase;
pub use source::SourceEntry;
pub use status_range::parse_status_range;
pub use types::Types;
