//! Reads a large YAML document on several threads.
//!
//! A run of one block map's entries is a YAML document by itself, so the text is cut at such entries, the parser reads
//! the runs in parallel, and their trees are joined. A cut in the wrong place, such as within a quoted scalar, makes a
//! run fail. Then, as on any syntax error, the caller reads the text whole.

use std::ops::Range;

use super::builder::Builder;
use super::tree::{DEEPEST_CUT, Kind, Tree};
use super::yaml;
use crate::text::threads;

const SMALLEST_DOCUMENT: usize = 128 << 10;
const RUN_SIZE: usize = 48 << 10;
/// Lines indented further than this are within an entry at any depth that is cut.
const WIDEST_INDENT: usize = 16;

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    indent: usize,
    /// Whether it starts as a key does.
    is_key: bool,
}

enum Piece {
    Entries(Range<usize>),
    /// A key alone on its line. Its map starts at the offset, and goes on until the `End`.
    Key(Range<usize>, usize),
    End,
}

pub fn parse(text: &str) -> Option<Tree> {
    // An alias in one run cannot see an anchor in another.
    let has_anchor = || {
        memchr::memmem::find_iter(text.as_bytes(), " &").any(|at| text[..at].ends_with([':', '-']))
    };
    if text.len() < SMALLEST_DOCUMENT || has_anchor() {
        return None;
    }
    let (lines, mut pieces) = (lines(text)?, Vec::new());
    let first = lines
        .first()
        .filter(|line| line.is_key && line.indent == 0)?;
    cut(text, &lines, 0..text.len(), 0, &mut pieces)?;
    let mut builder = Builder::new(text, text.len());
    builder.open(Kind::Map, 0, first.start).ok()?;
    // In rounds, so that only a few runs' trees exist beside the whole. One round is joined while the next is read.
    let mut joined: Option<(&[Piece], Vec<Option<Tree>>)> = None;
    for round in pieces.chunks(32).chain([&[][..]]) {
        let read = |piece: &Piece| match piece {
            Piece::Entries(span) | Piece::Key(span, _) => {
                yaml::parse_part(text, &text[span.clone()], span.start)
                    .ok()
                    .filter(Tree::is_joinable)
            }
            Piece::End => None,
        };
        let mut parts = Vec::new();
        let previous = || {
            joined.take().map_or(Some(()), |(pieces, parts)| {
                join(&mut builder, pieces, parts)
            })
        };
        threads::alongside(previous, || parts = threads::map(round, read))?;
        joined = Some((round, parts));
    }
    builder.close(0).ok()?;
    Some(builder.finish())
}

fn join(builder: &mut Builder<'_>, pieces: &[Piece], parts: Vec<Option<Tree>>) -> Option<()> {
    for (piece, part) in pieces.iter().zip(parts) {
        match piece {
            Piece::Entries(_) => builder.graft(part?),
            Piece::Key(_, start) => {
                builder.graft(part?.into_lone_key()?);
                builder.open(Kind::Map, 0, *start).ok()?;
            }
            Piece::End => builder.close(0).ok()?,
        }
    }
    Some(())
}

/// The lines that are neither empty, comments nor deeply indented. `None` if one ends a document or is a directive.
fn lines(text: &str) -> Option<Vec<Line>> {
    let (bytes, mut lines) = (text.as_bytes(), Vec::new());
    for start in [0]
        .into_iter()
        .chain(memchr::memchr_iter(b'\n', bytes).map(|end| end + 1))
    {
        let Some(indent) = bytes[start..]
            .iter()
            .take(WIDEST_INDENT + 1)
            .position(|byte| *byte != b' ')
        else {
            continue;
        };
        match &bytes[start + indent..] {
            [b'#' | b'\n' | b'\r', ..] => {}
            [b'-', b'-', b'-', b'\n' | b'\r', ..] if indent == 0 && lines.is_empty() => {}
            [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..] | [b'%', ..] if indent == 0 => {
                return None;
            }
            rest => lines.push(Line {
                start,
                indent,
                is_key: rest[0].is_ascii_alphanumeric() || b"\"'/".contains(&rest[0]),
            }),
        }
    }
    Some(lines)
}

/// Cuts the map that has these lines and fills `span`.
fn cut(
    text: &str,
    lines: &[Line],
    span: Range<usize>,
    depth: usize,
    pieces: &mut Vec<Piece>,
) -> Option<()> {
    let indent = lines.first()?.indent;
    if lines.iter().any(|line| line.indent < indent) {
        return None;
    }
    let mut entries = lines
        .chunk_by(|_, next| next.indent > indent || !next.is_key)
        .peekable();
    let (mut run_start, mut has_entries) = (span.start, false);
    while let Some(entry) = entries.next() {
        let (key, end) = (
            entry[0],
            entries.peek().map_or(span.end, |next| next[0].start),
        );
        let key_line = text[key.start..end].split_inclusive('\n').next()?;
        let nested = entry.get(1).filter(|line| {
            line.is_key
                && line.indent > indent
                && text[key.start + key_line.len()..line.start]
                    .lines()
                    .all(|line| line.trim().is_empty() || line.trim_start().starts_with('#'))
        });
        match nested.filter(|_| {
            end - key.start > 2 * RUN_SIZE
                && depth < DEEPEST_CUT
                && key_line.trim_end().ends_with(':')
        }) {
            Some(nested) => {
                pieces.extend(has_entries.then_some(Piece::Entries(run_start..key.start)));
                let key_start = if has_entries { key.start } else { run_start };
                pieces.push(Piece::Key(
                    key_start..nested.start,
                    nested.start + nested.indent,
                ));
                cut(text, &entry[1..], nested.start..end, depth + 1, pieces)?;
                pieces.push(Piece::End);
            }
            None if end - run_start >= RUN_SIZE || end == span.end => {
                pieces.push(Piece::Entries(run_start..end))
            }
            None => {
                has_entries = true;
                continue;
            }
        }
        (run_start, has_entries) = (end, false);
    }
    Some(())
}
