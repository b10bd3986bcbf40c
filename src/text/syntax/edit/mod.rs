//! Small changes to a document's text that leave everything around them as it is written.
//!
//! `Node::rewrite`, `Node::insert` and `Node::append` propose an `Edit`. `Document::edited` applies
//! edits, and checks that the result means what they intend.

mod apply;
mod block;
mod intent;
mod literal;
#[cfg(test)]
mod properties;
mod propose;

pub use intent::Edit;
pub use literal::Literal;
