//! A file's text, with the conversions between byte offsets and the protocol's positions.

use std::ops::Range;

use lsp_types::Position as LspPosition;
use lsp_types::Range as LspRange;

use super::protocol::incoming::ContentChange;
use crate::text::source::Position;

/// The protocol counts lines from 0, and columns in UTF-16 units. A finding counts both from 1,
/// and columns in characters. They also differ in what ends a line.
pub struct Text {
    text: String,
    /// For the protocol, a lone carriage return ends a line too.
    protocol_line_starts: Vec<usize>,
    /// For findings, as for git, only a line feed ends a line, if the text has any.
    finding_line_starts: Vec<usize>,
}

struct Line<'t> {
    start: usize,
    /// Without the line end.
    text: &'t str,
}

impl Text {
    pub fn new(text: String) -> Self {
        let has_line_feed = text.contains('\n');
        let mut protocol_line_starts = vec![0];
        let mut finding_line_starts = vec![0];
        for end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()) {
            let rest = &text[end..];
            if rest.starts_with("\r\n") {
                continue;
            }
            protocol_line_starts.push(end + 1);
            if rest.starts_with('\n') || !has_line_feed {
                finding_line_starts.push(end + 1);
            }
        }
        Self {
            text,
            protocol_line_starts,
            finding_line_starts,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn into_string(self) -> String {
        self.text
    }

    /// A position past the end of its line, or within a character, is moved back.
    pub fn offset(&self, position: LspPosition) -> usize {
        let line = self.line(&self.protocol_line_starts, position.line as usize);
        let mut units = 0;
        for (offset, character) in line.text.char_indices() {
            units += character.len_utf16();
            if units > position.character as usize {
                return line.start + offset;
            }
        }
        line.start + line.text.len()
    }

    /// The offset of a position in a finding.
    pub fn finding_offset(&self, position: Position) -> usize {
        let line = self.line(&self.finding_line_starts, position.line as usize - 1);
        let characters_before = position.column as usize - 1;
        if line.text.is_ascii() {
            return line.start + characters_before.min(line.text.len());
        }
        match line.text.char_indices().nth(characters_before) {
            Some((offset, _)) => line.start + offset,
            None => line.start + line.text.len(),
        }
    }

    pub fn range(&self, span: Range<usize>) -> LspRange {
        LspRange {
            start: self.position(span.start),
            end: self.position(span.end),
        }
    }

    /// The text after one of the editor's changes.
    pub fn changed(mut self, change: ContentChange) -> Self {
        if let Some(start) = change.range.start
            && let Some(end) = change.range.end
        {
            let start = self.offset(start);
            let end = self.offset(end).max(start);
            self.text.replace_range(start..end, &change.text);
            return Self::new(self.text);
        }
        Self::new(change.text)
    }

    /// The word around an offset: a slug, or a value that holds one. A key's colon is left out.
    pub fn word_span(&self, offset: usize) -> Range<usize> {
        let (before, after) = self.text.split_at(offset);
        let start = before.trim_end_matches(is_in_word).len();
        let end = self.text.len() - after.trim_start_matches(is_in_word).len();
        let word = self.text[start..end].trim_end_matches(':');
        start..start + word.len()
    }

    fn position(&self, offset: usize) -> LspPosition {
        let offset = self.text.floor_char_boundary(offset);
        let starts = &self.protocol_line_starts;
        // The first line starts at 0, so at least one line starts by `offset`.
        let line = starts.partition_point(|start| *start <= offset) - 1;
        let before = &self.text[starts[line]..offset];
        let units = if before.is_ascii() {
            before.len()
        } else {
            before.encode_utf16().count()
        };
        LspPosition::new(line as u32, units as u32)
    }

    /// Past the last line, it is an empty line at the end of the text.
    fn line(&self, starts: &[usize], index: usize) -> Line<'_> {
        let Some(&start) = starts.get(index) else {
            return Line {
                start: self.text.len(),
                text: "",
            };
        };
        let end = starts.get(index + 1).copied().unwrap_or(self.text.len());
        Line {
            start,
            text: self.text[start..end].trim_end_matches(['\n', '\r']),
        }
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::new(String::new())
    }
}

fn is_in_word(character: char) -> bool {
    !character.is_whitespace() && !"\"'`,[]{}".contains(character)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::protocol::incoming::PartialRange;

    fn text(text: &str) -> Text {
        Text::new(text.to_owned())
    }

    fn at(line: u32, character: u32) -> LspPosition {
        LspPosition::new(line, character)
    }

    #[test]
    fn columns_count_utf_16_units() {
        // `é` has two bytes and one unit, and `🎉` has four bytes and two units.
        let text = text("a\né🎉b");
        for (offset, position) in [(2, at(1, 0)), (4, at(1, 1)), (8, at(1, 3)), (9, at(1, 4))] {
            assert_eq!(text.offset(position), offset, "{position:?}");
            assert_eq!(text.position(offset), position, "{offset}");
        }
    }

    #[test]
    fn a_position_that_does_not_exist_is_moved_back() {
        let text = text("🎉\r\nb");
        assert_eq!(text.offset(at(0, 1)), 0);
        assert_eq!(text.offset(at(0, 99)), 4);
        assert_eq!(text.offset(at(u32::MAX, 0)), 7);
        assert_eq!(text.position(3), at(0, 0));
        assert_eq!(text.position(99), at(1, 1));
    }

    #[test]
    fn a_findings_column_counts_characters() {
        let text = text("é🎉b\nc");
        assert_eq!(text.finding_offset(Position { line: 1, column: 3 }), 6);
        assert_eq!(text.finding_offset(Position { line: 1, column: 9 }), 7);
        assert_eq!(text.finding_offset(Position { line: 2, column: 9 }), 9);
    }

    #[test]
    fn a_lone_carriage_return_ends_a_findings_line_only_without_line_feeds() {
        let second_line = Position { line: 2, column: 1 };
        assert_eq!(text("a\rb\rc").finding_offset(second_line), 2);

        let mixed = text("a\rb\r\nc");
        assert_eq!(mixed.finding_offset(second_line), 5);
        assert_eq!(mixed.position(5), at(2, 0));
    }

    #[test]
    fn a_change_replaces_its_range_or_else_everything() {
        for (start, end, expected) in [
            (Some(at(0, 2)), Some(at(1, 0)), "🎉_b"),
            (Some(at(0, 2)), Some(at(0, 0)), "🎉_a\nb"),
            (None, None, "_"),
        ] {
            let change = ContentChange {
                range: PartialRange { start, end },
                text: "_".to_owned(),
            };
            assert_eq!(text("🎉a\nb").changed(change).as_str(), expected);
        }
    }

    #[test]
    fn a_word_ends_at_punctuation_but_may_hold_colons() {
        let text = text("gone: ['urn:x:gone', b]");
        assert_eq!(text.word_span(2), 0..4);
        assert_eq!(text.word_span(12), 8..18);
        assert_eq!(text.word_span(6), 6..6);
    }
}
