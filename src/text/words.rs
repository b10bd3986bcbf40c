//! Puts users' text, counts and lists into messages.

use std::borrow::Cow;
use std::fmt::Display;

/// In characters.
const LONGEST_QUOTE: usize = 120;
const LONGEST_LIST: usize = 8;

/// In bytes. Comparing two words takes time that grows with the square of their length.
const LONGEST_MISSPELLING: usize = 120;
/// A longer word may have more typos and still be recognised.
const BYTES_PER_TYPO: usize = 4;
const MOST_TYPOS: usize = 3;

/// Users' text in backticks, cut so that a huge value cannot flood a report.
pub fn quote(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// One argument of a command that a message suggests, in quotes if a shell needs them.
pub fn shell_word(word: &str) -> String {
    if word.chars().all(is_plain_to_a_shell) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

fn is_plain_to_a_shell(character: char) -> bool {
    character.is_alphanumeric() || "._-/".contains(character)
}

/// `1,234`.
pub fn number(value: usize) -> String {
    let digits = value.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        let digits_left = digits.len() - index;
        if index > 0 && digits_left.is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 operation`, `1,234 operations`.
pub fn count(amount: usize, noun: &str) -> String {
    if amount == 1 {
        format!("1 {noun}")
    } else {
        format!("{} {}", number(amount), plural(noun))
    }
}

/// Knows enough English for the nouns that errlint counts.
fn plural(noun: &str) -> String {
    if let Some(stem) = noun.strip_suffix('y')
        && !stem.ends_with('e')
    {
        format!("{stem}ies")
    } else if noun.ends_with(['s', 'x']) {
        format!("{noun}es")
    } else {
        format!("{noun}s")
    }
}

/// The singular or the plural wording, whichever suits `amount`.
pub fn agree<'a>(amount: usize, one: &'a str, many: &'a str) -> &'a str {
    if amount == 1 { one } else { many }
}

/// `a, b and c`. A long list ends in a count of the rest.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown = Vec::new();
    for item in items.by_ref().take(LONGEST_LIST) {
        shown.push(item.to_string());
    }
    let left_out = items.count();
    if left_out > 0 {
        shown.push(format!("{left_out} more"));
    }
    join(&shown, conjunction)
}

/// A list of users' words, each in backticks.
pub fn quoted_list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    list(items.into_iter().map(quote), conjunction)
}

/// Like `quoted_list` with "and", but no item is left out.
pub fn full_list(items: &[impl Display]) -> String {
    let quoted: Vec<String> = items.iter().map(quote).collect();
    join(&quoted, "and")
}

fn join(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// Whether a character could steer a terminal or reorder the text around it.
pub fn is_unprintable(character: char) -> bool {
    let is_separator_or_override = matches!(character, '\u{2028}'..='\u{202e}');
    let is_direction_isolate = matches!(character, '\u{2066}'..='\u{2069}');
    let is_noncharacter = matches!(character, '\u{fffe}' | '\u{ffff}');
    character.is_control() || is_separator_or_override || is_direction_isolate || is_noncharacter
}

/// The text on one line, with unprintable characters written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// Lower case without separators: what `not_found` and `NotFound` have in common.
pub fn fold(word: &str) -> String {
    word.chars()
        .filter(|character| !matches!(character, '_' | '-' | '.' | ' '))
        .flat_map(char::to_lowercase)
        .collect()
}

/// The candidate that `word` most likely misspells. A tie goes to the one that sorts first.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = fold(word);
    if word.len() > LONGEST_MISSPELLING {
        return None;
    }
    let (_, best) = candidates
        .into_iter()
        .filter_map(|candidate| Some((count_typos(&word, &fold(candidate))?, candidate)))
        .min()?;
    Some(best)
}

/// How many typos turn `candidate` into `word`. `None` if they are too many to be an accident.
fn count_typos(word: &str, candidate: &str) -> Option<usize> {
    let allowed = (word.len() / BYTES_PER_TYPO).clamp(1, MOST_TYPOS);
    if candidate.len().abs_diff(word.len()) > allowed {
        return None;
    }
    let typos = strsim::osa_distance(word, candidate);
    if typos > allowed || typos >= word.len() {
        return None;
    }
    Some(typos)
}

/// Help for a word that is not allowed: a "Did you mean", or else the list of what is allowed.
pub fn suggest(word: &str, allowed: &[&str]) -> String {
    match closest(word, allowed.iter().copied()) {
        Some(meant) => format!("Did you mean `{meant}`?"),
        None => format!("Use one of: {}.", allowed.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quote_is_cut_after_120_characters() {
        let longest = "é".repeat(120);
        assert_eq!(quote(&longest), format!("`{longest}`"));
        assert_eq!(quote(format!("{longest}x")), format!("`{longest}…`"));
    }

    #[test]
    fn a_shell_word_gets_quotes_only_if_it_needs_them() {
        assert_eq!(shell_word("api/v1.0_a-b.yaml"), "api/v1.0_a-b.yaml");
        assert_eq!(shell_word("my spec"), "'my spec'");
        assert_eq!(shell_word("it's"), r"'it'\''s'");
    }

    #[test]
    fn digits_are_grouped_in_threes() {
        assert_eq!(number(0), "0");
        assert_eq!(number(999), "999");
        assert_eq!(number(1000), "1,000");
        assert_eq!(number(12_345_678), "12,345,678");
    }

    #[test]
    fn a_counted_noun_agrees_with_its_number() {
        assert_eq!(count(1, "entry"), "1 entry");
        assert_eq!(count(0, "entry"), "0 entries");
        assert_eq!(count(2, "key"), "2 keys");
        assert_eq!(count(2, "status"), "2 statuses");
        assert_eq!(count(1200, "fix"), "1,200 fixes");
    }

    #[test]
    fn a_list_shows_eight_items_and_counts_the_rest() {
        assert_eq!(list(1..1, "or"), "");
        assert_eq!(list(1..=1, "or"), "1");
        assert_eq!(list(1..=2, "or"), "1 or 2");
        assert_eq!(list(1..=8, "and"), "1, 2, 3, 4, 5, 6, 7 and 8");
        assert_eq!(list(1..=9, "and"), "1, 2, 3, 4, 5, 6, 7, 8 and 1 more");
    }

    #[test]
    fn a_full_list_leaves_nothing_out() {
        assert_eq!(full_list(&["a"]), "`a`");
        assert_eq!(
            full_list(&[1, 2, 3, 4, 5, 6, 7, 8, 9]),
            "`1`, `2`, `3`, `4`, `5`, `6`, `7`, `8` and `9`"
        );
    }

    #[test]
    fn controls_and_direction_overrides_are_escaped() {
        assert_eq!(printable("café ✓"), "café ✓");
        assert_eq!(printable("a\nb\u{1b}\u{202e}"), r"a\nb\u{1b}\u{202e}");
    }

    #[test]
    fn the_closest_word_ignores_case_and_separators() {
        let slugs = ["conflict", "not_found"];
        assert_eq!(closest("NotFound", slugs), Some("not_found"));
        assert_eq!(closest("conflcit", slugs), Some("conflict"));
        assert_eq!(closest("forbidden", slugs), None);
    }

    #[test]
    fn a_longer_word_may_have_more_typos() {
        assert_eq!(closest("abcdeXX", ["abcdefg"]), None);
        assert_eq!(closest("abcdefXX", ["abcdefgh"]), Some("abcdefgh"));
        assert_eq!(closest("a", ["b"]), None);
    }

    #[test]
    fn the_fewest_typos_win_and_then_the_order_of_the_alphabet() {
        assert_eq!(closest("cart", ["card", "cart"]), Some("cart"));
        assert_eq!(closest("cart", ["part", "card", "dart"]), Some("card"));
    }

    #[test]
    fn a_suggestion_falls_back_on_the_whole_list() {
        assert_eq!(suggest("eror", &["error", "off"]), "Did you mean `error`?");
        assert_eq!(suggest("x", &["error", "off"]), "Use one of: error, off.");
    }
}
