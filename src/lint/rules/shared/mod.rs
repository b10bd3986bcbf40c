//! What several rules have in common.

pub mod breaking;
pub mod corrections;
pub mod envelope_differences;
pub mod other_envelope;
pub mod places;
pub mod problems;
pub mod wording;
