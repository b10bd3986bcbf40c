//! Sets of JSON types, such as `integer|null`.

use std::fmt;

use crate::text::syntax::{Kind, Node};

/// A set of JSON types, with a bit for each. Every integer is also a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Types(u8);

impl Types {
    pub const NONE: Self = Self(0);
    pub const STRING: Self = Self(1 << 0);
    pub const INTEGER: Self = Self(1 << 1);
    /// The numbers that are not integers. No schema can name them alone.
    const FRACTION: Self = Self(1 << 2);
    pub const BOOLEAN: Self = Self(1 << 3);
    pub const OBJECT: Self = Self(1 << 4);
    pub const ARRAY: Self = Self(1 << 5);
    pub const NULL: Self = Self(1 << 6);
    pub const NUMBER: Self = Self::INTEGER.with(Self::FRACTION);
    pub const ANY: Self = Self(0b111_1111);

    /// A set comes before those that it includes, so that `names` uses the fewest words.
    pub(super) const NAMED: [(&str, Self); 8] = [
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
        let (_, types) = Self::NAMED.iter().find(|(known, _)| *known == name)?;
        Some(*types)
    }

    /// The narrowest type of a value. As in JSON Schema, `1.0` is an integer.
    pub fn of_value(value: Node<'_>) -> Self {
        match value.kind() {
            Kind::Null => Self::NULL,
            Kind::Boolean => Self::BOOLEAN,
            Kind::Number if value.integer().is_some() || is_whole_number(value.text()) => {
                Self::INTEGER
            }
            Kind::Number => Self::NUMBER,
            Kind::String => Self::STRING,
            Kind::List => Self::ARRAY,
            Kind::Map => Self::OBJECT,
        }
    }

    pub const fn with(self, other: Self) -> Self {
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
        let mut names = Vec::new();
        let mut unnamed = self;
        for (name, types) in Self::NAMED {
            if unnamed.includes(types) {
                names.push(name);
                unnamed = unnamed.without(types);
            }
        }
        names
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names().join("|"))
    }
}

fn is_whole_number(text: &str) -> bool {
    text.parse::<f64>()
        .is_ok_and(|number| number.fract() == 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::Document;

    #[test]
    fn every_integer_is_a_number() {
        assert_eq!(Types::NUMBER.with(Types::INTEGER), Types::NUMBER);
        assert_eq!(Types::NUMBER.common(Types::INTEGER), Types::INTEGER);
        assert!(Types::NUMBER.includes(Types::INTEGER));
        assert!(!Types::INTEGER.includes(Types::NUMBER));
    }

    #[test]
    fn a_set_is_written_in_the_fewest_words() {
        for (types, text) in [
            (Types::NONE, ""),
            (Types::NULL.with(Types::INTEGER), "integer|null"),
            (Types::NUMBER.with(Types::STRING), "string|number"),
            (Types::ANY, "any"),
            (
                Types::ANY.without(Types::NULL),
                "string|number|boolean|object|array",
            ),
        ] {
            assert_eq!(types.to_string(), text);
        }
    }

    #[test]
    fn only_the_exact_name_of_a_type_is_known() {
        assert_eq!(Types::named("array"), Some(Types::ARRAY));
        assert_eq!(Types::named("Array"), None);
        assert_eq!(Types::named("int"), None);
    }

    #[test]
    fn a_value_has_its_narrowest_type() {
        let values = Document::from_json(r#"[1, 1.0, 1e3, 1.5, "1", true, null, [], {}]"#).unwrap();
        let types: Vec<String> = values
            .root()
            .items()
            .map(|value| Types::of_value(value).to_string())
            .collect();
        assert_eq!(
            types.join(" "),
            "integer integer integer number string boolean null array object"
        );
    }
}
