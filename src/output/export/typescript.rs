//! Bodies as TypeScript types.

use heck::ToLowerCamelCase;
use serde_json::{Value, json};

use super::Names;
use super::client::{self, Language, Module, comment, json_literal};
use super::tree::Tree;
use crate::model::catalog::{Catalog, Types};

struct TypeScript;

pub fn module(catalog: &Catalog) -> Module {
    client::module(catalog, &TypeScript)
}

impl Language for TypeScript {
    fn literal(&self, value: &Value) -> String {
        match value {
            Value::Array(items) => {
                format!(
                    "[{}]",
                    items
                        .iter()
                        .map(|item| self.literal(item))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            other => json_literal(other),
        }
    }

    fn declare(&self, name: &str, tree: &Tree, _: &mut Names) -> String {
        format!("export type {name} = {};", type_of(tree, ""))
    }

    fn rule(&self, entries: &[(&str, Value)]) -> String {
        let entries: Vec<String> = entries
            .iter()
            .map(|(key, value)| format!("{}: {}", key.to_lower_camel_case(), self.literal(value)))
            .collect();
        format!("{{ {} }}", entries.join(", "))
    }
}

fn type_of(tree: &Tree, indent: &str) -> String {
    let name = |name: &str| match name {
        "any" => "unknown".to_owned(),
        "integer" => "number".to_owned(),
        "array" => format!(
            "Array<{}>",
            tree.items()
                .map_or("unknown".to_owned(), |items| type_of(items, indent))
        ),
        "object" if tree.properties().next().is_none() => "Record<string, unknown>".to_owned(),
        "object" => format!(
            "{{\n{}{indent}}}",
            tree.properties()
                .map(|(name, child)| property(name, child, &format!("{indent}  ")))
                .collect::<String>()
        ),
        other => other.to_owned(),
    };
    let null =
        (tree.types != Types::ANY && tree.types.includes(Types::NULL)).then(|| "null".to_owned());
    let options: Vec<String> = if tree.values.is_empty() {
        tree.types.names().into_iter().map(name).collect()
    } else {
        tree.values.iter().map(json_literal).chain(null).collect()
    };
    options.join(" | ")
}

fn property(name: &str, tree: &Tree, indent: &str) -> String {
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let key = if is_identifier {
        name.to_owned()
    } else {
        json_literal(&json!(name))
    };
    let doc = tree
        .description
        .as_ref()
        .map(|text| format!("{indent}/** {} */\n", comment(text)))
        .unwrap_or_default();
    format!(
        "{doc}{indent}{key}{}: {};\n",
        if tree.is_required { "" } else { "?" },
        type_of(tree, indent)
    )
}
