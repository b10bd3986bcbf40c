//! A spec seen through a catalog: which envelope each response must have, and which errors it
//! returns. This is what the rules read. Start with `assessment.rs`.

// The result.
mod assessment;
mod body;
mod claim;
mod fit;
mod mismatch;
mod occurrence;
mod origin;
mod response_group;

// The steps that build it.
mod choose_bodies;
mod described_slugs;
mod examples;
mod find_claims;
mod find_slugs;
mod group_responses;
mod illustrations;
mod likeness;
mod offered_samples;
mod other_envelope;
mod sample_summary;
mod shared_values;
mod written_slugs;

// What is worked out when a rule asks for it.
mod beside_slugs;
mod declared_errors;
mod guesses;
mod problems;
mod renames;
mod requirements;
mod sample;
mod split_vocabularies;
mod usage;

pub use assessment::{Assessment, CheckedOperation};
pub use beside_slugs::ValueBesideSlug;
pub use body::{Body, BodyVerdict};
pub use claim::FieldClaim;
pub use declared_errors::{Declaration, DeclaredErrors, MatchedResponse};
pub use fit::NotRequired;
pub use mismatch::{FieldCheck, MismatchKind, SchemaMismatch, definition_of};
pub use occurrence::SlugOccurrence;
pub use origin::Origin;
pub use problems::ProblemOwner;
pub use renames::Renames;
pub use requirements::Requirement;
pub use response_group::{Pairing, ResponseGroup, ResponseSet};
pub use sample::{BodyMismatch, body_mismatches};
pub use sample_summary::SampleSummary;
pub use usage::Usage;
