//! Finds the error codes that a description lists in a table or a list.
//!
//! A description is mostly prose, and prose names no slug. So this asks more of a table or a list
//! than the importer of error pages does, which is told that its page is about errors.

mod blocks;
mod cache;
mod list;
mod read;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub use cache::CodeLists;
pub use read::{codes_in_error_sections, listed_codes};
pub use words::{ListedCode, sounds_like_error};
