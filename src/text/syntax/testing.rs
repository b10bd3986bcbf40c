//! Helpers for unit tests that need a parsed document.

use super::document::Document;
use crate::text::source::Source;

pub fn parse(text: &str) -> Document {
    match Document::parse(Source::detached(text.to_owned())) {
        Ok(document) => document,
        Err(error) => panic!("{} at {:?} in:\n{text}", error.cause, error.span),
    }
}
