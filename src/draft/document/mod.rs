//! A catalog in the making, and how it is written as YAML.

mod draft;
mod policy;
mod write;
mod write_envelope;

pub use draft::{Draft, DraftedError};
