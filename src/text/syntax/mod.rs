//! YAML and JSON as one tree with byte spans.
//!
//! `Document::parse` hands the text to `json` or `yaml`, which feed a `builder`, which fills a
//! `tree`. The rest of errlint sees that tree through `Node`, and changes the text through `Edit`.

mod builder;
mod digest;
mod document;
mod edit;
mod error;
mod json;
mod node;
mod sharing;
#[cfg(test)]
pub mod testing;
mod tree;
mod yaml;

pub use document::Document;
pub use edit::{Edit, Literal};
pub use error::{NESTING_LIMIT, SyntaxError};
pub use json::without_lone_surrogates;
pub use node::{DuplicateKey, Node};
pub use tree::{Kind, NodeId};
