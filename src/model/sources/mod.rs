//! The files of one `sources` entry, seen through their catalog. Rules read a `SourceSet`.

mod advice;
mod file;
mod misspellings;
mod set;

pub use advice::{AdviceLine, HeldAdvice, advice_lines};
pub use file::{ListedFile, TextPlace};
pub use set::{Mention, SourceSet};
