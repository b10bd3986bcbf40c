//! What an error page or a source file says of the API's errors, and where it says it.

mod line_feeds;
mod pattern;
mod pattern_error;
mod stated;
mod values;

pub use pattern::{Declarations, SlugPattern, UnreadValue};

pub use pattern_error::PatternError;
pub use stated::{Advice, ListedError, Listing, Stated, StatedStatuses, StatusAdvice};
