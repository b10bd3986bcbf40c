//! Finds and reads the files of a catalog's `sources`.

mod failures;
mod find;
mod read;

pub use read::read_sources;
