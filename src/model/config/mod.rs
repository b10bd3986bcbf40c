//! Strict reading of the files that people write for errlint, with every fault at its line.

mod grammar;

use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{Document, Kind, Node};
use crate::text::words::{quote, suggest};

pub use grammar::{Key, Section, Value};

/// Enough to work through, and a bound on what aliases can multiply.
const FAULT_LIMIT: usize = 200;

/// A catalog, a settings file or a baseline that breaks its format.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the file has {} mistakes", mistakes.len())]
pub struct InvalidConfig {
    /// Never empty.
    pub mistakes: Vec<InvalidDocument>,
}

/// Collects faults while a file is read, so that one run shows them all.
pub struct ConfigReader {
    noun: &'static str,
    faults: Vec<InvalidDocument>,
}

impl ConfigReader {
    pub fn new(noun: &'static str) -> Self {
        Self {
            noun,
            faults: Vec::new(),
        }
    }

    pub fn finish<T>(self, value: T) -> Result<T, InvalidConfig> {
        if self.faults.is_empty() {
            Ok(value)
        } else {
            Err(InvalidConfig {
                mistakes: self.faults,
            })
        }
    }

    pub fn reject(&mut self, node: Node<'_>, cause: impl AsRef<str>, help: impl Into<String>) {
        self.fault_at(Location::of(node), cause.as_ref(), help.into());
    }

    fn fault_at(&mut self, location: Location, cause: &str, help: String) {
        let message = format!("invalid {}: {cause}", self.noun);
        if self.faults.len() < FAULT_LIMIT
            && !self
                .faults
                .iter()
                .any(|known| *known.location == location && known.message == message)
        {
            self.faults
                .push(InvalidDocument::new(location, message, help));
        }
    }

    /// Refuses what would silently hide part of the file, apart from repeated keys in `exempt`.
    pub fn refuse_hidden_parts(&mut self, document: &Document, exempt: Option<Node<'_>>) {
        for (hidden, later) in document
            .duplicate_keys()
            .filter(|(hidden, _)| hidden.parent() != exempt)
        {
            let line = Location::of(hidden).start.line;
            self.reject(
                later,
                format!("{} is already set on line {line}", quote(later.text())),
                "Keep one of the two.",
            );
        }
        if let Some(offset) = document.second_document() {
            let location = Location::in_source(&document.source, offset..offset + 1);
            self.fault_at(
                location,
                "the file holds a second YAML document",
                "Keep one document in the file.".to_owned(),
            );
        }
    }

    fn expected(&mut self, node: Node<'_>, what: &str) {
        let name = node
            .ancestors()
            .find_map(Node::key)
            .map_or("the file".to_owned(), |key| quote(key.text()));
        let subject = if node.parent().is_some_and(Node::is_list) {
            format!("an item of {name}")
        } else {
            name
        };
        let found = node.scalar().map_or(node.describe().to_owned(), quote);
        self.reject(
            node,
            format!("{subject} must be {what}, but is {found}"),
            format!("Write {what} here."),
        );
    }

    /// Checks that `node` is a map with the section's keys and no others.
    pub fn section(&mut self, node: Node<'_>, section: &Section) {
        let names: Vec<&str> = section.keys.iter().map(|key| key.name).collect();
        let mut mistyped = Vec::new();
        for (key, _) in self
            .map(Some(node))
            .into_iter()
            .filter(|(key, _)| !names.contains(&key.text()))
        {
            mistyped.extend(crate::text::words::closest(
                key.text(),
                names.iter().copied(),
            ));
            self.reject(
                key,
                format!("unknown key {} in {}", quote(key.text()), section.noun),
                suggest(key.text(), &names),
            );
        }
        for key in section.keys.iter().filter(|key| {
            key.required && node.get_non_null(key.name).is_none() && !mistyped.contains(&key.name)
        }) {
            if node.is_map() || node.is_null() {
                self.reject(
                    node,
                    format!("{} lacks `{}`", section.noun, key.name),
                    format!(
                        "Add `{}`: {}{}",
                        key.name,
                        key.doc[..1].to_lowercase(),
                        &key.doc[1..]
                    ),
                );
            }
        }
    }

    /// A map's entries without the user's own `x-` keys. Null is an empty map.
    pub fn map<'a>(&mut self, node: Option<Node<'a>>) -> Vec<(Node<'a>, Node<'a>)> {
        let Some(node) = node else { return Vec::new() };
        if !node.is_map() && !node.is_null() {
            self.expected(node, "a map");
        }
        node.entries()
            .filter(|(key, _)| !key.text().starts_with("x-"))
            .collect()
    }

    pub fn list<'a>(&mut self, node: Option<Node<'a>>) -> Vec<Node<'a>> {
        let Some(node) = node else { return Vec::new() };
        if !node.is_list() && !node.is_null() {
            self.expected(node, "a list");
        }
        node.items().collect()
    }

    pub fn text<'a>(&mut self, node: Node<'a>) -> Option<&'a str> {
        node.scalar().or_else(|| {
            self.expected(node, "text");
            None
        })
    }

    pub fn text_of(&mut self, map: Node<'_>, key: &str) -> Option<String> {
        self.text(map.get_non_null(key)?).map(str::to_owned)
    }

    /// Each text of a key that takes one or a list, with its node.
    pub fn texts_of<'a>(&mut self, map: Node<'a>, key: &str) -> Vec<(&'a str, Node<'a>)> {
        map.get(key)
            .into_iter()
            .flat_map(Node::one_or_many)
            .filter_map(|item| Some((self.text(item)?, item)))
            .collect()
    }

    pub fn flag_of(&mut self, map: Node<'_>, key: &str) -> Option<bool> {
        let node = map.get_non_null(key)?;
        lenient_flag(node).or_else(|| {
            self.expected(node, "`true` or `false`");
            None
        })
    }

    pub fn number_of<T: std::str::FromStr + PartialOrd + Default>(
        &mut self,
        map: Node<'_>,
        key: &str,
        what: &str,
    ) -> Option<T> {
        let node = map.get_non_null(key)?;
        let number = node
            .text()
            .parse()
            .ok()
            .filter(|number| node.kind() == Kind::Number && *number > T::default());
        number.or_else(|| {
            self.expected(node, what);
            None
        })
    }

    /// The index of the node's text among `words`.
    pub fn word(&mut self, node: Node<'_>, noun: &str, words: &[&str]) -> Option<usize> {
        let text = self.text(node)?;
        words.iter().position(|word| *word == text).or_else(|| {
            self.reject(
                node,
                format!("unknown {noun} {}", quote(text)),
                suggest(text, words),
            );
            None
        })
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
