//! Cuts a large YAML text into pieces that can be parsed apart. It goes by indentation alone.

use std::iter::once;
use std::ops::Range;

use memchr::memchr_iter;

use crate::text::syntax::builder::DEEPEST_CUT;

/// In bytes. A piece ends with the entry that brings it to this size.
const PIECE_SIZE: usize = 48 << 10;
/// An entry that is larger than this is cut too, if its value is a block map.
const LARGEST_WHOLE_ENTRY: usize = 2 * PIECE_SIZE;
/// A line that is indented further is within an entry at any depth that is cut.
const WIDEST_INDENT: usize = 16;

#[derive(Debug, PartialEq)]
pub enum Piece {
    /// Whole entries of the innermost open map.
    Entries(Range<usize>),
    /// A key alone on its line. Its value is a map, which the pieces up to the `CloseMap` fill.
    OpenMap {
        key: Range<usize>,
        map_start: usize,
    },
    CloseMap,
}

pub struct Pieces {
    /// The offset of the root map's first key.
    pub root_start: usize,
    /// The pieces of the root map. Together they cover the whole text.
    pub pieces: Vec<Piece>,
}

/// The text must be parsed whole. That is no error of the text's, though it may have one.
#[derive(Debug, thiserror::Error)]
#[error("the text cannot be parsed in pieces")]
pub struct CannotSplit;

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    indent: usize,
    starts_like_key: bool,
}

pub fn cut(text: &str) -> Result<Pieces, CannotSplit> {
    let lines = significant_lines(text)?;
    let first = lines.first().ok_or(CannotSplit)?;
    if !first.starts_like_key || first.indent > 0 {
        return Err(CannotSplit);
    }
    let mut pieces = Vec::new();
    cut_map(text, &lines, 0..text.len(), 0, &mut pieces)?;
    Ok(Pieces {
        root_start: first.start,
        pieces,
    })
}

/// The lines that are neither empty, comments nor deeply indented.
fn significant_lines(text: &str) -> Result<Vec<Line>, CannotSplit> {
    let bytes = text.as_bytes();
    let later_starts = memchr_iter(b'\n', bytes).map(|line_end| line_end + 1);
    let mut lines = Vec::new();
    for start in once(0).chain(later_starts) {
        let Some(indent) = shallow_indent(&bytes[start..]) else {
            continue;
        };
        let content = &bytes[start + indent..];
        if matches!(content[0], b'#' | b'\n' | b'\r') {
            continue;
        }
        if indent == 0 && is_document_marker_or_directive(content) {
            let is_bare_start = content.starts_with(b"---\n") || content.starts_with(b"---\r");
            if is_bare_start && lines.is_empty() {
                continue;
            }
            return Err(CannotSplit);
        }
        lines.push(Line {
            start,
            indent,
            starts_like_key: content[0].is_ascii_alphanumeric() || b"\"'/".contains(&content[0]),
        });
    }
    Ok(lines)
}

/// How many spaces come before the next other byte. `None` if too many do, or the text ends first.
fn shallow_indent(line: &[u8]) -> Option<usize> {
    let mut start = line.iter().take(WIDEST_INDENT + 1);
    start.position(|&byte| byte != b' ')
}

fn is_document_marker_or_directive(line: &[u8]) -> bool {
    line.starts_with(b"---") || line.starts_with(b"...") || line.starts_with(b"%")
}

/// Adds the pieces of the block map that has these lines and fills `span`.
fn cut_map(
    text: &str,
    lines: &[Line],
    span: Range<usize>,
    depth: usize,
    pieces: &mut Vec<Piece>,
) -> Result<(), CannotSplit> {
    let indent = lines.first().ok_or(CannotSplit)?.indent;
    if lines.iter().any(|line| line.indent < indent) {
        return Err(CannotSplit);
    }
    let mut entries = lines
        .chunk_by(|_, next| next.indent > indent || !next.starts_like_key)
        .peekable();

    let mut piece_start = span.start;
    let mut piece_has_entries = false;
    while let Some(entry) = entries.next() {
        let start = entry[0].start;
        let end = entries.peek().map_or(span.end, |next| next[0].start);
        let is_too_large = end - start > LARGEST_WHOLE_ENTRY && depth < DEEPEST_CUT;
        if is_too_large && let Some(first_key) = first_key_of_value(text, entry) {
            if piece_has_entries {
                pieces.push(Piece::Entries(piece_start..start));
                piece_start = start;
            }
            pieces.push(Piece::OpenMap {
                key: piece_start..first_key.start,
                map_start: first_key.start + first_key.indent,
            });
            cut_map(text, &entry[1..], first_key.start..end, depth + 1, pieces)?;
            pieces.push(Piece::CloseMap);
        } else if end - piece_start >= PIECE_SIZE || end == span.end {
            pieces.push(Piece::Entries(piece_start..end));
        } else {
            piece_has_entries = true;
            continue;
        }
        piece_start = end;
        piece_has_entries = false;
    }
    Ok(())
}

/// If the entry is a key alone on its line with a block map under it, that map's first line.
fn first_key_of_value(text: &str, entry: &[Line]) -> Option<Line> {
    let [key, next, ..] = *entry else {
        return None;
    };
    if !next.starts_like_key || next.indent <= key.indent {
        return None;
    }
    let (key_line, between) = text[key.start..next.start].split_once('\n')?;
    if key_line.trim_end().ends_with(':') && between.lines().all(is_empty_or_comment) {
        Some(next)
    } else {
        None
    }
}

fn is_empty_or_comment(line: &str) -> bool {
    let content = line.trim_start();
    content.is_empty() || content.starts_with('#')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_entry_is_cut_between_the_entries_of_its_value() {
        let line = format!("  k: {}\n", "x".repeat(PIECE_SIZE));
        let text = format!("a: 1\nb:\n{line}{line}c: 1\n");
        let second = 8 + line.len();
        let end = second + line.len();
        let expected = [
            Piece::Entries(0..5),
            Piece::OpenMap {
                key: 5..8,
                map_start: 10,
            },
            Piece::Entries(8..second),
            Piece::Entries(second..end),
            Piece::CloseMap,
            Piece::Entries(end..text.len()),
        ];
        assert_eq!(cut(&text).unwrap().pieces, expected);
    }

    #[test]
    fn only_one_document_that_is_a_block_map_is_cut() {
        assert_eq!(cut("# a\n---\na: 1\n").unwrap().root_start, 8);
        for text in ["", "- a\n", " a: 1\n", "a: 1\n---\n", "%YAML 1.2\n---\na:"] {
            assert!(cut(text).is_err(), "{text:?} was cut");
        }
    }
}
