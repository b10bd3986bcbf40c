//! Mends half a surrogate pair, such as `\ud83d`, which a program writes when it cuts a string.
//! JSON allows it, and the parsers do not.

use memchr::memchr;

/// The length of `\u1234`.
const ESCAPE_LENGTH: usize = 6;
/// It is as long as what it replaces, so every span stays true.
const REPLACEMENT: &str = r"\ufffd";

/// The text with each lone surrogate replaced. `None` if it has none.
pub fn without_lone_surrogates(text: &str) -> Option<String> {
    let mut mended: Option<String> = None;
    let mut offset = 0;
    while let Some(start) = next_backslash(text, offset) {
        let end = start + ESCAPE_LENGTH;
        offset = match (code_unit_at(text, start), code_unit_at(text, end)) {
            // A whole pair.
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => end + ESCAPE_LENGTH,
            (Some(0xD800..=0xDFFF), _) => {
                let copy = mended.get_or_insert_with(|| text.to_owned());
                copy.replace_range(start..end, REPLACEMENT);
                end
            }
            // The escaped character is skipped, because it may be a backslash too.
            _ => start + 2,
        };
    }
    mended
}

fn next_backslash(text: &str, offset: usize) -> Option<usize> {
    let rest = text.as_bytes().get(offset..)?;
    Some(offset + memchr(b'\\', rest)?)
}

/// The value of the `\u` escape that starts at `offset`, if one does.
fn code_unit_at(text: &str, offset: usize) -> Option<u16> {
    let escape = text.get(offset..offset + ESCAPE_LENGTH)?;
    u16::from_str_radix(escape.strip_prefix(r"\u")?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let mended = without_lone_surrogates(r"\ude00 \ud83d\ud83d\ude00 \ud83d");
        assert_eq!(mended.as_deref(), Some(r"\ufffd \ufffd\ud83d\ude00 \ufffd"));
    }

    #[test]
    fn other_escapes_need_no_mending() {
        for text in [r"\ud83d\ude00", r"\u00e9\n", r"\\ud83d", r"\ud8", "\\"] {
            assert_eq!(without_lone_surrogates(text), None, "{text}");
        }
    }
}
