//! Reads the error page or table that a team already has.
//!
//! 1. `formats` turns each kind of file into the same blocks, and `outline` nests them as sections.
//! 2. `samples` reads the sample bodies, and tells which of their fields is the slug.
//! 3. `lists` finds everything that could be a list of errors, and `choice` weighs which are.
//! 4. `advice` reads what tables and lists say of retrying.
//! 5. `page` puts these together. `as_draft` and `as_listing` are two views of the result: one to
//!    start a catalog from, and one to check against a catalog.

mod advice;
mod as_draft;
mod as_listing;
mod block;
mod choice;
mod claim;
mod entry;
mod envelope;
mod error;
mod formats;
mod hints;
mod known;
mod lists;
mod mentioned;
mod merge;
mod outline;
mod page;
mod recording;
mod sampled;
mod samples;
mod words;

pub use as_draft::{Imported, import_page};
pub use as_listing::list_errors;
pub use hints::Hints;
pub use recording::{RecordedError, import_recording};
