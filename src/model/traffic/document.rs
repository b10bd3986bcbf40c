//! Tells which recorder wrote a JSON or YAML document.

use super::broken::BrokenRecord;
use super::exchange::Exchange;
use super::{har, newman, vcr};
use crate::text::syntax::Node;

type ReadItem = fn(Node<'_>) -> Result<Exchange, BrokenRecord>;

/// For each format, the keys that lead to its list of exchanges, and the reader of an item.
const FORMATS: [(&[&str], ReadItem); 4] = [
    (&["log", "entries"], har::read_entry),
    (&["interactions"], vcr::read_interaction),
    (&["http_interactions"], vcr::read_interaction),
    (&["run", "executions"], newman::read_execution),
];

/// `None` unless it is HAR, a cassette or newman's report.
pub fn read_exchanges(
    root: Node<'_>,
) -> Option<impl Iterator<Item = Result<Exchange, BrokenRecord>>> {
    for (keys, read_item) in FORMATS {
        let list = keys.iter().try_fold(root, |map, key| map.get(key));
        if let Some(list) = list.filter(|list| list.is_list()) {
            return Some(list.items().map(read_item));
        }
    }
    None
}

/// Whether a file that starts with this text is a cassette in YAML.
pub fn is_cassette(start: &str) -> bool {
    const KEYS: [&str; 3] = ["interactions:", "http_interactions:", "recorded_with:"];
    let mut lines = start.lines();
    lines.any(|line| KEYS.iter().any(|key| line.starts_with(key)))
}
