//! Bodies as TypeScript types.

use heck::ToLowerCamelCase;
use serde_json::Value;

use super::language::{Language, RetrySetting, comment_text, json_literal};
use crate::output::export::error::ExportError;
use crate::output::export::names::Names;
use crate::output::export::tree::FieldTree;

pub struct TypeScript;

impl Language for TypeScript {
    fn literal(&self, value: &Value) -> Result<String, ExportError> {
        match value {
            Value::Array(items) => Ok(format!("[{}]", self.literals(items)?.join(", "))),
            scalar => json_literal(scalar),
        }
    }

    /// Nested objects are written in place, so they need no names.
    fn declare_type(
        &self,
        name: &str,
        tree: &FieldTree,
        _names: &mut Names,
    ) -> Result<String, ExportError> {
        Ok(format!("export type {name} = {};", type_of(tree, "")?))
    }

    fn retry_rule(&self, settings: &[RetrySetting]) -> Result<String, ExportError> {
        let mut properties = Vec::new();
        for setting in settings {
            let key = setting.name.to_lower_camel_case();
            properties.push(format!("{key}: {}", self.literal(&setting.value)?));
        }
        Ok(format!("{{ {} }}", properties.join(", ")))
    }
}

/// The union of the allowed values, or else of the types. `indent` is that of the line on which
/// the type starts.
fn type_of(tree: &FieldTree, indent: &str) -> Result<String, ExportError> {
    let mut members = Vec::new();
    if tree.values.is_empty() {
        for json_type in tree.types.names() {
            members.push(union_member(json_type, tree, indent)?);
        }
    } else {
        members = TypeScript.literals(&tree.values)?;
        if tree.is_nullable() {
            members.push("null".to_owned());
        }
    }
    Ok(members.join(" | "))
}

fn union_member(json_type: &str, tree: &FieldTree, indent: &str) -> Result<String, ExportError> {
    match json_type {
        "array" => array_type(tree, indent),
        "object" => object_type(tree, indent),
        "any" => Ok("unknown".to_owned()),
        "integer" => Ok("number".to_owned()),
        same_in_both => Ok(same_in_both.to_owned()),
    }
}

fn array_type(tree: &FieldTree, indent: &str) -> Result<String, ExportError> {
    match tree.items() {
        Some(items) => Ok(format!("Array<{}>", type_of(items, indent)?)),
        None => Ok("Array<unknown>".to_owned()),
    }
}

fn object_type(tree: &FieldTree, indent: &str) -> Result<String, ExportError> {
    if !tree.has_properties() {
        return Ok("Record<string, unknown>".to_owned());
    }
    let deeper = format!("{indent}  ");
    let mut properties = String::new();
    for (name, child) in tree.properties() {
        properties += &property(name, child, &deeper)?;
    }
    Ok(format!("{{\n{properties}{indent}}}"))
}

fn property(name: &str, tree: &FieldTree, indent: &str) -> Result<String, ExportError> {
    let comment = match &tree.description {
        Some(description) => format!("{indent}/** {} */\n", comment_text(description)),
        None => String::new(),
    };
    let key = if is_identifier(name) {
        name.to_owned()
    } else {
        json_literal(&name)?
    };
    let optional = if tree.is_required { "" } else { "?" };
    let value_type = type_of(tree, indent)?;
    Ok(format!("{comment}{indent}{key}{optional}: {value_type};\n"))
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
