//! A catalog or a spec that an older revision has, and that is gone.

use crate::text::syntax::Node;

pub struct Deletion<'a> {
    /// The top of the old file.
    pub root: Node<'a>,
    /// Such as "the catalog errors.yaml".
    pub description: String,
    pub slugs: Vec<&'a str>,
}
