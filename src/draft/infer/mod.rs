//! Works out from specs what their catalog would say. `init` drafts a catalog from that, and
//! `check` uses the envelope for a spec that has no catalog.
//!
//! 1. `survey` gathers the error bodies, each as a list of fields and their values.
//! 2. `own_bodies` tells the API's own bodies from those of its framework or gateway.
//! 3. `slug_field` and `field_roles` weigh which field is the slug, the status and so on.
//! 4. `envelope` puts these together.
//! 5. The specs can then be read through that envelope, and `errors` collects the slugs.

mod body;
mod candidate;
mod catalog;
mod contender;
mod described;
mod envelope;
mod errors;
mod field_roles;
mod field_stats;
mod groups;
mod health;
mod names;
mod nesting;
mod own_bodies;
mod preset;
mod read_body;
mod slug_field;
mod slug_format;
mod stock;
mod survey;
mod values;

pub use candidate::CandidateField;
pub use catalog::{InferredCatalog, catalog_of_spec};
pub use envelope::infer_envelope;
pub use errors::{add_errors, checked_errors};
pub use field_roles::assign_roles;
pub use names::NameClass;
pub use nesting::{drop_containers, envelope_fields};
pub use preset::preset_for;
pub use slug_format::shared_prefix;
pub use survey::Survey;
pub use values::ValueKind;
