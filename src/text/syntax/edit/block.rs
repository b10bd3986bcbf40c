//! Finds where and how to add a line to a YAML map or list in block style.

use crate::text::syntax::error::NESTING_LIMIT;
use crate::text::syntax::node::Node;

/// Where new members of a block collection go.
pub struct BlockEnd {
    /// The end of the collection's last line, before the line ending.
    pub offset: usize,
    /// What comes before each new member: a line ending, indentation, and a list's dash.
    pub line_start: String,
}

/// A block collection, by the column of its keys or dashes.
#[derive(Clone, Copy)]
enum Block {
    Map { indent: usize },
    List { indent: usize },
}

pub fn end_of_map(map: Node<'_>) -> Option<BlockEnd> {
    let source = &map.document.source;
    // A block scalar that keeps its trailing empty lines would lose them to the new entry.
    let written = source.text.get(map.span())?;
    if written.contains("|+") || written.contains(">+") {
        return None;
    }
    let mut keys = map.entries().map(|(key, _)| key);
    let first_key = keys.find(|key| key.parent() == Some(map))?;
    let indent = line_before(first_key)?.len();
    Some(BlockEnd {
        offset: end_of_last_line(map, first_key, Block::Map { indent })?,
        line_start: format!("{}{}", source.newline(), " ".repeat(indent)),
    })
}

/// Where the entries of a map go that becomes the value of a key with nothing after it.
pub fn end_of_empty_value(value: Node<'_>) -> Option<BlockEnd> {
    let source = &value.document.source;
    let key = value.key()?;
    let indent = line_before(key)?.len() + 2;
    let rest = source.text.get(key.span().end..)?;
    Some(BlockEnd {
        offset: key.span().end + rest.find(['\n', '\r']).unwrap_or(rest.len()),
        line_start: format!("{}{}", source.newline(), " ".repeat(indent)),
    })
}

pub fn end_of_list(list: Node<'_>) -> Option<BlockEnd> {
    let first_item = list.items().find(|item| item.parent() == Some(list))?;
    let before_item = line_before(first_item)?;
    let before_dash = before_item.trim_end().strip_suffix('-')?;
    // In `- - a`, the first dash belongs to another list.
    if !before_dash.trim().is_empty() {
        return None;
    }
    let indent = before_dash.len();
    Some(BlockEnd {
        offset: end_of_last_line(list, first_item, Block::List { indent })?,
        line_start: format!("{}{before_item}", list.document.source.newline()),
    })
}

/// What comes before a node on its line, if that is only indentation and dashes.
fn line_before(node: Node<'_>) -> Option<&str> {
    let before = node.document.source.text.get(..node.span().start)?;
    let earlier_lines = before.trim_end_matches([' ', '-']);
    if earlier_lines.is_empty() || earlier_lines.ends_with(['\n', '\r']) {
        Some(&before[earlier_lines.len()..])
    } else {
        None
    }
}

/// Reads the lines from the collection's first member on, until one belongs to something else.
fn end_of_last_line(collection: Node<'_>, first_member: Node<'_>, block: Block) -> Option<usize> {
    let text = &*collection.document.source.text;
    let start = first_member.span().start;
    let mut line_start = start;
    let mut end = start;
    for line in text.get(start..)?.split(['\n', '\r']) {
        if !line.trim().is_empty() {
            let belongs = line_start == start
                || is_before_closing_bracket_or_quote(collection, line_start)
                || block.has_line(line);
            if belongs {
                end = line_start + line.len();
            } else if !line.trim_start_matches(' ').starts_with('#') {
                break;
            }
        }
        line_start += line.len() + 1;
    }
    // Readers disagree on whether a block scalar at the very end of a file has a line ending.
    // After an addition it would have one.
    if end == text.len() && ends_in_block_scalar(collection) {
        return None;
    }
    Some(end)
}

impl Block {
    /// Whether a line belongs to the collection, judged by its indentation.
    fn has_line(self, line: &str) -> bool {
        if matches!(line.trim_end(), "---" | "...") {
            return false;
        }
        let content = line.trim_start_matches(' ');
        let line_indent = line.len() - content.len();
        match self {
            Self::Map { indent } => line_indent >= indent,
            Self::List { indent } => {
                line_indent > indent || (line_indent == indent && content.starts_with('-'))
            }
        }
    }
}

/// The last lines of a value in brackets or quotes may be indented less than the block is.
fn is_before_closing_bracket_or_quote(collection: Node<'_>, offset: usize) -> bool {
    let end = collection.span().end;
    let Some(up_to_end) = collection.document.source.text.get(..end) else {
        return false;
    };
    offset < end && up_to_end.ends_with([']', '}', '"', '\''])
}

fn ends_in_block_scalar(collection: Node<'_>) -> bool {
    let mut last = collection;
    // Through an alias, a collection can hold itself.
    for _ in 1..NESTING_LIMIT {
        let Some(child) = last_child(last) else {
            break;
        };
        last = child;
    }
    last.text().ends_with('\n')
}

fn last_child(node: Node<'_>) -> Option<Node<'_>> {
    match node.entries().next_back() {
        Some((_, value)) => Some(value),
        None => node.items().next_back(),
    }
}
