//! The keys of a file format, declared once for both the reader and the JSON Schema.

use serde_json::{Map, json};

pub struct Section {
    /// How a message names it: "an error".
    pub noun: &'static str,
    pub keys: &'static [Key],
}

pub struct Key {
    pub name: &'static str,
    pub doc: &'static str,
    pub value: Value,
    pub required: bool,
}

pub enum Value {
    Text,
    Flag,
    Number,
    Integer(u16, u16),
    /// A string, a number or a boolean.
    Scalar,
    Word(&'static [&'static str]),
    Pattern(&'static str),
    Section(&'static Section),
    List(&'static Value),
    OneOrMany(&'static Value),
    /// Any keys, or those that match a pattern.
    Map(Option<&'static str>, &'static Value),
    Either(&'static [Value]),
}

impl Key {
    pub const fn optional(name: &'static str, value: Value, doc: &'static str) -> Self {
        Self {
            name,
            doc,
            value,
            required: false,
        }
    }

    pub const fn required(name: &'static str, value: Value, doc: &'static str) -> Self {
        Self {
            name,
            doc,
            value,
            required: true,
        }
    }
}

impl Section {
    pub fn json_schema(&self, title: &str) -> serde_json::Value {
        let mut schema = Map::new();
        schema.insert(
            "$schema".into(),
            "http://json-schema.org/draft-07/schema#".into(),
        );
        schema.insert("title".into(), title.into());
        schema.extend(self.schema().as_object().cloned().unwrap_or_default());
        schema.into()
    }

    fn schema(&self) -> serde_json::Value {
        let described = |key: &Key| {
            let mut schema = key.value.schema();
            schema["description"] = key.doc.into();
            (key.name.to_owned(), schema)
        };
        let required: Vec<_> = self
            .keys
            .iter()
            .filter(|key| key.required)
            .map(|key| key.name)
            .collect();
        json!({
            "type": if required.is_empty() { json!(["object", "null"]) } else { json!("object") },
            "properties": self.keys.iter().map(described).collect::<Map<_, _>>(),
            "required": required,
            "patternProperties": { "^x-": {} },
            "additionalProperties": false,
        })
    }
}

impl Value {
    fn schema(&self) -> serde_json::Value {
        match self {
            Self::Text => json!({ "type": "string" }),
            Self::Flag => json!({ "type": "boolean" }),
            Self::Number => json!({ "type": "number", "exclusiveMinimum": 0 }),
            Self::Integer(least, most) => {
                json!({ "type": "integer", "minimum": least, "maximum": most })
            }
            Self::Scalar => json!({ "type": ["string", "number", "boolean"] }),
            Self::Word(words) => json!({ "enum": words }),
            Self::Pattern(pattern) => json!({ "type": "string", "pattern": pattern }),
            Self::Section(section) => section.schema(),
            Self::List(item) => json!({ "type": ["array", "null"], "items": item.schema() }),
            Self::OneOrMany(item) => json!({ "anyOf": [item.schema(), Self::List(item).schema()] }),
            Self::Map(keys, value) => json!({
                "type": ["object", "null"],
                "propertyNames": keys.map_or(json!({}), |pattern| json!({ "pattern": pattern })),
                "patternProperties": { "^x-": {} },
                "additionalProperties": value.schema(),
            }),
            Self::Either(options) => {
                json!({ "anyOf": options.iter().map(Self::schema).collect::<Vec<_>>() })
            }
        }
    }
}
