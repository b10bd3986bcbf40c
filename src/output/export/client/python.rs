//! Bodies as Python's `TypedDict`s. They are declared by a call, since a class cannot have a
//! key such as `retry-after`.

use serde_json::Value;

use super::language::{Language, RetrySetting, json_literal};
use crate::output::export::error::ExportError;
use crate::output::export::names::Names;
use crate::output::export::tree::FieldTree;

pub struct Python;

impl Language for Python {
    fn literal(&self, value: &Value) -> Result<String, ExportError> {
        match value {
            Value::Null => Ok("None".to_owned()),
            Value::Bool(true) => Ok("True".to_owned()),
            Value::Bool(false) => Ok("False".to_owned()),
            Value::Array(items) => {
                // A tuple of one item needs a comma after it.
                let comma = if items.len() == 1 { "," } else { "" };
                Ok(format!("({}{comma})", self.literals(items)?.join(", ")))
            }
            string_or_number => json_literal(string_or_number),
        }
    }

    fn declare_type(
        &self,
        name: &str,
        tree: &FieldTree,
        names: &mut Names,
    ) -> Result<String, ExportError> {
        let mut writer = TypeWriter {
            names,
            declarations: Vec::new(),
        };
        let body_type = writer.type_of(tree, TypeName::Exactly(name))?;
        let mut declarations = writer.declarations;
        // A body that is an object has been declared under this name already.
        if body_type != name {
            declarations.push(format!("{name}: TypeAlias = {body_type}"));
        }
        Ok(declarations.join("\n"))
    }

    fn retry_rule(&self, settings: &[RetrySetting]) -> Result<String, ExportError> {
        let mut arguments = Vec::new();
        for setting in settings {
            let value = self.literal(&setting.value)?;
            arguments.push(format!("{}={value}", setting.name));
        }
        Ok(format!("RetryRule({})", arguments.join(", ")))
    }
}

/// Writes types, and declares a `TypedDict` for each object in them.
struct TypeWriter<'n> {
    names: &'n mut Names,
    /// Each comes after those that it uses.
    declarations: Vec<String>,
}

/// What to call a type, should it need a declaration.
#[derive(Clone, Copy)]
enum TypeName<'n> {
    Exactly(&'n str),
    /// Any free name that is made of these words.
    MadeOf(&'n str),
}

impl TypeWriter<'_> {
    fn type_of(&mut self, tree: &FieldTree, name: TypeName<'_>) -> Result<String, ExportError> {
        // `Literal` cannot hold a float.
        if !tree.values.is_empty() && !tree.values.iter().any(Value::is_f64) {
            return literal_type(tree);
        }
        let mut members = Vec::new();
        for json_type in tree.types.names() {
            let member = match json_type {
                "array" => self.list_type(tree, name)?,
                "object" => self.dict_type(tree, name)?,
                scalar => scalar_type(scalar).to_owned(),
            };
            members.push(member);
        }
        Ok(members.join(" | "))
    }

    fn list_type(&mut self, tree: &FieldTree, name: TypeName<'_>) -> Result<String, ExportError> {
        let Some(items) = tree.items() else {
            return Ok("list[object]".to_owned());
        };
        let (TypeName::Exactly(words) | TypeName::MadeOf(words)) = name;
        let item_type = self.type_of(items, TypeName::MadeOf(&format!("{words}_item")))?;
        Ok(format!("list[{item_type}]"))
    }

    fn dict_type(&mut self, tree: &FieldTree, name: TypeName<'_>) -> Result<String, ExportError> {
        if !tree.has_properties() {
            return Ok("dict[str, object]".to_owned());
        }
        let name = match name {
            TypeName::Exactly(name) => name.to_owned(),
            TypeName::MadeOf(words) => self.names.take(words, ""),
        };
        let mut entries = String::new();
        for (key, child) in tree.properties() {
            let mut value_type = self.type_of(child, TypeName::MadeOf(&format!("{name}_{key}")))?;
            if !child.is_required {
                value_type = format!("NotRequired[{value_type}]");
            }
            entries += &format!("    {}: {value_type},\n", json_literal(&key)?);
        }
        let declaration = format!("{name} = TypedDict(\"{name}\", {{\n{entries}}})");
        self.declarations.push(declaration);
        Ok(name)
    }
}

fn literal_type(tree: &FieldTree) -> Result<String, ExportError> {
    let mut values = Python.literals(&tree.values)?;
    if tree.is_nullable() {
        values.push("None".to_owned());
    }
    Ok(format!("Literal[{}]", values.join(", ")))
}

fn scalar_type(json_type: &str) -> &'static str {
    match json_type {
        "string" => "str",
        "integer" => "int",
        "number" => "float",
        "boolean" => "bool",
        "null" => "None",
        _ => "object",
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::catalog::{Field, FieldPath, Types};

    #[test]
    fn a_list_is_a_tuple() {
        assert_eq!(Python.literal(&json!([])).unwrap(), "()");
        assert_eq!(Python.literal(&json!([404])).unwrap(), "(404,)");
        assert_eq!(
            Python.literal(&json!(["a", null])).unwrap(),
            "(\"a\", None)"
        );
    }

    #[test]
    fn a_body_that_is_an_array_is_an_alias() {
        let mut tree = FieldTree::new(Types::ARRAY);
        let path = FieldPath::parse("[].code").unwrap();
        tree.add(&Field::required(path, Types::STRING));
        let declared = Python.declare_type("Body", &tree, &mut Names::default());
        let expected = [
            "BodyItem = TypedDict(\"BodyItem\", {",
            "    \"code\": str,",
            "})",
            "Body: TypeAlias = list[BodyItem]",
        ];
        assert_eq!(declared.unwrap(), expected.join("\n"));
    }
}
