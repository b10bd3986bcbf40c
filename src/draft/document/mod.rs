//! A catalog in the making, and how it is written as YAML.

mod draft;
mod policy;
mod write;
mod write_envelope;
mod write_sources;
mod write_statuses;

pub use draft::{Draft, DraftedAdvice, DraftedError, DraftedSource, StockBody};
