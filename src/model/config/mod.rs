//! Strict reading of the files that people write for errlint: catalogs, settings and baselines.
//!
//! Each format lists its keys once, in `Section`s. `ConfigReader` checks a file against them, and
//! `json_schema` prints them for editors.

mod grammar;
mod json_schema;
mod reader;
#[cfg(test)]
mod tests;

pub use grammar::{Key, Section, Value};
pub use reader::{ConfigReader, InvalidConfig, lenient_flag};
