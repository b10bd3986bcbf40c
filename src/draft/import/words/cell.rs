//! Reads the text of one cell of a table, or of a line that is used like one.

const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];
/// Asks for the emoji form of the character before it, as in ✔️.
const EMOJI_SELECTOR: char = '\u{fe0f}';
const LONGEST_TOKEN: usize = 200;

#[rustfmt::skip]
const YES: &[&str] = &[
    "yes", "y", "true", "1", "✓", "✔", "✅", "retry", "retryable", "retriable", "ja", "wahr", "oui",
    "vrai", "sí", "si", "sim", "да", "是", "可", "可以", "可重试", "はい", "예",
];

#[rustfmt::skip]
const NO: &[&str] = &[
    "no", "n", "false", "0", "✗", "✘", "❌", "never", "not", "don't", "don’t", "nein", "falsch",
    "non", "faux", "não", "nee", "нет", "否", "不可", "不重试", "不可重试", "いいえ", "아니오",
];

/// Without the quotes, backticks and spaces around it.
pub fn unquoted(text: &str) -> &str {
    text.trim()
        .trim_matches(['`', '"', '“', '”', '„', '\''])
        .trim()
}

/// A text for the catalog: on one line, and without quotes around the whole of it. `None` if it
/// has no words, like `—`.
pub fn prose(text: &str) -> Option<String> {
    if !text.contains(char::is_alphanumeric) {
        return None;
    }
    let one_line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut text = one_line.as_str();
    // A single word in backticks is code, and keeps them.
    if let Some(inner) = enclosed_by(text, &['`'])
        && inner.contains(' ')
    {
        text = inner;
    }
    if let Some(inner) = enclosed_by(text, &DOUBLE_QUOTES) {
        text = inner;
    }
    Some(text.to_owned())
}

/// What is between the quotes, if the whole text is one quotation.
fn enclosed_by<'t>(text: &'t str, quotes: &[char]) -> Option<&'t str> {
    let inner = text.strip_prefix(quotes)?.strip_suffix(quotes)?;
    if inner.contains(quotes) {
        return None;
    }
    Some(inner)
}

/// Whether it is one word, number or URL, and so could be a slug.
pub fn is_token(text: &str) -> bool {
    text.len() <= LONGEST_TOKEN
        && text.contains(char::is_alphanumeric)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.:/#".contains(c))
        && !text.ends_with(['.', ':'])
}

/// As in `old_error (deprecated)`.
pub fn says_deprecated(text: &str) -> bool {
    text.to_lowercase().contains("(deprecated")
}

/// The answer that the first word gives. A spreadsheet saves its booleans in the user's language.
pub fn yes_or_no(text: &str) -> Option<bool> {
    let text = unquoted(text)
        .to_lowercase()
        .replace("do not", "no")
        .replace("non-", "no ");
    let first_word = text.split(ends_word).next()?;
    if YES.contains(&first_word) {
        return Some(true);
    }
    if NO.contains(&first_word) {
        return Some(false);
    }
    None
}

fn ends_word(character: char) -> bool {
    character.is_whitespace() || ",.;:(*`，（—".contains(character) || character == EMOJI_SELECTOR
}

#[cfg(test)]
mod tests {
    use super::{prose, yes_or_no};

    #[test]
    fn prose_loses_only_the_quotes_around_all_of_it() {
        let expected_by_cell = [
            ("  Try\n again ", Some("Try again")),
            ("“Try again”", Some("Try again")),
            ("`\"Try again\"`", Some("Try again")),
            ("`limit`", Some("`limit`")),
            ("`from` or `to`", Some("`from` or `to`")),
            ("\"from\" or \"to\"", Some("\"from\" or \"to\"")),
            ("—", None),
        ];
        for (cell, expected) in expected_by_cell {
            assert_eq!(prose(cell).as_deref(), expected);
        }
    }

    #[test]
    fn the_first_word_says_yes_or_no() {
        for cell in [
            "Yes, with backoff",
            "`true`",
            "✔\u{fe0f}",
            "WAHR",
            "Retry (once)",
        ] {
            assert_eq!(yes_or_no(cell), Some(true), "{cell}");
        }
        for cell in ["No.", "Do not retry", "non-retryable", "Not yet", "0"] {
            assert_eq!(yes_or_no(cell), Some(false), "{cell}");
        }
        for cell in ["", "Maybe", "Nothing to do", "10 seconds"] {
            assert_eq!(yes_or_no(cell), None, "{cell}");
        }
    }
}
