//! Takes values out of a parsed file, and notes each mistake at its line.

use std::str::FromStr;

use super::grammar::{Key, Section};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::DuplicateKey;
use crate::text::syntax::{Document, Kind, Node};
use crate::text::words::{closest, quote, suggest};

/// Enough to work through, and a bound on what aliases can multiply.
const MAX_MISTAKES: usize = 200;

/// A catalog, a settings file or a baseline that breaks its format.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the file has {} mistakes", mistakes.len())]
pub struct InvalidConfig {
    /// Never empty.
    pub mistakes: Vec<InvalidDocument>,
}

/// Collects mistakes while a file is read, so that one run shows them all.
///
/// A method that meets a wrong value notes the mistake and returns `None` or an empty list, as it
/// does for a value that is left out. So the caller just goes on, and `finish` fails in the end.
pub struct ConfigReader {
    /// What messages call the file: "catalog".
    file_noun: &'static str,
    mistakes: Vec<InvalidDocument>,
}

impl ConfigReader {
    pub fn new(file_noun: &'static str) -> Self {
        Self {
            file_noun,
            mistakes: Vec::new(),
        }
    }

    /// What was read, if the file had no mistake.
    pub fn finish<T>(self, value: T) -> Result<T, InvalidConfig> {
        if self.mistakes.is_empty() {
            return Ok(value);
        }
        Err(InvalidConfig {
            mistakes: self.mistakes,
        })
    }

    /// Notes a mistake that the caller has found.
    pub fn reject(&mut self, node: Node<'_>, cause: impl AsRef<str>, help: impl Into<String>) {
        self.note_mistake(Location::of(node), cause.as_ref(), help.into());
    }

    /// Notes that another file, which this one needs, is broken.
    pub fn reject_other_file(&mut self, invalid: InvalidDocument) {
        self.mistakes.push(invalid);
    }

    pub fn has_mistakes(&self) -> bool {
        !self.mistakes.is_empty()
    }

    /// Rejects what would silently hide part of the file: a repeated key, or a second document.
    /// Keys may repeat in the map `exempt`.
    pub fn refuse_hidden_parts(&mut self, document: &Document, exempt: Option<Node<'_>>) {
        for DuplicateKey { hidden, later } in document.duplicates() {
            if hidden.parent() == exempt {
                continue;
            }
            let line = Location::of(hidden).start.line;
            let cause = format!("{} is already set on line {line}", quote(later.text()));
            self.reject(later, cause, "Keep one of the two.");
        }
        if let Some(offset) = document.second_document() {
            self.note_mistake(
                Location::in_source(&document.source, offset..offset + 1),
                "the file holds a second YAML document",
                "Keep one document in the file.".to_owned(),
            );
        }
    }

    /// Checks that `node` is a map with the section's required keys, and no unknown ones.
    pub fn section(&mut self, node: Node<'_>, section: &Section) {
        let misspelled = self.reject_unknown_keys(node, section);
        if !node.is_map() && !node.is_null() {
            return;
        }
        for key in section.required_keys() {
            // A misspelled key is one mistake, so it is not also reported as missing.
            let is_there = |name| node.get_non_null(name).is_some() || misspelled.contains(&name);
            if !is_there(key.name) && !key.unless.is_some_and(is_there) {
                let cause = format!("{} lacks `{}`", section.noun, key.name);
                self.reject(node, cause, help_for_missing(key));
            }
        }
    }

