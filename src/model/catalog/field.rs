//! A field of an error body: its path and its type.

use std::fmt;
use std::sync::Arc;

use super::{CatalogPlace, grammar};
use crate::model::config::ConfigReader;
use crate::text::syntax::{Kind, Node};
use crate::text::words::{quote, suggest};

const DEEPEST_PATH: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Key(Arc<str>),
    Items,
}

/// Such as `errors[].code`. The empty path is the body itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldPath(Vec<Step>);

impl FieldPath {
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (mut steps, mut name) = (Vec::new(), String::new());
        let mut characters = text.chars().peekable();
        let (mut after_items, mut after_dot) = (false, false);
        while let Some(character) = characters.next() {
            match character {
                '.' if name.is_empty() && !after_items => return None,
                '.' | '[' if character == '.' || characters.next_if_eq(&']').is_some() => {
                    steps.extend(
                        (!name.is_empty()).then(|| Step::Key(std::mem::take(&mut name).into())),
                    );
                    (after_items, after_dot) = (character == '[', character == '.');
                    steps.extend(after_items.then_some(Step::Items));
                }
                '[' | ']' => return None,
                _ if after_items => return None,
                '\\' => name.push(characters.next()?),
                other => name.push(other),
            }
        }
        match name.is_empty() {
            true if after_dot || steps.is_empty() => return None,
            true => {}
            false => steps.push(Step::Key(name.into())),
        }
        (steps.len() <= DEEPEST_PATH).then_some(Self(steps))
    }

    pub(super) fn read(reader: &mut ConfigReader, node: Node<'_>) -> Option<Self> {
        Self::parse(reader.text(node)?).or_else(|| {
            reader.reject(
                node,
                format!("{} is not a field path", quote(node.text())),
                "Write names with dots between them and [] for an array's items, as in `errors[].code`.",
            );
            None
        })
    }

    pub fn prefix(&self, length: usize) -> Self {
        Self(self.0[..length.min(self.0.len())].to_vec())
    }

    pub fn join(&self, step: Step) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }

    /// The last name in the path.
    pub fn name(&self) -> &str {
        self.0
            .iter()
            .rev()
            .find_map(|step| {
                if let Step::Key(name) = step {
                    Some(&**name)
                } else {
                    None
                }
            })
            .unwrap_or_default()
    }
}

impl Step {
    /// What a value must be for this step to be taken in it.
    pub fn container(&self) -> Types {
        if *self == Self::Items {
            Types::ARRAY
        } else {
            Types::OBJECT
        }
    }

    /// The values that this step leads to in a body.
    pub fn take<'a>(&self, value: Node<'a>) -> Vec<Node<'a>> {
        match self {
            Self::Key(name) => value.get(name).into_iter().collect(),
            Self::Items => value.items().take(MOST_ITEMS).collect(),
        }
    }
}

/// Bounds what nested aliases in an example can multiply.
const MOST_ITEMS: usize = 1000;

/// The values that a path leads to in a body.
pub fn values_at<'a>(value: Node<'a>, steps: &[Step]) -> Vec<Node<'a>> {
    steps.iter().fold(vec![value], |values, step| {
        values
            .into_iter()
            .flat_map(|value| step.take(value))
            .take(MOST_ITEMS)
            .collect()
    })
}

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.0.iter().enumerate() {
            match step {
                Step::Items => f.write_str("[]")?,
                Step::Key(name) => {
                    let escaped = name
                        .replace('\\', "\\\\")
                        .replace('.', "\\.")
                        .replace('[', "\\[")
                        .replace(']', "\\]");
                    write!(f, "{}{escaped}", if index == 0 { "" } else { "." })?;
                }
            }
        }
        Ok(())
    }
}

/// A set of JSON types. Every integer is also a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Types(u8);

impl Types {
    pub const NONE: Self = Self(0);
    pub const STRING: Self = Self(1);
    pub const INTEGER: Self = Self(2);
    pub const NUMBER: Self = Self(2 | 4);
    pub const BOOLEAN: Self = Self(8);
    pub const OBJECT: Self = Self(16);
    pub const ARRAY: Self = Self(32);
    pub const NULL: Self = Self(64);
    pub const ANY: Self = Self(127);

