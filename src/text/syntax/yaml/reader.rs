//! Feeds a builder from granit-parser's events.

use std::ops::Range;

use granit_parser::{ErrorKind, Event, Parser, ScalarKind, ScanError, StructureStyle};
use rustc_hash::FxHashMap;

use crate::text::syntax::builder::{Builder, MERGE_KEY, ScalarText};
use crate::text::syntax::error::{NESTING_LIMIT, ParseError, ParseErrorKind};
use crate::text::syntax::tree::{Flags, Kind, NodeId, Tree};

/// The parser's anchor id for a node without an anchor.
const NO_ANCHOR: usize = 0;

/// Reads the first document of `text`, which is a slice of `source` that starts at `start`, or a
/// mended copy with the same offsets. The tree's spans are in `source`.
pub fn read(source: &str, text: &str, start: usize) -> Result<Tree, ParseError> {
    // One more than the builder allows, so that the builder is the one to refuse.
    let options = granit_parser::options! {
        emit_comments: false,
        flow_nesting_limit: NESTING_LIMIT + 1,
        block_nesting_limit: NESTING_LIMIT + 1,
    };
    let mut reader = Reader {
        text,
        start,
        builder: Builder::new(source, text.len()),
        anchors: FxHashMap::default(),
    };
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| parse_error(&error, start))?;
        // The parser knows the byte offsets of every event in a `str`.
        let span = span.byte_range().unwrap_or(0..0);
        let span = start + span.start..start + span.end;
        if reader.is_outside_root() && is_content(&event) && reader.builder.has_root() {
            let mut tree = reader.builder.finish();
            tree.second_document = Some(span.start);
            return Ok(tree);
        }
        reader.add_event(event, span)?;
    }
    Ok(reader.builder.finish())
}

struct Reader<'t> {
    text: &'t str,
    /// Where `text` starts in the source.
    start: usize,
    builder: Builder<'t>,
    /// By the parser's anchor id.
    anchors: FxHashMap<usize, NodeId>,
}

impl Reader<'_> {
    #[inline]
    fn is_outside_root(&self) -> bool {
        self.builder.innermost_kind().is_none()
    }

    #[inline(always)]
    fn add_event(&mut self, event: Event<'_>, span: Range<usize>) -> Result<(), ParseError> {
        match event {
            // An empty document, as after a closing `---`.
            Event::Scalar { .. } if self.is_outside_root() && !is_content(&event) => {}
            Event::Scalar {
                value,
                style,
                anchor_id,
                tag,
                ..
            } => {
                let is_tagged_string = tag.is_some_and(|tag| tag.core_suffix() == Some("str"));
                let is_plain = style.kind() == ScalarKind::Plain && !is_tagged_string;
                let flags = if is_plain { Flags::PLAIN } else { Flags::NONE };
                let scalar = self.add_scalar(&value, flags, span);
                self.note_anchor(anchor_id, scalar);
            }
            Event::MappingStart {
                style, anchor_id, ..
            } => {
                let map = self.builder.open(Kind::Map, flags_of(style), span.start)?;
                self.note_anchor(anchor_id, map);
            }
            Event::SequenceStart {
                style, anchor_id, ..
            } => {
                let list = self.builder.open(Kind::List, flags_of(style), span.start)?;
                self.note_anchor(anchor_id, list);
            }
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => {
                // The bracket is the span's first byte. The map in `[a: b]` has none.
                let bracket_end = span.end.min(span.start + 1);
                self.builder.close(bracket_end)?;
            }
            Event::Alias { anchor_id, .. } => {
                let Some(&target) = self.anchors.get(&anchor_id) else {
                    return Err(ParseError::new(span.start, ParseErrorKind::UnknownAnchor));
                };
                self.builder.add_alias(target);
            }
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn add_scalar(&mut self, value: &str, flags: Flags, span: Range<usize>) -> NodeId {
        let text = match self.find_verbatim(value, &span) {
            Some(range) => ScalarText::InSource(range),
            None => self.builder.store_unescaped(value),
        };
        let scalar = self.builder.add_scalar(Kind::String, flags, span, text);
        if flags.contains(Flags::PLAIN) && value == MERGE_KEY {
            self.builder.note_merge_key(scalar);
        }
        scalar
    }

    /// Where a scalar's value is in the source, if it is written there exactly as it reads.
    #[inline]
    fn find_verbatim(&self, value: &str, span: &Range<usize>) -> Option<Range<usize>> {
        let quote_length = if span.len() == value.len() { 0 } else { 1 };
        let in_source = span.start + quote_length;
        let in_text = in_source - self.start;
        let written = self.text.get(in_text..in_text + value.len())?;
        // Most values are that very slice of the text, and need no comparing.
        if written.as_ptr() == value.as_ptr() || written == value {
            Some(in_source..in_source + value.len())
        } else {
            None
        }
    }

    #[inline]
    fn note_anchor(&mut self, anchor_id: usize, node: NodeId) {
        if anchor_id != NO_ANCHOR {
            self.anchors.insert(anchor_id, node);
        }
    }
}

/// Whether the event would start a document that is not empty.
fn is_content(event: &Event<'_>) -> bool {
    match event {
        Event::Scalar { value, .. } => !matches!(value.as_ref(), "" | "~"),
        Event::MappingStart { .. } | Event::SequenceStart { .. } => true,
        _ => false,
    }
}

fn flags_of(style: StructureStyle) -> Flags {
    if style == StructureStyle::Flow {
        Flags::FLOW
    } else {
        Flags::NONE
    }
}

fn parse_error(error: &ScanError, text_start: usize) -> ParseError {
    let offset = text_start + error.marker().byte_offset().unwrap_or(0);
    let kind = match error.kind() {
        ErrorKind::RecursionLimitExceeded => ParseErrorKind::TooDeep,
        _ => ParseErrorKind::InvalidYaml(error.info().to_string()),
    };
    ParseError::new(offset, kind)
}
