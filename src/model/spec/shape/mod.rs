//! Answers questions about a schema, such as "which values may the field `code` have?".
//!
//! A [`Shape`] is the id of a schema whose references have been followed. Take this schema:
//!
//! ```yaml
//! allOf:
//!   - $ref: '#/components/schemas/Error'    # `code` is a required string
//!   - oneOf:
//!       - properties: { code: { const: gone } }
//!       - properties: { code: { const: stale }, etag: {} }
//! ```
//!
//! Its shape is a small graph: all of `Error` and of (any of the two branches). Each field has a
//! shape too, which is built in the same way from the schemas that declare the field:
//!
//! - The [`SchemaFacts`] of `code` say: a string, always declared, `gone` or `stale`.
//! - Those of `etag` say: declared in some branch, but not in all.
//! - Narrowed to `code: stale`, only the second branch is left, and `etag` is always declared.
//!
//! Shapes are lazy and cached. A field's schema is read only when something asks about that field,
//! so recursive schemas end and unrelated files stay closed. `allOf` and `oneOf` are never
//! multiplied out, and each answer is worked out once.
//!
//! `graph` stores the shapes, `compile` makes them from schemas, and `shapes` steps from a shape to
//! its fields. `narrow`, `locate`, `samples` and `siblings` ask further questions.

mod alternatives;
mod annotations;
mod branch_index;
mod combine;
mod compile;
mod discriminator;
mod facts;
mod graph;
mod implicit;
mod keywords;
mod locate;
mod narrow;
mod node;
mod prune;
mod samples;
mod shapes;
mod siblings;
#[cfg(test)]
mod tests;
mod unions;

pub(super) use discriminator::mapped_schema;
pub use facts::SchemaFacts;
pub use locate::{FieldDeclaration, MissingField};
pub use narrow::ShapeOnPath;
pub use node::Shape;
pub use shapes::Shapes;
pub use siblings::IgnoredKeyword;
