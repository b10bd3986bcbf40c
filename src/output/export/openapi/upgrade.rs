//! Converts the exported document from OpenAPI 3.0 to 3.1.

use serde_json::{Map, Value, json};

pub fn upgrade_document(document: &mut Value) {
    document["openapi"] = json!("3.1.0");
    if let Value::Object(schemas) = &mut document["components"]["schemas"] {
        upgrade_schemas(schemas.values_mut());
    }
}

fn upgrade_schemas<'s>(schemas: impl Iterator<Item = &'s mut Value>) {
    for schema in schemas {
        upgrade_schema(schema);
    }
}

fn upgrade_schema(schema: &mut Value) {
    let Value::Object(keywords) = schema else {
        return;
    };
    replace_nullable(keywords);
    replace_enum_of_one(keywords);
    for (keyword, value) in keywords {
        match (keyword.as_str(), value) {
            ("properties", Value::Object(properties)) => upgrade_schemas(properties.values_mut()),
            ("allOf" | "oneOf" | "anyOf", Value::Array(members)) => {
                upgrade_schemas(members.iter_mut());
            }
            ("items", items) => upgrade_schema(items),
            _ => {}
        }
    }
}

/// In 3.1, null is a type like any other. The export never writes `nullable: false`.
fn replace_nullable(keywords: &mut Map<String, Value>) {
    let is_nullable = keywords.shift_remove("nullable").is_some();
    if is_nullable && let Some(type_name) = keywords.get_mut("type") {
        *type_name = json!([type_name.take(), "null"]);
    }
}

fn replace_enum_of_one(keywords: &mut Map<String, Value>) {
    if let Some(Value::Array(values)) = keywords.get("enum")
        && let [only] = values.as_slice()
    {
        keywords.insert("const".to_owned(), only.clone());
        keywords.shift_remove("enum");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn upgraded(mut schema: Value) -> Value {
        upgrade_schema(&mut schema);
        schema
    }

    #[test]
    fn nested_schemas_are_upgraded() {
        let old = json!({ "allOf": [{ "items": { "type": "string", "nullable": true } }] });
        let new = json!({ "allOf": [{ "items": { "type": ["string", "null"] } }] });
        assert_eq!(upgraded(old), new);
    }

    #[test]
    fn only_an_enum_of_one_value_becomes_a_const() {
        assert_eq!(upgraded(json!({ "enum": [1] })), json!({ "const": 1 }));
        let two = json!({ "enum": [1, 2] });
        assert_eq!(upgraded(two.clone()), two);
    }

    #[test]
    fn a_property_named_like_a_keyword_is_kept() {
        let schema = json!({ "properties": { "nullable": { "type": "boolean" } } });
        assert_eq!(upgraded(schema.clone()), schema);
    }
}
