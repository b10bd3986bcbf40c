//! Why a reference leads nowhere.

use super::loader::LoadError;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Node;
use crate::text::words::quote;

#[derive(Clone, Debug)]
pub struct Broken<'a> {
    /// The `$ref`'s value.
    pub reference: Node<'a>,
    pub cause: Cause,
}

/// The rule `unresolved-ref` puts these into words.
#[derive(Clone, Debug)]
pub enum Cause {
    /// The file cannot be read.
    File(LoadError),
    /// The file was read and cannot be parsed.
    Invalid(InvalidDocument),
    /// A URL that is neither a schema's `$id` nor mapped to a folder. errlint downloads nothing.
    Url,
    /// The file is there, and the pointer leads to nothing in it.
    NoTarget {
        /// The first step that does not exist.
        step: String,
        /// The key that was perhaps meant.
        meant: Option<String>,
    },
    /// The references lead back to themselves, or through too many others.
    Circular,
    /// The `$ref`'s value is not a string.
    NotText,
}

impl Broken<'_> {
    /// The error that stops the run, if the reference is right and errlint cannot use its file.
    pub fn invalid_document(&self) -> Option<InvalidDocument> {
        match &self.cause {
            Cause::Invalid(invalid) => Some(invalid.clone()),
            Cause::File(error @ LoadError::TooLarge) => Some(InvalidDocument::new(
                Location::of(self.reference),
                format!("cannot read {}: {error}", quote(self.reference.text())),
                "Split the file.",
            )),
            _ => None,
        }
    }
}
