//! The error that ends up in a report: a file that errlint cannot work with.

use super::location::Location;
use super::syntax::SyntaxError;

/// More exact errors convert into this one. Reports show it under the rule `invalid-document`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct InvalidDocument {
    /// Boxed, to keep a `Result` small.
    pub location: Box<Location>,
    pub message: String,
    pub help: String,
}

impl InvalidDocument {
    pub fn new(location: Location, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            location: Box::new(location),
            message: message.into(),
            help: help.into(),
        }
    }
}

impl From<SyntaxError> for InvalidDocument {
    fn from(error: SyntaxError) -> Self {
        let location = Location::in_source(&error.file, error.span.clone());
        Self::new(location, error.to_string(), error.help())
    }
}
