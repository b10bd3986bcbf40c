//! Reads `fields`: a map from a field's path to its type, or to a map that says more.

use crate::model::catalog::field::Field;
use crate::model::catalog::field_path::FieldPath;
use crate::model::catalog::grammar;
use crate::model::catalog::types::Types;
use crate::model::config::ConfigReader;
use crate::text::syntax::Node;
use crate::text::words::{quote, suggest};

pub fn read_fields(reader: &mut ConfigReader, map: Option<Node<'_>>) -> Vec<Field> {
    let mut fields = Vec::new();
    for (key, value) in reader.map(map) {
        let Some(path) = read_field_path(reader, key) else {
            continue;
        };
        let mut field = Field::required(path, Types::ANY);
        field.place = key.into();
        if value.is_map() {
            read_details(reader, value, &mut field);
        } else {
            read_type(reader, value, &mut field);
        }
        fields.push(field);
    }
    fields
}

pub fn read_field_path(reader: &mut ConfigReader, node: Node<'_>) -> Option<FieldPath> {
    let text = reader.text(node)?;
    let path = FieldPath::parse(text);
    if path.is_none() {
        reader.reject(
            node,
            format!("{} is not a field path", quote(text)),
            "Write names with dots between them and [] for an array's items, as in `errors[].code`.",
        );
    }
    path
}

fn read_details(reader: &mut ConfigReader, map: Node<'_>, field: &mut Field) {
    reader.section(map, &grammar::FIELD);
    if let Some(written) = map.get_non_null("type") {
        read_type(reader, written, field);
    }
    if let Some(required) = reader.flag_of(map, "required") {
        field.required = required;
    }
    for item in reader.list(map.get("enum")) {
        if !item.is_null()
            && let Some(value) = reader.text(item)
        {
            field.values.push(value.to_owned());
        }
    }
    field.description = reader.text_of(map, "description");
}

/// Reads a type such as `integer|null`, or a list of them.
fn read_type(reader: &mut ConfigReader, written: Node<'_>, field: &mut Field) {
    field.types = Types::NONE;
    // Null and an empty list have no text, and so are reported as "no type".
    if written.items().len() == 0 {
        add_types(reader, written, field);
    }
    for item in written.items() {
        add_types(reader, item, field);
    }
}

/// Adds the types that one text names. A `?` at its end makes the field optional.
fn add_types(reader: &mut ConfigReader, node: Node<'_>, field: &mut Field) {
    let text = node.text().trim();
    if text.ends_with('?') {
        field.required = false;
    }
    for name in text.trim_end_matches('?').split('|').map(str::trim) {
        if let Some(types) = Types::named(name) {
            field.types = field.types.with(types);
            continue;
        }
        let cause = if name.is_empty() {
            format!("{} has no type", quote(&field.path))
        } else {
            format!("unknown type {}", quote(name))
        };
        let known_names = Types::NAMED.map(|(known, _)| known);
        reader.reject(node, cause, suggest(name, &known_names));
    }
}
