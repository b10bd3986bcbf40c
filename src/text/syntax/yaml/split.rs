//! Parses a large YAML document on several threads.
//!
//! Some entries of a block map are a YAML document by themselves. So the text is cut between
//! entries, the pieces are parsed in parallel, and their trees are joined. A cut in the wrong
//! place, such as within a quoted scalar, makes a piece fail. Then, as on any syntax error, the
//! caller parses the text whole.
//!
//! The tree differs from that of the whole text in one way. The parser ends the span of a block
//! scalar after the next line's indentation, and at the end of a piece it does not see that line.

use std::ops::Range;

use memchr::memmem;

use super::pieces::{CannotSplit, Piece, Pieces, cut};
use super::reader;
use crate::text::source::Buffer;
use crate::text::syntax::builder::{Builder, can_be_grafted};
use crate::text::syntax::error::ParseError;
use crate::text::syntax::tree::{Flags, Kind, NodeData, Tree};
use crate::text::threads;

/// In bytes. A smaller text is not worth other threads.
const SMALLEST_DOCUMENT: usize = 128 << 10;
/// Pieces are parsed in rounds, so that only a few of their trees exist beside the whole tree.
const PIECES_PER_ROUND: usize = 32;
/// For `Builder::close`: a block map has no closing bracket.
const NO_BRACKET: usize = 0;

enum ParsedPiece {
    Entries(Tree),
    OpenMap { key: Tree, map_start: usize },
    CloseMap,
}

type Round = Vec<Result<ParsedPiece, CannotSplit>>;

pub fn parse(text: &str) -> Result<Tree, CannotSplit> {
    // An alias in one piece could not see an anchor in another.
    if text.len() < SMALLEST_DOCUMENT || has_anchor(text) {
        return Err(CannotSplit);
    }
    let Pieces { root_start, pieces } = cut(text)?;
    let mut builder = Builder::new(text, text.len());
    builder.open(Kind::Map, Flags::NONE, root_start)?;

    // Each round is joined while the next is parsed.
    let mut previous = Round::new();
    for round in pieces.chunks(PIECES_PER_ROUND) {
        let mut current = Round::new();
        threads::alongside(
            || join(&mut builder, previous),
            || current = parse_round(text, round),
        )?;
        previous = current;
    }
    join(&mut builder, previous)?;

    builder.close(NO_BRACKET)?;
    Ok(builder.finish())
}

fn has_anchor(text: &str) -> bool {
    memmem::find_iter(text.as_bytes(), " &").any(|at| text[..at].ends_with([':', '-']))
}

fn parse_round(text: &str, pieces: &[Piece]) -> Round {
    threads::map(pieces, |piece| parse_piece(text, piece))
}

fn parse_piece(text: &str, piece: &Piece) -> Result<ParsedPiece, CannotSplit> {
    match piece {
        Piece::Entries(span) => Ok(ParsedPiece::Entries(parse_entries(text, span)?)),
        Piece::OpenMap { key, map_start } => Ok(ParsedPiece::OpenMap {
            key: parse_lone_key(text, key)?,
            map_start: *map_start,
        }),
        Piece::CloseMap => Ok(ParsedPiece::CloseMap),
    }
}

fn parse_entries(text: &str, span: &Range<usize>) -> Result<Tree, CannotSplit> {
    let tree = reader::read(text, &text[span.clone()], span.start)?;
    if !can_be_grafted(&tree) {
        return Err(CannotSplit);
    }
    Ok(tree)
}

/// Parses `key:` into a map whose only child is that key. Its value comes from later pieces.
fn parse_lone_key(text: &str, span: &Range<usize>) -> Result<Tree, CannotSplit> {
    let mut tree = parse_entries(text, span)?;
    let [mut map, key, value] = tree.nodes[..] else {
        return Err(CannotSplit);
    };
    if !is_missing_value(&value) {
        return Err(CannotSplit);
    }
    map.content_length = 1;
    tree.nodes = Buffer::Heap(vec![map, key]);
    Ok(tree)
}

/// Whether it is the null that the parser makes up for a key without a value: one with an empty
/// span, or a `~` that is not in the source.
fn is_missing_value(value: &NodeData) -> bool {
    let is_made_up = value.has(Flags::UNESCAPED) && value.content_length <= 1;
    value.has(Flags::PLAIN) && (value.start == value.end || is_made_up)
}

