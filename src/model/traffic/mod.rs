//! Recorded responses. They hold secrets, so only what a check needs is ever taken from them.

mod address;
mod as_spec;
mod broken;
mod bytes;
mod curl;
mod document;
mod exchange;
mod fields;
mod har;
mod lines;
mod newman;
mod request;
mod routes;
mod vcr;

pub use address::Address;
pub use broken::{BrokenRecord, RecordError};
pub use curl::{is_curl, is_curl_log, read_curl};
pub use document::{is_cassette, read_exchanges};
pub use exchange::{Body, Exchange};
pub use lines::read_record;
pub use request::Request;
pub use routes::{FinalSlash, Routes};
