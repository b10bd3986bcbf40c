//! One place where a response names a slug.

use crate::model::catalog::{Envelope, ErrorDefinition};
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;

/// RFC 9457's `type` for a problem that has none.
pub(super) const NO_SLUG: &str = "about:blank";

#[derive(Clone, Copy)]
pub struct SlugOccurrence<'a> {
    /// The slug field's whole value.
    pub stated: StatedValue<'a>,
    /// `None` if the value does not fit `slug_format`.
    pub slug: Option<&'a str>,
    /// `None` if the catalog lacks the slug.
    pub error: Option<&'a ErrorDefinition>,
    /// Whether it ties the slug to the response's status. A vocabulary, which is a list of slugs
    /// that several statuses share, does not.
    pub is_paired: bool,
    /// Whether the response's vocabulary has already named the slug.
    pub is_repeat: bool,
    /// `None` in `x-error-slugs`, where slugs are written without `slug_format`.
    pub envelope: Option<&'a Envelope>,
}

impl<'a> SlugOccurrence<'a> {
    /// The slug, or the value that should have held one.
    pub fn name(&self) -> &'a str {
        self.slug.unwrap_or(self.stated.text())
    }

    pub fn place(&self) -> Node<'a> {
        self.stated.place
    }

    /// Whether the response is taken to return the slug, whatever the catalog says of it. Of a
    /// vocabulary it returns only the errors of its status, and the slugs that the catalog lacks.
    pub fn is_returned_regardless(&self) -> bool {
        self.is_paired || self.error.is_none()
    }
}
