//! Bodies as Python's `TypedDict`s, in the call form, which takes any key.

use serde_json::{Value, json};

use super::Names;
use super::client::{self, Language, Module, json_literal};
use super::tree::Tree;
use crate::model::catalog::{Catalog, Types};

struct Python;

pub fn module(catalog: &Catalog) -> Module {
    client::module(catalog, &Python)
}

impl Language for Python {
    fn literal(&self, value: &Value) -> String {
        match value {
            Value::Null => "None".to_owned(),
            Value::Bool(flag) => if *flag { "True" } else { "False" }.to_owned(),
            Value::Array(items) => format!(
                "({}{})",
                items
                    .iter()
                    .map(|item| self.literal(item))
                    .collect::<Vec<_>>()
                    .join(", "),
                if items.len() == 1 { "," } else { "" }
            ),
            other => json_literal(other),
        }
    }

    fn declare(&self, name: &str, tree: &Tree, names: &mut Names) -> String {
        let mut declarations = Vec::new();
        let whole = type_of(tree, (name, true), names, &mut declarations);
        declarations.extend((whole != name).then(|| format!("{name}: TypeAlias = {whole}")));
        declarations.join("\n")
    }

    fn rule(&self, entries: &[(&str, Value)]) -> String {
        format!(
            "RetryRule({})",
            entries
                .iter()
                .map(|(key, value)| format!("{key}={}", self.literal(value)))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }
}

/// `place` is the name to derive a nested type's from, and whether to take it as it is.
fn type_of(
    tree: &Tree,
    place: (&str, bool),
    names: &mut Names,
    declarations: &mut Vec<String>,
) -> String {
    let is_literal = !tree.values.is_empty() && !tree.values.iter().any(Value::is_f64);
    if is_literal {
        let null =
            (tree.types != Types::ANY && tree.types.includes(Types::NULL)).then_some(&Value::Null);
        return format!(
            "Literal[{}]",
            tree.values
                .iter()
                .chain(null)
                .map(|value| Python.literal(value))
                .collect::<Vec<_>>()
                .join(", ")
        );
    }
    let name = |name: &str| match name {
        "array" => format!(
            "list[{}]",
            tree.items().map_or("object".to_owned(), |items| type_of(
                items,
                (&format!("{}_item", place.0), false),
                names,
                declarations
            ))
        ),
        "object" if tree.properties().next().is_none() => "dict[str, object]".to_owned(),
        "object" => {
            let own = if place.1 {
                place.0.to_owned()
            } else {
                names.take(place.0, "")
            };
            let entry = |(key, child): (&str, &Tree)| {
                let inner = type_of(child, (&format!("{own}_{key}"), false), names, declarations);
                format!(
                    "    {}: {},\n",
                    json_literal(&json!(key)),
                    if child.is_required {
                        inner
                    } else {
                        format!("NotRequired[{inner}]")
                    }
                )
            };
            let entries: String = tree.properties().map(entry).collect();
            declarations.push(format!("{own} = TypedDict(\"{own}\", {{\n{entries}}})"));
            own
        }
        other => [
            ("string", "str"),
            ("integer", "int"),
            ("number", "float"),
            ("boolean", "bool"),
            ("null", "None"),
        ]
        .iter()
        .find(|(json, _)| *json == other)
        .map_or("object", |(_, own)| own)
        .to_owned(),
    };
    tree.types
        .names()
        .into_iter()
        .map(name)
        .collect::<Vec<_>>()
        .join(" | ")
}
