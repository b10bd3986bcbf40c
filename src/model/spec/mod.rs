//! What a spec says about its errors, in the same terms from Swagger 2.0 to OpenAPI 3.2.
//!
//! [`Spec::read`] finds the [`Operation`]s and their error [`Response`]s. The schema of each body
//! becomes a [`Shape`]. A part that cannot be read becomes a [`Problem`], and reading goes on.

mod code_list;

mod dialect;
mod document;
mod example_body;
mod expect;
mod expected;
mod ids;
mod operation;
mod other_uses;
mod patch;
mod problem;
mod read;
mod request;
mod response;
mod servers;
mod shape;
mod stated_value;
#[cfg(test)]
mod testing;

pub use code_list::{
    CodeLists, ListedCode, codes_in_error_sections, listed_codes, sounds_like_error,
};
pub use dialect::Dialect;
pub use document::{DeclaredResponse, Spec};
pub use expected::Expected;
pub use ids::{DeclaredId, OperationId, ResponseId};
pub use operation::Operation;
pub use other_uses::{OtherUses, SearchDepth};
pub use patch::Patch;
pub use problem::{Problem, Unread};
pub use read::Webhooks;
pub use response::{Media, MediaSchema, Response};
pub use shape::{
    FieldDeclaration, IgnoredKeyword, MissingField, SchemaFacts, Shape, ShapeOnPath, Shapes,
};
pub use stated_value::StatedValue;
