//! Parses a large JSON text on two threads.
//!
//! The text is cut at a comma that seems to lie between two entries of nested maps, and another
//! thread parses what follows as if it did. If the guess is right, the reader of the first half
//! arrives at the cut with just those maps open, and the halves are joined. If not, that reader
//! carries on by itself.

use memchr::memchr_iter;

use super::reader::Reader;
use crate::text::syntax::builder::{DEEPEST_CUT, can_be_grafted};
use crate::text::syntax::error::ParseError;
use crate::text::syntax::tree::{Flags, Kind, Tree};
use crate::text::threads;

/// In bytes. A smaller text is not worth a second thread.
const SMALLEST_HALF: usize = 512 << 10;
/// A key that is indented further is likely to be too deep for a cut.
const WIDEST_INDENT: usize = 6;

/// The entries after the cut of one map that is open at the cut.
struct RestOfMap {
    entries: Tree,
    /// The offset past the map's closing brace.
    end: usize,
}

/// The first comma past the middle that ends a line and comes before a little-indented key.
pub fn find_cut(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let middle = bytes.len() / 2;
    if middle < SMALLEST_HALF {
        return None;
    }
    for distance in memchr_iter(b'\n', &bytes[middle..]) {
        let (before, after) = bytes.split_at(middle + distance);
        let before = before.strip_suffix(b"\r").unwrap_or(before);
        if before.ends_with(b",") && starts_with_shallow_key(&after[1..]) {
            return Some(before.len() - 1);
        }
    }
    None
}

fn starts_with_shallow_key(line: &[u8]) -> bool {
    let mut start = line.iter().take(WIDEST_INDENT + 1);
    start.find(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b'"')
}

pub fn parse(source: &str, text: &str, cut: usize) -> Result<Tree, ParseError> {
    let mut reader = Reader::new(source, text, 0);
    let mut second_half = None;
    threads::alongside(
        || reader.read_until(cut),
        || second_half = read_second_half(source, text, cut),
    )?;

    if let Some(maps) = second_half
        && reader.offset() == cut
        && reader.builder.is_within_maps(maps.len())
    {
        for rest in maps {
            reader.builder.graft(&rest.entries);
            reader.builder.close(rest.end)?;
        }
        return Ok(reader.builder.finish());
    }
    reader.resume()?;
    reader.finish()
}

/// The rest of each map that is open at the cut, innermost first. `None` if the text is not that.
fn read_second_half(source: &str, text: &str, cut: usize) -> Option<Vec<RestOfMap>> {
    let mut maps = Vec::new();
    let mut offset = cut;
    while !is_whitespace(&text[offset..]) {
        if maps.len() == DEEPEST_CUT {
            return None;
        }
        // The other reader comes to any real error by itself, and reports it.
        let rest = read_rest_of_map(source, text, offset).ok()?;
        if !can_be_grafted(&rest.entries) {
            return None;
        }
        offset = rest.end;
        maps.push(rest);
    }
    Some(maps)
}

fn read_rest_of_map(source: &str, text: &str, start: usize) -> Result<RestOfMap, ParseError> {
    let mut reader = Reader::new(source, text, start);
    reader.builder.open(Kind::Map, Flags::NONE, start)?;
    reader.resume()?;
    Ok(RestOfMap {
        end: reader.offset(),
        entries: reader.builder.finish(),
    })
}

fn is_whitespace(text: &str) -> bool {
    text.trim_start_matches([' ', '\t', '\n', '\r']).is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::{json, testing};

    /// Over a megabyte of entries, with escapes, references, duplicate keys and large maps.
    fn entries() -> String {
        let fields: Vec<_> = (0..30).rev().map(|n| format!(r#""f{n}": {n}"#)).collect();
        let fields = fields.join(", ");
        let padding = "x".repeat(1000);
        let mut entries = Vec::new();
        for number in 0..1000 {
            entries.push(format!(
                r##"    "\/p{number}": {{ "$ref": "#/a", "d": 1, "d": ["a\n{number}", null], "large": {{ {fields} }}, "padding": "{padding}" }}"##
            ));
        }
        entries.join(",\n")
    }

    fn spec(entries: &str) -> String {
        format!("{{\n  \"paths\": {{\n{entries}\n  }},\n  \"openapi\": \"3.1.0\"\n}}\n")
    }

    /// Checks that a document has the tree that one reader gives, and returns its count of grafts.
    fn grafts_in_same_tree(text: &str) -> usize {
        assert!(find_cut(text).is_some(), "the text is not cut");
        let tree = testing::parse(text).tree;
        tree.assert_same_as(&Reader::new(text, text, 0).read_whole().unwrap(), text);
        tree.grafts
    }

    #[test]
    fn two_halves_give_the_tree_that_one_reader_gives() {
        let text = spec(&entries());
        // One graft for the rest of `paths`, and one for the rest of the root.
        assert_eq!(grafts_in_same_tree(&text), 2);
        assert_eq!(grafts_in_same_tree(&text.replace('\n', "\r\n")), 2);
    }

    #[test]
    fn a_key_of_the_second_half_hides_one_of_the_first() {
        let text = spec(&entries()).replace("p900\"", "p1\"");
        assert_eq!(grafts_in_same_tree(&text), 2);
    }

    #[test]
    fn duplicates_within_the_second_half_are_left_to_one_reader() {
        let text = spec(&entries()).replace("p900\"", "p901\"");
        assert_eq!(grafts_in_same_tree(&text), 0);
    }

    #[test]
    fn a_cut_within_a_list_is_left_to_one_reader() {
        let text = format!("{{\"list\": [{{\n{}\n}}]}}", entries());
        assert_eq!(grafts_in_same_tree(&text), 0);
    }

    #[test]
    fn an_error_after_the_cut_is_reported_at_its_place() {
        let text = spec(&entries()) + "}";
        assert_eq!(json::parse(&text).err().unwrap().offset, text.len() - 1);
    }

    #[test]
    fn a_text_with_a_lone_surrogate_is_mended_and_still_cut() {
        let text = spec(&entries()).replace("3.1.0", r"\ud83d");
        let document = testing::parse(&text);
        assert_eq!(document.root().get("openapi").unwrap().text(), "\u{fffd}");
        assert_eq!(document.tree.grafts, 2);
    }
}
