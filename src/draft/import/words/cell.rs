//! Reads the text of one cell of a table, or of a line that is used like one.

const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];
/// Asks for the emoji form of the character before it, as in ✔️.
const EMOJI_SELECTOR: char = '\u{fe0f}';
const LONGEST_TOKEN: usize = 200;

/// Words in a column of slugs that name no error.
const PLACEHOLDERS: [&str; 3] = ["n/a", "total", "sum"];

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

/// One slug or a list of them, perhaps followed by a remark in brackets. Empty for anything else.
pub fn slugs_in(cell: &str) -> Vec<&str> {
    let without_remark = cell.split_once(" (").map_or(cell, |(before, _)| before);
    let slugs: Vec<&str> = without_remark
        .split([',', '\n'])
        .flat_map(|piece| piece.split(" / "))
        .map(unquoted)
        .collect();
    if slugs
        .iter()
        .any(|slug| !is_token(slug) || is_placeholder(slug))
    {
        return Vec::new();
    }
    slugs
}

fn is_placeholder(word: &str) -> bool {
    PLACEHOLDERS.contains(&word.to_lowercase().as_str())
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
    match text.split(ends_word).next()? {
        "yes" | "y" | "true" | "1" | "✓" | "✔" | "✅" | "retry" | "retryable" | "ja" | "wahr"
        | "oui" | "vrai" => Some(true),
        "no" | "n" | "false" | "0" | "✗" | "✘" | "❌" | "never" | "not" | "don't" | "don’t"
        | "nein" | "falsch" | "non" | "faux" => Some(false),
        _ => None,
    }
}

fn ends_word(character: char) -> bool {
    character.is_whitespace() || ",.;:(".contains(character) || character == EMOJI_SELECTOR
}

#[cfg(test)]
mod tests {
    use super::{prose, slugs_in, yes_or_no};

    #[test]
    fn a_cell_may_list_several_slugs() {
        assert_eq!(slugs_in(" `not_found` "), ["not_found"]);
        assert_eq!(
            slugs_in("`gone`, `lost` / late\n1004"),
            ["gone", "lost", "late", "1004"]
        );
        assert_eq!(slugs_in("auth/expired (since 2.0, rare)"), ["auth/expired"]);
    }

    #[test]
    fn a_cell_with_anything_but_slugs_has_none() {
        for cell in [
            "",
            "—",
            "N/A",
            "Total",
            "Not found",
            "Gone.",
            "gone, and so on",
            "gone,",
        ] {
            assert_eq!(slugs_in(cell), [""; 0], "{cell}");
        }
    }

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
