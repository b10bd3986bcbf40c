//! Reads YAML with granit-parser.

use std::ops::Range;

use granit_parser::{ErrorKind, Event, Parser, ScalarKind, ScanError, StructureStyle};
use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::tree::{Kind, NodeId, Tree, flag};
use super::{NESTING_LIMIT, Refusal};

pub fn parse(text: &str) -> Result<Tree, Refusal> {
    parse_part(text, text, 0).or_else(|refusal| {
        // YAML forbids control characters that real descriptions hold. The parser gets stand-ins of the same
        // length, so every span stays true.
        if refusal.is_limit || !text.contains(is_forbidden) {
            return Err(refusal);
        }
        let stand_in = |c: char| match c.len_utf8() {
            _ if !is_forbidden(c) => c,
            1 => '_',
            2 => '¿',
            _ => '\u{fffd}',
        };
        parse_part(text, &text.chars().map(stand_in).collect::<String>(), 0)
    })
}

fn is_forbidden(character: char) -> bool {
    (character.is_control() && !matches!(character, '\t' | '\n' | '\r' | '\u{85}'))
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// Reads `part`, which stands at `offset` in `source`.
pub fn parse_part(source: &str, part: &str, offset: usize) -> Result<Tree, Refusal> {
    let options = granit_parser::options! {
        emit_comments: false,
        flow_nesting_limit: NESTING_LIMIT + 1,
        block_nesting_limit: NESTING_LIMIT + 1,
    };
    let mut builder = Builder::new(source, part.len());
    let mut anchors: FxHashMap<usize, NodeId> = FxHashMap::default();
    for event in Parser::new_from_str_with_options(part, options) {
        let (event, span) = event.map_err(|error| refusal(&error, offset))?;
        let within = span.byte_range().unwrap_or_default();
        let span = within.start + offset..within.end + offset;
        if builder.in_map().is_none() && is_content(&event) && !builder.tree.nodes.is_empty() {
            builder.tree.further_document = Some(span.start);
            break;
        }
        let flow = |style| {
            if style == StructureStyle::Flow {
                flag::FLOW
            } else {
                0
            }
        };
        let (id, anchor) = match event {
            // An empty document, as after a closing `---`.
            Event::Scalar { .. } if builder.in_map().is_none() && !is_content(&event) => continue,
            Event::Scalar {
                value,
                style,
                anchor_id,
                tag,
                ..
            } => {
                let is_text = tag.is_some_and(|tag| tag.core_suffix() == Some("str"));
                let flags = if style.kind() == ScalarKind::Plain && !is_text {
                    flag::PLAIN
                } else {
                    0
                };
                let id = match verbatim(part, within, &value) {
                    Some(text) => builder.scalar(
                        Kind::String,
                        flags,
                        span,
                        text.start + offset..text.end + offset,
                    ),
                    None => builder.unescaped_scalar(flags, span, &value),
                };
                if flags != 0 && value == "<<" {
                    builder.note_merge_key(id);
                }
                (id, anchor_id)
            }
            Event::MappingStart {
                style, anchor_id, ..
            } => (builder.open(Kind::Map, flow(style), span.start)?, anchor_id),
            Event::SequenceStart {
                style, anchor_id, ..
            } => (
                builder.open(Kind::List, flow(style), span.start)?,
                anchor_id,
            ),
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => {
                builder.close((span.start + 1).min(span.end))?;
                continue;
            }
            Event::Alias { anchor_id, .. } => {
                let unknown = || {
                    Refusal::syntax(
                        span.start,
                        "it is not valid YAML: an alias names no anchor".to_owned(),
                    )
                };
                builder.alias(*anchors.get(&anchor_id).ok_or_else(unknown)?);
                continue;
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, id);
        }
    }
    Ok(builder.finish())
}

fn is_content(event: &Event<'_>) -> bool {
    match event {
        Event::Scalar { value, .. } => !matches!(value.as_ref(), "" | "~"),
        other => matches!(
            other,
            Event::MappingStart { .. } | Event::SequenceStart { .. }
        ),
    }
}

/// Where a scalar's value stands in the text unchanged, if it does.
fn verbatim(text: &str, span: Range<usize>, value: &str) -> Option<Range<usize>> {
    let start = if span.len() == value.len() {
        span.start
    } else {
        span.start + 1
    };
    let range = start..start + value.len();
    let written = text.get(range.clone())?;
    (std::ptr::eq(written, value) || written == value).then_some(range)
}

fn refusal(error: &ScanError, offset: usize) -> Refusal {
    let offset = offset + error.marker().byte_offset().unwrap_or(0);
    match error.kind() {
        ErrorKind::RecursionLimitExceeded => Refusal::too_deep(offset),
        _ => Refusal::syntax(offset, format!("it is not valid YAML: {}", error.info())),
    }
}
