//! Writes the keys of a file format as a JSON Schema.

use serde_json::{Map, Value as Json, json};

use super::grammar::{Section, Value};

const DIALECT: &str = "http://json-schema.org/draft-07/schema#";

impl Section {
    /// The schema of a file that has this section at its top.
    pub fn json_schema(&self, title: &str) -> Json {
        let mut schema = Map::new();
        schema.insert("$schema".to_owned(), json!(DIALECT));
        schema.insert("title".to_owned(), json!(title));
        schema.extend(section_keywords(self));
        Json::Object(schema)
    }
}

fn section_keywords(section: &Section) -> Map<String, Json> {
    let mut required = Vec::new();
    let mut choices = Vec::new();
    for key in section.required_keys() {
        match key.unless {
            Some(other) => choices
                .push(json!({ "anyOf": [{ "required": [key.name] }, { "required": [other] }] })),
            None => required.push(key.name),
        }
    }
    // The reader takes null for an empty map, which will do if no key is required.
    let types = if required.is_empty() {
        json!(["object", "null"])
    } else {
        json!("object")
    };
    let mut keywords = Map::new();
    keywords.insert("type".to_owned(), types);
    keywords.insert("properties".to_owned(), properties(section));
    keywords.insert("required".to_owned(), json!(required));
    if !choices.is_empty() {
        keywords.insert("allOf".to_owned(), json!(choices));
    }
    keywords.insert("patternProperties".to_owned(), users_own_keys());
    keywords.insert("additionalProperties".to_owned(), json!(false));
    keywords
}

fn properties(section: &Section) -> Json {
    let mut properties = Map::new();
    for key in section.keys {
        let mut schema = value_schema(&key.value);
        schema["description"] = json!(key.doc);
        properties.insert(key.name.to_owned(), schema);
    }
    Json::Object(properties)
}

fn value_schema(value: &Value) -> Json {
    match value {
        Value::Text => json!({ "type": "string" }),
        Value::Flag => json!({ "type": "boolean" }),
        Value::Number => json!({ "type": "number", "exclusiveMinimum": 0 }),
        Value::Integer(least, most) => {
            json!({ "type": "integer", "minimum": least, "maximum": most })
        }
        Value::Scalar => json!({ "type": ["string", "number", "boolean"] }),
        Value::Word(words) => json!({ "enum": words }),
        Value::Pattern(pattern) => json!({ "type": "string", "pattern": pattern }),
        Value::Section(section) => Json::Object(section_keywords(section)),
        Value::List(item) => list_schema(item),
        Value::OneOrMany(item) => json!({ "anyOf": [value_schema(item), list_schema(item)] }),
        Value::Map(key_pattern, value) => map_schema(*key_pattern, value),
        Value::Either(options) => {
            let schemas: Vec<Json> = options.iter().map(value_schema).collect();
            json!({ "anyOf": schemas })
        }
    }
}

fn list_schema(item: &Value) -> Json {
    json!({ "type": ["array", "null"], "items": value_schema(item) })
}

fn map_schema(key_pattern: Option<&str>, value: &Value) -> Json {
    let key_schema = match key_pattern {
        Some(pattern) => json!({ "pattern": pattern }),
        None => json!({}),
    };
    json!({
        "type": ["object", "null"],
        "propertyNames": key_schema,
        "patternProperties": users_own_keys(),
        "additionalProperties": value_schema(value),
    })
}

/// A key that starts with `x-` may have any value.
fn users_own_keys() -> Json {
    json!({ "^x-": {} })
}
