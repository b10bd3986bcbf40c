//! The types with which a file format lists its keys.

/// A map with a fixed set of keys. Users may add keys of their own that start with `x-`.
pub struct Section {
    /// How a message names it: "an error".
    pub noun: &'static str,
    pub keys: &'static [Key],
}

impl Section {
    pub(super) fn key_names(&self) -> Vec<&'static str> {
        self.keys.iter().map(|key| key.name).collect()
    }

    pub(super) fn required_keys(&self) -> impl Iterator<Item = &'static Key> {
        self.keys.iter().filter(|key| key.required)
    }
}

pub struct Key {
    pub name: &'static str,
    /// Shown in the JSON Schema, and in the help when a required key is missing.
    pub doc: &'static str,
    pub value: Value,
    pub required: bool,
    /// Another key that makes a required one optional.
    pub unless: Option<&'static str>,
}

impl Key {
    pub const fn optional(name: &'static str, value: Value, doc: &'static str) -> Self {
        Self {
            name,
            doc,
            value,
            required: false,
            unless: None,
        }
    }

    pub const fn required(name: &'static str, value: Value, doc: &'static str) -> Self {
        Self {
            name,
            doc,
            value,
            required: true,
            unless: None,
        }
    }

    pub const fn unless(mut self, other: &'static str) -> Self {
        self.unless = Some(other);
        self
    }
}

/// What a key takes. Only the JSON Schema uses this: the code that reads a value checks it.
pub enum Value {
    Text,
    /// `true` or `false`.
    Flag,
    /// A number above 0.
    Number,
    /// An integer from the first number to the second, both included.
    Integer(u16, u16),
    /// A string, a number or a boolean.
    Scalar,
    /// One of these words.
    Word(&'static [&'static str]),
    /// A text that matches this regular expression.
    Pattern(&'static str),
    Section(&'static Section),
    List(&'static Value),
    /// One such value, or a list of them.
    OneOrMany(&'static Value),
    /// A map whose keys the user chooses. If there is a regular expression, they must match it.
    Map(Option<&'static str>, &'static Value),
    /// Any one of these.
    Either(&'static [Value]),
}
