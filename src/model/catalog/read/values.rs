//! Reads the simple values that several sections have, each with its place.

use crate::model::catalog::place::Placed;
use crate::model::config::ConfigReader;
use crate::model::http::HeaderName;
use crate::text::syntax::Node;

pub fn read_placed_flag(
    reader: &mut ConfigReader,
    map: Node<'_>,
    key: &str,
) -> Option<Placed<bool>> {
    let flag = reader.flag_of(map, key)?;
    Some(Placed::new(flag, map.get(key)?))
}

pub fn read_placed_text(
    reader: &mut ConfigReader,
    map: Node<'_>,
    key: &str,
) -> Option<Placed<String>> {
    let text = reader.text_of(map, key)?;
    Some(Placed::new(text, map.get(key)?))
}

/// Reads one header's name, or a list of them.
pub fn read_headers(
    reader: &mut ConfigReader,
    map: Node<'_>,
    key: &str,
) -> Vec<Placed<HeaderName>> {
    let mut headers = Vec::new();
    for (name, node) in reader.texts_of(map, key) {
        headers.push(Placed::new(HeaderName::new(name), node));
    }
    headers
}
