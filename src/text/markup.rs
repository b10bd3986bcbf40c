//! Puts users' text into Markdown so that it stays text, even in a table's cell.

use super::words::{is_unprintable, printable};

/// Escapes every character that could start markup.
pub fn plain(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::with_capacity(text.len());
    for (offset, character) in text.char_indices() {
        if let Some(entity) = html_entity(character) {
            escaped.push_str(entity);
            continue;
        }
        let before = &text[..offset];
        let after = &text[offset + character.len_utf8()..];
        if is_markup(before, character, after) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// A code span. Renderers disagree on a few characters within one, so a text that has them is
/// escaped instead.
pub fn code(text: &str) -> String {
    let fits_in_code_span = !text.trim().is_empty()
        && !text.contains(['`', '|', '<', '\\'])
        && !text.contains(is_unprintable);
    if fits_in_code_span {
        format!("`{text}`")
    } else {
        plain(text)
    }
}

/// Text whose only markup is code in backticks.
pub fn prose(text: &str) -> String {
    let mut markdown = String::new();
    for (index, span) in spans(text).into_iter().enumerate() {
        if index.is_multiple_of(2) {
            markdown.push_str(&plain(span));
        } else {
            markdown.push_str(&code(span));
        }
    }
    markdown
}

/// Splits at backticks into text and code in turn, starting with text. It is all text if a
/// backtick has no partner, or if two code spans touch and so would run together.
pub fn spans(text: &str) -> Vec<&str> {
    let spans: Vec<&str> = text.split('`').collect();
    let has_unpaired_backtick = spans.len().is_multiple_of(2);
    if has_unpaired_backtick || text.contains("``") {
        return vec![text];
    }
    spans
}

fn html_entity(character: char) -> Option<&'static str> {
    match character {
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '&' => Some("&amp;"),
        _ => None,
    }
}

/// Whether Markdown gives `character` a meaning between these two texts.
fn is_markup(before: &str, character: char, after: &str) -> bool {
    match character {
        '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '$' | '@' => true,
        // Emphasis, except within a word.
        '_' => !before.ends_with(char::is_alphanumeric) || !starts_with_word(after),
        // A list's bullet, or the line under a heading.
        '-' | '+' | '=' => before.is_empty(),
        // The start or the end of a heading.
        '#' => before.is_empty() || after.is_empty(),
        // The number of a list's item.
        '.' | ')' => !starts_with_word(after) && is_digits(before),
        _ => false,
    }
}

fn starts_with_word(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_tags_and_cell_borders_are_escaped() {
        assert_eq!(plain("[a](b) | *c*"), r"\[a\](b) \| \*c\*");
        assert_eq!(plain("<b> & @me"), r"&lt;b&gt; &amp; \@me");
        assert_eq!(plain("one\ntwo"), r"one\\ntwo");
    }

    #[test]
    fn an_underscore_within_a_word_is_left_alone() {
        assert_eq!(plain("not_found é_é"), "not_found é_é");
        assert_eq!(plain("_a_ b__c"), r"\_a\_ b\_\_c");
    }

    #[test]
    fn headings_and_lists_are_escaped_only_where_they_would_start() {
        assert_eq!(plain("# a # b #"), r"\# a # b \#");
        assert_eq!(plain("- a - b -"), r"\- a - b -");
        assert_eq!(plain("12. Go 3. Stop"), r"12\. Go 3. Stop");
        assert_eq!(plain("1)"), r"1\)");
        assert_eq!(plain("1.5"), "1.5");
        assert_eq!(plain(". a"), ". a");
    }

    #[test]
    fn text_that_is_unsafe_in_a_code_span_is_escaped_instead() {
        assert_eq!(code("a*b"), "`a*b`");
        assert_eq!(code("a|b"), r"a\|b");
        assert_eq!(code(" "), " ");
    }

    #[test]
    fn prose_keeps_only_whole_and_separate_code_spans() {
        assert_eq!(prose("*a* `b*` c"), r"\*a\* `b*` c");
        assert_eq!(prose("a `b"), r"a \`b");
        assert_eq!(prose("`a``b`"), r"\`a\`\`b\`");
    }
}
