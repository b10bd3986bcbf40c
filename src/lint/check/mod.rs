//! The one pipeline, from documents to findings. It touches no files: a `Loader` supplies them.
//!
//! Each entry point reads its documents into the model, calls `run_rules`, and hands the violations
//! to a `Collector`, which turns them into findings.

// The entry points.
mod catalog;
mod catalogued;
mod compare;
mod deleted;
mod fix_impact;
mod sources;
mod spec;
mod verify;

// What they share.
mod collector;
mod findings;
mod mentions;
mod merge;
mod options;
mod row;
mod run_rules;
mod unread;

pub use catalog::{check_catalog, check_family, check_usage};
pub use catalogued::{CataloguedSpec, CurrentCatalog, compare_catalogued};
pub use compare::{ContractComparison, Side, compare};
pub use deleted::{deleted_catalog, deleted_spec};
pub use findings::Findings;
pub use fix_impact::{FixImpact, fix_impact};
pub use mentions::SlugMention;
pub use options::Options;
pub use sources::check_sources;
pub use spec::{CheckedSpec, Peers, check_spec, survey_spec, version_of};
pub use verify::{
    Contract, Receiver, Recording, SpecToVerify, Verification, VerifyJob, verify_recordings,
};
