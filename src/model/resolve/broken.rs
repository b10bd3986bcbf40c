//! Why a reference leads nowhere.

use super::LoadError;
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

#[derive(Clone, Debug)]
pub enum Cause {
    File(LoadError),
    /// The file exists and cannot be parsed.
    Invalid(InvalidDocument),
    Url,
    /// The step that does not exist, and one that was perhaps meant.
    NoTarget {
        step: String,
        meant: Option<String>,
    },
    Circular,
    NotText,
}

impl Broken<'_> {
    /// The finding for a file that stops the run, if that is the cause.
    pub fn invalid_document(&self) -> Option<InvalidDocument> {
        match &self.cause {
            Cause::Invalid(finding) => Some(finding.clone()),
            Cause::File(error @ LoadError::TooLarge) => {
                let message = format!(
                    "cannot read {}: {}",
                    quote(self.reference.text()),
                    error.cause()
                );
                Some(InvalidDocument::new(
                    Location::of(self.reference),
                    message,
                    "Split the file.",
                ))
            }
            _ => None,
        }
    }
}
