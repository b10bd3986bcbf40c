//! Putting users' text and counts into messages.

use std::borrow::Cow;
use std::fmt::{Display, Write};

const LONGEST_QUOTE: usize = 120;
const LONGEST_LIST: usize = 8;

/// Users' text in backticks, cut so that a huge value cannot flood a report.
pub fn quote(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// As one word of a command that a message suggests.
pub fn shell_word(word: &str) -> String {
    if word
        .chars()
        .all(|c| c.is_alphanumeric() || "._-/".contains(c))
    {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// `1,234`.
pub fn number(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 operation`, `1,234 operations`.
pub fn count(number: usize, noun: &str) -> String {
    let text = self::number(number);
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("{text} {noun}"),
        (_, Some(stem)) if !stem.ends_with('e') => format!("{text} {stem}ies"),
        _ if noun.ends_with(['s', 'x']) => format!("{text} {noun}es"),
        _ => format!("{text} {noun}s"),
    }
}

/// The singular or the plural form of a phrase.
pub fn agree<'a>(number: usize, one: &'a str, many: &'a str) -> &'a str {
    if number == 1 { one } else { many }
}

/// `a, b and c`; a long list ends in a count of the rest.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items
        .by_ref()
        .take(LONGEST_LIST)
        .map(|item| item.to_string())
        .collect();
    let rest = items.count();
    if rest > 0 {
        shown.push(format!("{rest} more"));
    }
    match shown.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// A list of users' words, each in backticks.
pub fn quoted_list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    list(items.into_iter().map(quote), conjunction)
}

/// Like `quoted_list`, with none left out.
pub fn full_list(items: &[impl Display]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => {
            format!(
                "{} and {}",
                others.iter().map(quote).collect::<Vec<_>>().join(", "),
                quote(last)
            )
        }
        _ => quoted_list(items, "and"),
    }
}

/// Whether a character could steer a terminal or reorder the text around it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The text on one line, with unprintable characters spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_unprintable(character) {
            let _ = write!(safe, "{}", character.escape_default());
        } else {
            safe.push(character);
        }
    }
    Cow::Owned(safe)
}

/// Lower case without separators: what `not_found` and `NotFound` have in common.
pub fn fold(word: &str) -> String {
    word.chars()
        .filter(|c| !matches!(c, '_' | '-' | '.' | ' '))
        .flat_map(char::to_lowercase)
        .collect()
}

/// The candidate that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = fold(word);
    if word.len() > LONGEST_QUOTE {
        return None;
    }
    let allowed = (word.len() / 4).clamp(1, 3);
    let distances = candidates.into_iter().filter_map(|candidate| {
        let folded = fold(candidate);
        (folded.len().abs_diff(word.len()) <= allowed)
            .then(|| (strsim::osa_distance(&word, &folded), candidate))
    });
    distances
        .filter(|(distance, _)| *distance <= allowed && *distance < word.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// A did-you-mean, or else the list of what is allowed.
pub fn suggest(word: &str, allowed: &[&str]) -> String {
    match closest(word, allowed.iter().copied()) {
        Some(meant) => format!("Did you mean `{meant}`?"),
        None => format!("Use one of: {}.", allowed.join(", ")),
    }
}
