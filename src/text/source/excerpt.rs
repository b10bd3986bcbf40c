//! The piece of a line that a report shows. A minified file is one line, so the piece is bounded.

use std::ops::Range;

/// How many characters are kept on each side of the highlight.
const MARGIN: usize = 48;
/// In characters.
const LONGEST_HIGHLIGHT: usize = 96;

const ELLIPSIS: char = '…';

/// The part of one line around a span, with an ellipsis at each end where the line goes on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Excerpt {
    pub text: String,
    /// The span, in bytes of `text`.
    pub highlight: Range<usize>,
}

impl Excerpt {
    pub(super) fn around(file: &str, span: Range<usize>) -> Self {
        let start = file.floor_char_boundary(span.start);
        let latest_end = start + bytes_in_line(file[start..].chars(), LONGEST_HIGHLIGHT);
        let end = file.floor_char_boundary(span.end).clamp(start, latest_end);
        let shown_start = start - bytes_in_line(file[..start].chars().rev(), MARGIN);
        let shown_end = end + bytes_in_line(file[end..].chars(), MARGIN);

        let mut text = String::with_capacity(shown_end - shown_start + 2 * ELLIPSIS.len_utf8());
        if file[..shown_start].ends_with(is_within_line) {
            text.push(ELLIPSIS);
        }
        text.push_str(&file[shown_start..start]);
        let highlight = text.len()..text.len() + (end - start);
        text.push_str(&file[start..shown_end]);
        if file[shown_end..].starts_with(is_within_line) {
            text.push(ELLIPSIS);
        }
        Self { text, highlight }
    }
}

/// The length in bytes of the first `limit` characters, or of those before a line ending.
fn bytes_in_line(characters: impl Iterator<Item = char>, limit: usize) -> usize {
    characters
        .take_while(|&character| is_within_line(character))
        .take(limit)
        .map(char::len_utf8)
        .sum()
}

fn is_within_line(character: char) -> bool {
    !matches!(character, '\n' | '\r')
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The excerpt, with its highlight in brackets.
    fn shown(file: &str, span: Range<usize>) -> String {
        let mut excerpt = Excerpt::around(file, span);
        excerpt.text.insert(excerpt.highlight.end, ']');
        excerpt.text.insert(excerpt.highlight.start, '[');
        excerpt.text
    }

    #[test]
    fn only_the_line_where_the_span_starts_is_shown() {
        assert_eq!(shown("a: 1\r\nb: 22 # c\r\nd", 9..11), "b: [22] # c");
        assert_eq!(shown("a: one\n  two", 3..12), "a: [one]");
    }

    #[test]
    fn a_long_line_is_cut_48_characters_from_the_span() {
        let margin = "é".repeat(48);
        assert_eq!(
            shown(&format!("{margin}x{margin}"), 96..97),
            format!("{margin}[x]{margin}")
        );
        assert_eq!(
            shown(&format!("a{margin}x{margin}b"), 97..98),
            format!("…{margin}[x]{margin}…")
        );
    }

    #[test]
    fn a_long_span_is_cut_after_96_characters() {
        let expected = format!("[{}]{}…", "x".repeat(96), "x".repeat(48));
        assert_eq!(shown(&"x".repeat(500), 0..500), expected);
    }

    #[test]
    fn a_span_past_the_end_is_empty() {
        assert_eq!(shown("ab", 5..9), "ab[]");
        assert_eq!(shown("", 0..1), "[]");
    }
}
