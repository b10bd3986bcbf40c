//! What the files mean: the catalog, a spec, a spec seen through a catalog, two versions side by side, and recordings.

pub mod assess;
pub mod catalog;
pub mod config;
pub mod diff;
pub mod http;
pub mod listing;
pub mod resolve;
pub mod sources;
pub mod spec;
pub mod traffic;
