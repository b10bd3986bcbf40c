//! A flat list of fields, such as `error.code` and `error.message`, as the nested body that it
//! describes.

use indexmap::IndexMap;
use serde_json::Value;

use crate::model::catalog::{Field, FieldPath, Step, Types};

/// A body, or one field in it, with all the fields below.
#[derive(Clone, Debug)]
pub struct FieldTree {
    pub types: Types,
    pub is_required: bool,
    /// The only values that it may have; empty for any.
    pub values: Vec<Value>,
    pub description: Option<String>,
    children: IndexMap<Step, FieldTree>,
    /// Whether the catalog lists this field itself, and not only fields within it.
    is_listed: bool,
}

/// A field that every body has.
#[derive(Debug)]
pub struct RequiredField {
    pub path: FieldPath,
    pub types: Types,
}

impl FieldTree {
    pub fn new(types: Types) -> Self {
        Self {
            types,
            is_required: false,
            values: Vec::new(),
            description: None,
            children: IndexMap::new(),
            is_listed: false,
        }
    }

    /// Adds the field, and the objects and arrays on the way to it.
    pub fn add(&mut self, field: &Field) {
        let mut node = self;
        for step in field.path.steps() {
            node = node.child_or_insert(step);
            // A required field makes its parents required, unless the catalog lists them itself.
            if field.required && !node.is_listed {
                node.is_required = true;
            }
        }
        node.define(field);
    }

    fn child_or_insert(&mut self, step: &Step) -> &mut Self {
        let container = step.container();
        if self.types == Types::ANY || !self.types.includes(container) {
            self.types = container;
        }
        let child = self.children.entry(step.clone());
        child.or_insert_with(|| Self::new(Types::ANY))
    }

    /// Takes over what the catalog says of this very field.
    fn define(&mut self, field: &Field) {
        // Children have already shown that it is an object or an array, which says more than `any`.
        if field.types != Types::ANY || self.children.is_empty() {
            self.types = field.types;
        }
        // A field that is listed twice is required if either listing says so.
        let is_listed_as_required = self.is_listed && self.is_required;
        self.is_required = field.required || is_listed_as_required;
        self.is_listed = true;

        let texts = field.values.iter();
        self.values = texts.map(|text| typed_value(text, field.types)).collect();
        if let Some(description) = &field.description {
            self.description = Some(description.clone());
        }
    }

    pub fn has_children(&self) -> bool {
        !self.children.is_empty()
    }

    /// Whether null is one of its listed types. `any` has null too, but need not say so.
    pub fn is_nullable(&self) -> bool {
        self.types != Types::ANY && self.types.includes(Types::NULL)
    }

    /// Its fields by name, if it is an object.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.children.iter().filter_map(|(step, child)| match step {
            Step::Key(name) => Some((&**name, child)),
            Step::Items => None,
        })
    }

    pub fn has_properties(&self) -> bool {
        self.properties().next().is_some()
    }

    /// What its items are, if it is an array.
    pub fn items(&self) -> Option<&Self> {
        self.children.get(&Step::Items)
    }

    /// Parents come before their children.
    pub fn required_fields(&self) -> Vec<RequiredField> {
        let mut found = Vec::new();
        self.collect_required(&FieldPath::default(), &mut found);
        found
    }

    fn collect_required(&self, own_path: &FieldPath, found: &mut Vec<RequiredField>) {
        // Nothing is sure to be inside a value that may be null.
        if self.types.includes(Types::NULL) {
            return;
        }
        for (step, child) in &self.children {
            if !child.is_required {
                continue;
            }
            let path = own_path.join(step.clone());
            found.push(RequiredField {
                path: path.clone(),
                types: child.types,
            });
            child.collect_required(&path, found);
        }
    }
}

/// A catalog keeps values as text. This is the number or the boolean that the text spells, if the
/// field can have one, and otherwise a string.
fn typed_value(text: &str, types: Types) -> Value {
    // These would parse, but not be written back in the same way.
    if text.trim() != text || text.starts_with("-0") {
        return Value::from(text);
    }
    match serde_json::from_str(text) {
        Ok(number @ Value::Number(_)) if types.includes(Types::INTEGER) => number,
        Ok(boolean @ Value::Bool(_)) if types.includes(Types::BOOLEAN) => boolean,
        _ => Value::from(text),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn required(path: &str, types: Types) -> Field {
        Field::required(FieldPath::parse(path).unwrap(), types)
    }

    fn optional(path: &str, types: Types) -> Field {
        Field {
            required: false,
            ..required(path, types)
        }
    }

    fn required_paths(fields: &[Field]) -> Vec<String> {
        let mut tree = FieldTree::new(Types::OBJECT);
        for field in fields {
            tree.add(field);
        }
        let found = tree.required_fields();
        found.iter().map(|field| field.path.to_string()).collect()
    }

    #[test]
    fn a_required_field_makes_its_parents_required() {
        let paths = required_paths(&[required("errors[].code", Types::STRING)]);
        assert_eq!(paths, ["errors", "errors[]", "errors[].code"]);
    }

    #[test]
    fn a_parent_that_is_listed_as_optional_stays_so_in_either_order() {
        let mut fields = [
            optional("error", Types::OBJECT),
            required("error.code", Types::STRING),
        ];
        assert_eq!(required_paths(&fields), [""; 0]);
        fields.reverse();
        assert_eq!(required_paths(&fields), [""; 0]);
    }

    #[test]
    fn nothing_is_required_inside_a_nullable_field() {
        let fields = [
            required("error", Types::OBJECT.with(Types::NULL)),
            required("error.code", Types::STRING),
        ];
        assert_eq!(required_paths(&fields), ["error"]);
    }

    #[test]
    fn a_value_has_the_type_of_its_field() {
        assert_eq!(typed_value("404", Types::INTEGER), json!(404));
        assert_eq!(typed_value("404", Types::STRING), json!("404"));
        assert_eq!(typed_value("true", Types::BOOLEAN), json!(true));
        assert_eq!(typed_value("true", Types::INTEGER), json!("true"));
    }

    #[test]
    fn an_oddly_written_number_stays_a_string() {
        for text in ["007", " 7", "-0"] {
            assert_eq!(typed_value(text, Types::INTEGER), json!(text));
        }
    }
}
