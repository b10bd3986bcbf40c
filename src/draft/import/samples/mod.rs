//! The sample bodies that a page shows, and which of their fields is the slug.

mod sample;
mod scan;
mod slug_field;

pub use sample::{Sample, error_samples, shows_numeric_code};
pub use scan::SampleField;
pub use slug_field::{SlugField, choose_slug_field, is_code};
