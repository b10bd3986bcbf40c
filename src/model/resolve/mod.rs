//! Follows `$ref` within and across files.
//!
//! Start at `resolver`, which answers the questions and remembers the answers. `lookup` works out
//! what one reference points at, and `files` opens a file when the first reference leads to it.
//!
//! References are read as leniently as the common tools read them, since specs are written for
//! those tools. A comment marks each place where that is more than the standards allow.

mod broken;
mod budget;
mod files;
mod identifiers;
mod loader;
mod lookup;
mod paths;
mod pointer;
mod reference;
mod resolver;
mod suggestions;
#[cfg(test)]
mod tests;
mod uri;

pub use broken::{Broken, Cause};
pub use budget::{Budget, Cost};
pub use files::DocumentStore;
pub use loader::{LoadError, Loader, NoFiles};
pub use paths::{UrlMapping, path_of_address};
pub use pointer::step;
pub use reference::reference;
pub use resolver::Resolver;
