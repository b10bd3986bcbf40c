//! A place in a file. It owns its text, so it outlives the document that it points into.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::source::{Excerpt, Position, Source};
use super::syntax::Node;

#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    pub file: Arc<str>,
    /// The JSON Pointer to the node. It is empty for the root, and for a place that is no node.
    pub pointer: String,
    pub start: Position,
    pub end: Position,
    /// Absent where reports show no source: in uses, and in recordings, which hold secrets.
    pub excerpt: Option<Excerpt>,
}

impl Location {
    /// Where a report points for a node.
    pub fn of(node: Node<'_>) -> Self {
        Self {
            pointer: node.pointer(),
            ..Self::in_source(&node.document.source, node.highlighted_span())
        }
    }

    pub fn without_excerpt(node: Node<'_>) -> Self {
        let source = &node.document.source;
        let span = node.highlighted_span();
        Self {
            file: source.name.clone(),
            pointer: node.pointer(),
            start: source.position(span.start),
            end: source.position(span.end),
            excerpt: None,
        }
    }

    /// A span of bytes that need not be a node.
    pub fn in_source(source: &Source, span: Range<usize>) -> Self {
        Self {
            file: source.name.clone(),
            pointer: String::new(),
            start: source.position(span.start),
            end: source.position(span.end),
            excerpt: Some(source.excerpt(span)),
        }
    }

    /// In a file whose text is unknown or must not be shown.
    pub fn at(file: Arc<str>, start: Position) -> Self {
        Self {
            file,
            pointer: String::new(),
            start,
            end: start,
            excerpt: None,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}
