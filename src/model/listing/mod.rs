//! What an error page or a source file says of the API's errors, and where it says it.

mod stated;

pub use stated::{Advice, ListedError, Listing, Stated, StatedStatuses, StatusAdvice};
