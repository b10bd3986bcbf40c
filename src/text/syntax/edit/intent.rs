//! An edit: a change to the text, together with what it is meant to do to the tree.

use std::ops::Range;
use std::path::PathBuf;

use super::literal::Literal;
use crate::text::syntax::tree::NodeId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub path: PathBuf,
    /// The bytes that `text` replaces. It is empty for an addition.
    pub span: Range<usize>,
    pub text: String,
    /// The node that it changes, in the document that it was made for.
    pub node: NodeId,
    pub intent: Intent,
}

/// The edited text is checked against this.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Intent {
    /// A scalar gets this text.
    Rewrite(String),
    /// A map gets these entries.
    Insert(Vec<(String, Literal)>),
    /// A list gets these strings.
    Append(Vec<String>),
}
