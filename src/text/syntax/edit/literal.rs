//! A value to put into a document, and how it is written in YAML and in JSON.

use crate::text::syntax::tree::Kind;
use crate::text::words::is_unprintable;

/// YAML 1.1 reads these as booleans.
const OLD_BOOLEANS: [&str; 6] = ["y", "n", "yes", "no", "on", "off"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Text(String),
    /// A number or a boolean.
    Bare(String),
    List(Vec<Literal>),
    Map(Vec<(String, Literal)>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    /// As in JSON.
    Always,
    /// As in YAML.
    WhereNeeded,
}

impl Literal {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn bare(value: impl ToString) -> Self {
        Self::Bare(value.to_string())
    }

    /// A map with one entry.
    pub fn entry(key: impl ToString, value: Self) -> Self {
        Self::Map(vec![(key.to_string(), value)])
    }

    /// On one line, as JSON.
    pub fn inline_json(&self) -> String {
        inline_value(self, Quoting::Always)
    }

    /// On one line, in YAML's flow style.
    pub fn inline_yaml(&self) -> String {
        inline_value(self, Quoting::WhereNeeded)
    }
}

fn inline_value(value: &Literal, quoting: Quoting) -> String {
    match value {
        Literal::Text(text) => inline_string(text, quoting),
        Literal::Bare(text) => text.clone(),
        Literal::List(items) => {
            let items = items.iter().map(|item| inline_value(item, quoting));
            format!("[{}]", items.collect::<Vec<_>>().join(", "))
        }
        Literal::Map(entries) if entries.is_empty() => "{}".to_owned(),
        Literal::Map(entries) => format!("{{ {} }}", inline_entries(entries, quoting).join(", ")),
    }
}

/// Each entry as `key: value`.
pub fn inline_entries(entries: &[(String, Literal)], quoting: Quoting) -> Vec<String> {
    let mut written = Vec::new();
    for (key, value) in entries {
        let key = inline_string(key, quoting);
        written.push(format!("{key}: {}", inline_value(value, quoting)));
    }
    written
}

/// Entries in YAML's block style. `line_start` is a line ending and the indentation after it.
pub fn block_entries(entries: &[(String, Literal)], line_start: &str) -> String {
    let mut written = String::new();
    for (key, value) in entries {
        let key = inline_string(key, Quoting::WhereNeeded);
        let after_colon = match value {
            Literal::Map(nested) if !nested.is_empty() => {
                block_entries(nested, &format!("{line_start}  "))
            }
            other => format!(" {}", other.inline_yaml()),
        };
        written.push_str(&format!("{line_start}{key}:{after_colon}"));
    }
    written
}

pub fn inline_string(text: &str, quoting: Quoting) -> String {
    if quoting == Quoting::WhereNeeded && is_safe_without_quotes(text) {
        return text.to_owned();
    }
    // A JSON string is a YAML string too.
    let json = serde_json::Value::from(text).to_string();
    let mut written = String::with_capacity(json.len());
    for character in json.chars() {
        if is_unprintable(character) {
            written.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            written.push(character);
        }
    }
    written
}

/// Whether every YAML reader takes the bare text for the same string.
fn is_safe_without_quotes(text: &str) -> bool {
    let is_old_boolean = OLD_BOOLEANS
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text));
    text.starts_with(is_safe_at_start)
        && text.chars().all(is_safe_within)
        && !text.ends_with(' ')
        && !is_old_boolean
        && Kind::of_plain_scalar(text) == Kind::String
}

fn is_safe_at_start(character: char) -> bool {
    character.is_alphabetic() || "_$/".contains(character)
}

fn is_safe_within(character: char) -> bool {
    character.is_alphanumeric() || "_-./$+*|()' ;".contains(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_yaml_string_has_no_quotes_where_it_needs_none() {
        for text in ["not_found", "$ref", "application/problem+json", "it's ok"] {
            assert_eq!(Literal::text(text).inline_yaml(), text);
        }
    }

    #[test]
    fn a_yaml_string_that_could_be_misread_has_quotes() {
        for text in ["", "404", "No", "null", "true", "a: b", "a, b", "a ", "*a"] {
            assert_eq!(Literal::text(text).inline_yaml(), format!("\"{text}\""));
        }
    }

    #[test]
    fn unprintable_characters_are_escaped() {
        let text = Literal::text("a\n\u{7f}\u{202e}");
        assert_eq!(text.inline_yaml(), r#""a\n\u007f\u202e""#);
    }

    #[test]
    fn collections_fit_on_one_line() {
        let items = vec![Literal::text("b"), Literal::bare(1), Literal::Map(vec![])];
        let map = Literal::entry("a", Literal::List(items));
        assert_eq!(map.inline_yaml(), "{ a: [b, 1, {}] }");
        assert_eq!(map.inline_json(), r#"{ "a": ["b", 1, {}] }"#);
    }
}
