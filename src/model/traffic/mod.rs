//! Recorded responses. They hold secrets, so only what a check needs is ever taken from them.

mod address;
mod as_spec;
mod broken;
mod curl;
mod exchange;
mod fields;
mod har;
mod lines;
mod request;

pub use address::Address;
pub use broken::{BrokenRecord, RecordError};
pub use curl::{is_curl, is_curl_log, read_curl};
pub use exchange::{Body, Exchange};
pub use har::read_har;
pub use lines::read_record;
