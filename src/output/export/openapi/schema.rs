//! Writes a tree of fields as an OpenAPI 3.0 schema.

use openapiv3::{AnySchema, ReferenceOr, Schema, SchemaData, SchemaKind};
use serde_json::Value;

use crate::output::export::tree::FieldTree;

pub fn schema_of(tree: &FieldTree) -> Schema {
    // 3.0 has no type for null, and only one type to a schema.
    let mut type_names = tree.types.names();
    type_names.retain(|name| *name != "null");
    let mut schema = match type_names.as_slice() {
        [] => only_null(),
        [type_name] => of_one_type(tree, type_name, allowed_values(tree)),
        several => of_several_types(tree, several),
    };
    schema.schema_data.description = tree.description.clone();
    schema
}

/// A schema with these keywords, and no title, description or the like.
pub fn with_keywords(keywords: AnySchema) -> Schema {
    Schema {
        schema_data: SchemaData::default(),
        schema_kind: SchemaKind::Any(keywords),
    }
}

fn only_null() -> Schema {
    with_keywords(AnySchema {
        enumeration: vec![Value::Null],
        ..AnySchema::default()
    })
}

fn of_one_type(tree: &FieldTree, type_name: &str, enumeration: Vec<Value>) -> Schema {
    let mut keywords = AnySchema {
        enumeration,
        ..AnySchema::default()
    };
    if type_name != "any" {
        keywords.typ = Some(type_name.to_owned());
    }
    match type_name {
        "object" => add_properties(&mut keywords, tree),
        "array" => keywords.items = Some(ReferenceOr::boxed_item(items_of(tree))),
        _ => {}
    }
    let mut schema = with_keywords(keywords);
    schema.schema_data.nullable = tree.is_nullable();
    schema
}

fn of_several_types(tree: &FieldTree, type_names: &[&str]) -> Schema {
    let branches = type_names
        .iter()
        .map(|type_name| of_one_type(tree, type_name, Vec::new()));
    with_keywords(AnySchema {
        any_of: branches.map(ReferenceOr::Item).collect(),
        enumeration: allowed_values(tree),
        ..AnySchema::default()
    })
}

fn add_properties(keywords: &mut AnySchema, tree: &FieldTree) {
    for (name, child) in tree.properties() {
        let schema = ReferenceOr::boxed_item(schema_of(child));
        keywords.properties.insert(name.to_owned(), schema);
        if child.is_required {
            keywords.required.push(name.to_owned());
        }
    }
}

fn items_of(tree: &FieldTree) -> Schema {
    match tree.items() {
        Some(items) => schema_of(items),
        None => with_keywords(AnySchema::default()),
    }
}

/// Empty for any. An `enum` must list null itself: `nullable` does not add it.
fn allowed_values(tree: &FieldTree) -> Vec<Value> {
    let mut values = tree.values.clone();
    if !values.is_empty() && tree.is_nullable() {
        values.push(Value::Null);
    }
    values
}
