//! What a short piece of a page is: a slug, a status, a label, a yes or a no.

pub mod cell;
pub mod label;
pub mod pattern;
pub mod spelling;
pub mod statuses;
