//! A catalog in the making, from specs and from error pages.

pub mod document;
pub mod import;
pub mod infer;
pub mod listed;
pub mod update;
