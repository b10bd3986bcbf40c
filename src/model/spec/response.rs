//! An error response: its bodies, headers and examples.

use super::problem::Problem;
use super::shape::Shape;
use super::stated_value::StatedValue;
use crate::model::http::{HeaderName, MediaType};
use crate::text::syntax::Node;

#[derive(Debug)]
pub struct Response<'a> {
    /// The response itself, past any reference that can be followed.
    pub node: Node<'a>,
    pub media: Vec<Media<'a>>,
    /// The names, as nodes.
    pub headers: Vec<Node<'a>>,
    /// Whether it may have a body that could not be read.
    pub hides_body: bool,
    /// Whether it may have headers that could not be read.
    pub hides_headers: bool,
    pub problems: Vec<Problem<'a>>,
    pub description: Option<Node<'a>>,
    /// `x-error-slugs`.
    pub listed_slugs: Option<Node<'a>>,
    /// `x-retryable`.
    pub retryable: Option<Node<'a>>,
}

impl<'a> Response<'a> {
    /// A response with no body and no headers.
    pub fn bare(node: Node<'a>) -> Self {
        Self {
            node,
            media: Vec::new(),
            headers: Vec::new(),
            hides_body: false,
            hides_headers: false,
            problems: Vec::new(),
            description: None,
            listed_slugs: None,
            retryable: None,
        }
    }

    pub fn header(&self, name: &HeaderName) -> Option<Node<'a>> {
        self.headers
            .iter()
            .copied()
            .find(|header| name.matches(header.text()))
    }
}

/// A response's body in one media type.
#[derive(Debug)]
pub struct Media<'a> {
    pub media_type: MediaType,
    /// Where the media type is written.
    pub named_at: Node<'a>,
    /// The map that holds `schema`, or would.
    pub holder: Node<'a>,
    pub schema: Option<MediaSchema<'a>>,
    pub examples: Vec<StatedValue<'a>>,
}

/// The schema of a body.
#[derive(Clone, Copy, Debug)]
pub struct MediaSchema<'a> {
    /// As written under `schema` or `itemSchema`: the schema or a reference to it.
    pub node: Node<'a>,
    pub shape: Shape,
}