    const NAMED: [(&str, Self); 8] = [
        ("any", Self::ANY),
        ("string", Self::STRING),
        ("number", Self::NUMBER),
        ("integer", Self::INTEGER),
        ("boolean", Self::BOOLEAN),
        ("object", Self::OBJECT),
        ("array", Self::ARRAY),
        ("null", Self::NULL),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, types)| *types)
    }

    pub fn of_value(value: Node<'_>) -> Self {
        match value.kind() {
            Kind::Null => Self::NULL,
            Kind::Boolean => Self::BOOLEAN,
            Kind::Number
                if value
                    .text()
                    .parse::<f64>()
                    .is_ok_and(|number| number.fract() == 0.0) =>
            {
                Self::INTEGER
            }
            Kind::Number => Self::NUMBER,
            Kind::String => Self::STRING,
            Kind::List => Self::ARRAY,
            Kind::Map => Self::OBJECT,
        }
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn common(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        other.without(self) == Self::NONE
    }

    pub fn names(self) -> Vec<&'static str> {
        let mut rest = self;
        let take = |(name, types): &(&'static str, Self)| {
            rest.includes(*types).then(|| {
                rest = rest.without(*types);
                *name
            })
        };
        Self::NAMED.iter().filter_map(take).collect()
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names().join("|"))
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub path: FieldPath,
    pub types: Types,
    pub required: bool,
    /// The only values that it may have; empty for any.
    pub values: Vec<String>,
    pub description: Option<String>,
    /// The standards behind the presets say "number" where they mean an integer, and specs follow them.
    pub from_preset: bool,
    pub place: CatalogPlace,
}

impl Field {
    pub fn new(path: FieldPath, types: Types, required: bool) -> Self {
        Self {
            path,
            types,
            required,
            values: Vec::new(),
            description: None,
            from_preset: false,
            place: CatalogPlace::NONE,
        }
    }

    /// The types that a spec or a body may give the field.
    pub fn accepted_types(&self) -> Types {
        let types = if self.from_preset && self.types == Types::INTEGER {
            Types::NUMBER
        } else {
            self.types
        };
        if self.required {
            types
        } else {
            types.with(Types::NULL)
        }
    }

    /// As a catalog writes it: `integer|null`, `string?`.
    pub fn type_text(&self) -> String {
        format!("{}{}", self.types, if self.required { "" } else { "?" })
    }

    pub(super) fn read_all(reader: &mut ConfigReader, map: Option<Node<'_>>) -> Vec<Self> {
        reader
            .map(map)
            .into_iter()
            .filter_map(|(key, value)| Self::read(reader, key, value))
            .collect()
    }

    fn read(reader: &mut ConfigReader, key: Node<'_>, value: Node<'_>) -> Option<Self> {
        let mut field = Self {
            place: key.into(),
            ..Self::new(FieldPath::read(reader, key)?, Types::ANY, true)
        };
        if !value.is_map() {
            field.read_type(reader, value);
            return Some(field);
        }
        reader.section(value, &grammar::FIELD);
        if let Some(written) = value.get_non_null("type") {
            field.read_type(reader, written);
        }
        field.required = reader.flag_of(value, "required").unwrap_or(field.required);
        field.values = reader
            .list(value.get("enum"))
            .into_iter()
            .filter(|item| !item.is_null())
            .filter_map(|item| reader.text(item))
            .map(str::to_owned)
            .collect();
        field.description = reader.text_of(value, "description");
        Some(field)
    }

    fn read_type(&mut self, reader: &mut ConfigReader, written: Node<'_>) {
        self.types = Types::NONE;
        for node in written
            .items()
            .chain((!written.is_list() || written.items().len() == 0).then_some(written))
        {
            let text = node.text().trim();
            self.required &= !text.ends_with('?');
            for name in text.trim_end_matches('?').split('|').map(str::trim) {
                match Types::named(name) {
                    Some(types) => self.types = self.types.with(types),
                    None => {
                        let cause = if name.is_empty() {
                            format!("{} has no type", quote(&self.path))
                        } else {
                            format!("unknown type {}", quote(name))
                        };
                        reader.reject(
                            node,
                            cause,
                            suggest(name, &Types::NAMED.map(|(name, _)| name)),
                        );
                    }
                }
            }
        }
    }
}
