//! Users' text in Markdown, where it must stay text, in a table's cell too.

use crate::text::words::printable;

/// Every character that could start markup is escaped.
pub fn plain(text: &str) -> String {
    let text = printable(text);
    let characters: Vec<char> = text.chars().collect();
    let mut escaped = String::with_capacity(text.len());
    for (index, &character) in characters.iter().enumerate() {
        let is_letter = |index: Option<usize>| {
            index
                .and_then(|index| characters.get(index))
                .is_some_and(|c| c.is_alphanumeric())
        };
        let is_markup = match character {
            '<' | '>' | '&' => {
                escaped.push_str(["&lt;", "&gt;", "&amp;"]["<>&".find(character).unwrap_or(0)]);
                continue;
            }
            '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '$' | '@' => true,
            '_' => !(is_letter(index.checked_sub(1)) && is_letter(Some(index + 1))),
            '#' | '-' | '+' | '=' => {
                index == 0 || (character == '#' && index + 1 == characters.len())
            }
            '.' | ')' => {
                index > 0
                    && !is_letter(Some(index + 1))
                    && characters[..index].iter().all(char::is_ascii_digit)
            }
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([character]));
    }
    escaped
}

/// A code span. Renderers disagree on a few characters within one, so a text that has them is escaped instead.
pub fn code(text: &str) -> String {
    let is_safe = !text.trim().is_empty()
        && !text.contains(['`', '|', '<', '\\'])
        && !text.contains(crate::text::words::is_unprintable);
    if is_safe {
        format!("`{text}`")
    } else {
        plain(text)
    }
}

/// Text and code in turn, starting with text. Spans that touch would run together, and an odd backtick is no span.
pub fn spans(text: &str) -> Vec<&str> {
    let parts: Vec<&str> = text.split('`').collect();
    if parts.len().is_multiple_of(2) || text.contains("``") {
        vec![text]
    } else {
        parts
    }
}

/// Text whose only markup is code in backticks.
pub fn prose(text: &str) -> String {
    spans(text)
        .iter()
        .enumerate()
        .map(|(index, part)| {
            if index % 2 == 1 {
                code(part)
            } else {
                plain(part)
            }
        })
        .collect()
}