    /// A map's keys and values, without the user's own `x-` keys. Null is an empty map.
    pub fn map<'a>(&mut self, node: Option<Node<'a>>) -> Vec<(Node<'a>, Node<'a>)> {
        let Some(node) = node else {
            return Vec::new();
        };
        if !node.is_map() && !node.is_null() {
            self.reject_wrong_kind(node, "a map");
        }
        node.entries()
            .filter(|(key, _)| !key.text().starts_with("x-"))
            .collect()
    }

    /// A list's items. Null is an empty list.
    pub fn list<'a>(&mut self, node: Option<Node<'a>>) -> Vec<Node<'a>> {
        let Some(node) = node else {
            return Vec::new();
        };
        if !node.is_list() && !node.is_null() {
            self.reject_wrong_kind(node, "a list");
        }
        node.items().collect()
    }

    /// A number or a boolean counts as text too, so that `404` needs no quotes.
    pub fn text<'a>(&mut self, node: Node<'a>) -> Option<&'a str> {
        let text = node.scalar();
        if text.is_none() {
            self.reject_wrong_kind(node, "text");
        }
        text
    }

    /// The position of the node's text among `words`. A message calls such a word `noun`.
    pub fn word(&mut self, node: Node<'_>, noun: &str, words: &[&str]) -> Option<usize> {
        let text = self.text(node)?;
        let position = words.iter().position(|word| *word == text);
        if position.is_none() {
            let cause = format!("unknown {noun} {}", quote(text));
            self.reject(node, cause, suggest(text, words));
        }
        position
    }

    pub fn text_of(&mut self, map: Node<'_>, key: &str) -> Option<String> {
        let node = map.get_non_null(key)?;
        self.text(node).map(str::to_owned)
    }

    /// Each text of a key that takes one or a list, with its node.
    pub fn texts_of<'a>(&mut self, map: Node<'a>, key: &str) -> Vec<(&'a str, Node<'a>)> {
        let Some(value) = map.get(key) else {
            return Vec::new();
        };
        let mut texts = Vec::new();
        for item in value.one_or_many() {
            if let Some(text) = self.text(item) {
                texts.push((text, item));
            }
        }
        texts
    }

    pub fn flag_of(&mut self, map: Node<'_>, key: &str) -> Option<bool> {
        let node = map.get_non_null(key)?;
        let flag = lenient_flag(node);
        if flag.is_none() {
            self.reject_wrong_kind(node, "`true` or `false`");
        }
        flag
    }

    /// A number above zero that fits a `T`. `expected` says that in words, for the message.
    pub fn number_of<T>(&mut self, map: Node<'_>, key: &str, expected: &str) -> Option<T>
    where
        T: FromStr + PartialOrd + Default,
    {
        let node = map.get_non_null(key)?;
        let zero = T::default();
        if node.kind() == Kind::Number
            && let Ok(number) = node.text().parse::<T>()
            && number > zero
        {
            return Some(number);
        }
        self.reject_wrong_kind(node, expected);
        None
    }

    /// Returns the section's keys that the unknown ones seem to be misspellings of.
    fn reject_unknown_keys(&mut self, node: Node<'_>, section: &Section) -> Vec<&'static str> {
        let names = section.key_names();
        let mut misspelled = Vec::new();
        for (key, _) in self.map(Some(node)) {
            let name = key.text();
            if names.contains(&name) {
                continue;
            }
            if let Some(meant) = closest(name, names.iter().copied()) {
                misspelled.push(meant);
            }
            let cause = format!("unknown key {} in {}", quote(name), section.noun);
            self.reject(key, cause, suggest(name, &names));
        }
        misspelled
    }

    fn reject_wrong_kind(&mut self, node: Node<'_>, expected: &str) {
        let found = match node.scalar() {
            Some(text) => quote(text),
            None => node.describe().to_owned(),
        };
        let cause = format!("{} must be {expected}, but is {found}", name_of(node));
        self.reject(node, cause, format!("Write {expected} here."));
    }

    fn note_mistake(&mut self, location: Location, cause: &str, help: String) {
        if self.mistakes.len() >= MAX_MISTAKES {
            return;
        }
        let message = format!("invalid {}: {cause}", self.file_noun);
        // Through aliases, one node may be read many times.
        let is_known = self
            .mistakes
            .iter()
            .any(|known| *known.location == location && known.message == message);
        if !is_known {
            let mistake = InvalidDocument::new(location, message, help);
            self.mistakes.push(mistake);
        }
    }
}

/// `true` and `false`, and the `yes` and `no` that YAML 1.1 and spreadsheets write.
pub fn lenient_flag(node: Node<'_>) -> Option<bool> {
    match node.scalar()?.to_ascii_lowercase().as_str() {
        "true" | "yes" => Some(true),
        "false" | "no" => Some(false),
        _ => None,
    }
}

/// What a message calls a value: "`status`", "an item of `headers`" or "the file".
fn name_of(node: Node<'_>) -> String {
    let name = match node.ancestors().find_map(Node::key) {
        Some(key) => quote(key.text()),
        None => "the file".to_owned(),
    };
    if node.parent().is_some_and(Node::is_list) {
        format!("an item of {name}")
    } else {
        name
    }
}

/// The key's description goes on after a colon, so it loses its capital letter.
fn help_for_missing(key: &Key) -> String {
    let (first_letter, rest) = key.doc.split_at(key.doc.ceil_char_boundary(1));
    format!("Add `{}`: {}{rest}", key.name, first_letter.to_lowercase())
}
