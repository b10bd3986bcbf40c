//! Compares two versions of an API's error contract. The rules decide which differences matter.
//!
//! There are two kinds of comparison. A [`Change`] compares two catalogs, two specs, or one of
//! each. A [`SpecChange`] compares two versions of a spec that has a catalog.

mod change;
mod contract;
mod deletion;
mod losses;
mod majority;
mod moves;
mod operations;
mod renames;
mod spec_change;
mod version;

pub use change::{Change, KeptDefinition, KeptError};
pub use contract::{ContractVersion, PublishedError};
pub use deletion::Deletion;
pub use losses::LostPromise;
pub use majority::MajorityShape;
pub use moves::Move;
pub use spec_change::{SpecChange, dropped_errors};
pub use version::VersionChange;
