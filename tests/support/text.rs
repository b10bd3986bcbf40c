//! Writing, editing and checking the texts of tests.

use std::fmt::Display;

use serde_json::Value;

/// The expected value of an empty list of texts.
pub const NONE: [&str; 0] = [];

/// A text that starts with a line break loses that and the indentation of its first line, so that it can be indented
/// with the code around it. Any other text stays as it is.
pub fn block(text: impl Display) -> String {
    let text = text.to_string();
    let Some(lines) = text.strip_prefix('\n') else {
        return text;
    };
    let margin = &lines[..lines.len() - lines.trim_start_matches(' ').len()];
    lines
        .trim_end_matches(' ')
        .split_inclusive('\n')
        .map(|line| line.strip_prefix(margin).unwrap_or(line))
        .collect()
}

/// The lines of a [`block`], each indented by `width` and ended.
pub fn indented(width: usize, text: impl Display) -> String {
    block(text)
        .lines()
        .map(|line| format!("{:width$}{line}\n", ""))
        .collect()
}

/// `key:`, with the block under it.
pub fn under(key: &str, text: impl Display) -> String {
    format!("{key}:\n{}", indented(2, text))
}

/// One [`block`] after the other.
pub fn joined(first: impl Display, second: impl Display) -> String {
    indented(0, first) + &indented(0, second)
}

pub trait Edit: Display {
    /// The [`block`] with each `old` replaced. There must be one, or a test would compare a text with itself.
    #[track_caller]
    fn edited(&self, old: &str, new: &str) -> String {
        let text = block(self);
        assert_contains(&text, old);
        text.replace(old, new)
    }
}

impl<T: Display + ?Sized> Edit for T {}

/// UTF-16, little-endian, with a byte-order mark.
pub fn utf16(text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn windows_1252(text: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
    assert!(!is_lossy, "Windows-1252 cannot hold {text:?}");
    bytes.into_owned()
}

/// Reads a [`block`] with a parser that is not errlint's.
#[track_caller]
pub fn yaml(text: impl Display) -> Value {
    let text = block(text);
    let mut value: serde_yaml::Value = match serde_yaml::from_str(&text) {
        Ok(value) => value,
        Err(error) => panic!("{error} in:\n{}", shortened(&text)),
    };
    value.apply_merge().unwrap();
    serde_json::to_value(value).unwrap()
}

#[track_caller]
pub fn string(value: &Value) -> &str {
    match value {
        Value::String(text) => text,
        other => panic!("expected a string, got {other:#}"),
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        other => panic!("expected a list, got {other:#}"),
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(
        text.contains(part),
        "expected {part:?} in:\n{}",
        shortened(text)
    );
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(
        !text.contains(part),
        "expected no {part:?} in:\n{}",
        shortened(text)
    );
}

/// As much of a text as helps in a failure's message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(8000) {
        Some((end, _)) => format!("{}… ({} more bytes)", &text[..end], text.len() - end),
        None => text.to_owned(),
    }
}
