//! Sets up documents for the unit tests of this module.

use crate::model::resolve::{DocumentStore, NoFiles, Resolver};
use crate::text::source::Source;
use crate::text::syntax::Document;

pub fn parse(text: &str) -> Document {
    Document::parse(Source::detached(text.to_owned())).unwrap()
}

/// Runs a test on a document that can refer to no other file.
pub fn with_resolver(text: &str, test: impl for<'a> FnOnce(&'a Resolver<'a>)) {
    let document = parse(text);
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, &document, &NoFiles, &[]);
    test(&resolver);
}