fn join(builder: &mut Builder<'_>, round: Round) -> Result<(), CannotSplit> {
    for piece in round {
        match piece? {
            ParsedPiece::Entries(entries) => builder.graft(&entries),
            ParsedPiece::OpenMap { key, map_start } => {
                builder.graft(&key);
                builder.open(Kind::Map, Flags::NONE, map_start)?;
            }
            ParsedPiece::CloseMap => builder.close(NO_BRACKET)?,
        }
    }
    Ok(())
}

/// The error may come from a bad cut. If it is real, parsing the text whole reports it.
impl From<ParseError> for CannotSplit {
    fn from(_: ParseError) -> Self {
        Self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::tree::NodeId;
    use crate::text::syntax::{testing, yaml};

    /// Each path is over 2 KB, with escapes, a reference, a duplicate key and a large map.
    fn spec(path_count: usize) -> String {
        let fields: String = (0..30).rev().map(|n| format!("f{n}: {n}, ")).collect();
        let padding = "x".repeat(2000);
        let mut spec = "---\nopenapi: 3.1.0\npaths:\n  # a comment\n".to_owned();
        for number in 0..path_count {
            spec += &format!(
                "  /p{number}:
    $ref: '#/a'
    tags: hidden
    tags:
    - \"a\\n{number}\"
    empty:
    large: {{ {fields}}}
    description: |+
      text: {padding}

    deprecated: true
"
            );
        }
        spec + "last: 1\n"
    }

    /// Checks that a document has the tree that one reader gives, and returns its count of grafts.
    fn grafts_in_same_tree(text: &str) -> usize {
        let tree = testing::parse(text).tree;
        tree.assert_same_as(&reader::read(text, text, 0).unwrap(), text);
        tree.grafts
    }

    #[test]
    fn pieces_of_several_rounds_give_the_tree_that_one_reader_gives() {
        let grafts = grafts_in_same_tree(&spec(800));
        assert!(grafts > PIECES_PER_ROUND, "{grafts} pieces were joined");
    }

    #[test]
    fn a_deeply_nested_map_is_split_too() {
        let mut text = "components:\n  nested:\n".to_owned();
        for line in spec(100).lines().skip(1) {
            text += &format!("    {line}\n");
        }
        let grafts = grafts_in_same_tree(&text);
        assert!(grafts > 6, "{grafts} pieces were joined");
    }

    #[test]
    fn windows_line_endings_are_split_too() {
        let grafts = grafts_in_same_tree(&spec(100).replace('\n', "\r\n"));
        assert!(grafts > 4, "{grafts} pieces were joined");
    }

    #[test]
    fn a_key_of_a_later_piece_hides_one_of_an_earlier_piece() {
        let grafts = grafts_in_same_tree(&spec(100).replace("/p90:", "/p1:"));
        assert!(grafts > 4, "{grafts} pieces were joined");
    }

    #[test]
    fn a_block_scalar_that_ends_a_piece_differs_only_by_spaces_at_the_end_of_its_span() {
        let text = spec(100).replace("    deprecated: true\n", "");
        let joined = parse(&text).unwrap();
        let whole = reader::read(&text, &text, 0).unwrap();
        let written =
            |node: &NodeData| text[node.start as usize..node.end as usize].trim_end_matches(' ');

        assert_eq!(joined.nodes.len(), whole.nodes.len());
        for id in (0..whole.nodes.len()).map(NodeId::new) {
            assert_eq!(joined.text(&text, id), whole.text(&text, id));
            assert_eq!(written(joined.node(id)), written(whole.node(id)));
        }
    }

    #[test]
    fn a_document_with_an_anchor_is_parsed_whole() {
        assert_eq!(grafts_in_same_tree(&(spec(100) + "a: &a 1\n")), 0);
    }

    #[test]
    fn a_key_that_only_seems_to_have_no_value_is_parsed_whole() {
        let lines = "  looks: like a key\n".repeat(10_000);
        let text = format!("description: 'as follows:\n{lines}  '\n");
        assert!(cut(&text).unwrap().pieces.len() > 1, "the text is not cut");
        assert_eq!(grafts_in_same_tree(&text), 0);
    }

    #[test]
    fn an_error_in_a_piece_is_the_one_that_one_reader_reports() {
        let text = spec(100).replace("/p90:", "/p90: [");
        let error = yaml::parse(&text).err().unwrap();
        let expected = reader::read(&text, &text, 0).err().unwrap();
        assert_eq!(error.offset, expected.offset);
        assert_eq!(error.to_string(), expected.to_string());
    }
}
