//! Recognizes a `$ref`, and takes its text apart.

use crate::text::syntax::Node;

/// The value of `$ref`, if the node is a reference object.
///
/// A map under that key is a property that happens to have the name.
pub fn reference(node: Node<'_>) -> Option<Node<'_>> {
    node.get("$ref").filter(|value| !value.is_map())
}

/// The two parts of `errors.yaml#/NotFound`. Either may be empty.
pub struct ReferenceText<'t> {
    /// A path or a URL.
    pub address: &'t str,
    /// A JSON Pointer or the name of an anchor, without the `#`.
    pub fragment: &'t str,
}

impl<'t> ReferenceText<'t> {
    pub fn split(text: &'t str) -> Self {
        let (address, fragment) = text.split_once('#').unwrap_or((text, ""));
        Self { address, fragment }
    }
}
