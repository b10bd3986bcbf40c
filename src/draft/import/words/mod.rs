//! What a short piece of a page is: a slug, a status, a label, a topic, a yes or a no.

pub mod cell;
pub mod label;
pub mod pattern;
pub mod slug_line;
pub mod spelling;
pub mod statuses;
pub mod topic;
pub mod vocabulary;
