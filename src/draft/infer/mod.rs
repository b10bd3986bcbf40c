//! Works out from specs what their catalog would say. `init` drafts a catalog from that, and
//! `check` uses the envelope for a spec that has no catalog.
//!
//! The envelope comes first: `bodies` reads the error bodies, `field_stats` counts their fields,
//! `field_roles` guesses which field is the slug, and `envelope` puts these together. The specs can
//! then be read through that envelope, and `errors` collects the slugs that they name.

mod bodies;
mod catalog;
mod envelope;
mod errors;
mod field_roles;
mod field_stats;
mod nesting;
mod preset;
mod slug_format;

pub use catalog::{catalog_of, catalog_of_spec, describe};
pub use envelope::{majority_envelope, most_common_envelope};
pub use errors::add_errors;
pub use field_roles::{CandidateField, assign_roles};
pub use nesting::{drop_containers, envelope_fields};
pub use preset::preset_for;
pub use slug_format::shared_prefix;
