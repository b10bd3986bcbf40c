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

use crate::text::source::{Position, Source};
use crate::text::syntax::Node;

pub use address::Address;
pub use broken::BrokenRecord;
pub use curl::is_curl;
pub use exchange::{Body, Exchange};

// OLD SIGNATURE: `Result<Exchange, BrokenRecord>`.
pub type Recorded = Result<Exchange, (Position, String)>;

// OLD SIGNATURE
impl From<BrokenRecord> for (Position, String) {
    fn from(broken: BrokenRecord) -> Self {
        (broken.at, broken.cause.to_string())
    }
}

// OLD SIGNATURE: `curl::read_curl`.
pub fn read_curl(source: &Source) -> impl Iterator<Item = Recorded> {
    curl::read_curl(source).map(Ok)
}

// OLD SIGNATURE: `har::read_har`.
pub fn read_har(root: Node<'_>) -> Option<impl Iterator<Item = Recorded>> {
    Some(har::read_har(root)?.map(|entry| Ok(entry?)))
}

// OLD SIGNATURE: `lines::read_record`.
pub fn read_record(record: Node<'_>, at: Position) -> Recorded {
    Ok(lines::read_record(record, at)?)
}
