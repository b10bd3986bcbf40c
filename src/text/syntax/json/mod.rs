//! Parses strict JSON.

mod halves;
mod reader;
mod surrogates;

use reader::Reader;
pub use surrogates::without_lone_surrogates;

use super::error::ParseError;
use super::tree::Tree;

pub fn parse(source: &str) -> Result<Tree, ParseError> {
    let result = parse_as(source, source);
    if result.is_err()
        && let Some(mended) = without_lone_surrogates(source)
    {
        return parse_as(source, &mended);
    }
    result
}

/// `text` is what the parser sees: `source` itself, or a mended copy with the same offsets.
fn parse_as(source: &str, text: &str) -> Result<Tree, ParseError> {
    match halves::find_cut(text) {
        Some(cut) => halves::parse(source, text, cut),
        None => Reader::new(source, text, 0).read_whole(),
    }
}
