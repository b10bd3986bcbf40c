//! What an error page or a source file says of the API's errors, and where it says it.

mod line_feeds;
mod pattern;
mod pattern_error;
mod stated;
mod values;

#[allow(unused_imports)]
pub use pattern::{Declarations, PatternTooSlow, SlugPattern, UnreadValue};
#[allow(unused_imports)]
pub use pattern_error::PatternError;
#[allow(unused_imports)]
pub use stated::{Advice, ListedError, Listing, Stated, StatedStatuses, StatusAdvice};
