//! The path of a field in a body, such as `errors[].code`.

use std::fmt::{self, Write};
use std::mem;
use std::sync::Arc;

use super::types::Types;
use crate::text::syntax::Node;

const MAX_STEPS: usize = 32;

/// How many values one step may lead to. It bounds what nested aliases in an example can multiply.
const MAX_VALUES: usize = 1000;

/// The empty path is the body itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldPath(Vec<Step>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Into the property of an object.
    Key(Arc<str>),
    /// Into each item of an array.
    Items,
}

/// What the parser of a path has just read, which decides what may follow.
#[derive(Clone, Copy, PartialEq)]
enum Previous {
    Nothing,
    Name,
    Dot,
    Brackets,
}

impl FieldPath {
    /// Reads names with dots between them and `[]` for an array's items. A backslash makes the
    /// next character a part of the name.
    pub fn parse(text: &str) -> Option<Self> {
        let mut steps = Vec::new();
        let mut name = String::new();
        let mut previous = Previous::Nothing;
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            match (previous, character) {
                (Previous::Nothing | Previous::Dot, '.') | (_, ']') => return None,
                (_, '.') => {
                    end_name(&mut name, &mut steps);
                    previous = Previous::Dot;
                }
                (_, '[') => {
                    if characters.next() != Some(']') {
                        return None;
                    }
                    end_name(&mut name, &mut steps);
                    steps.push(Step::Items);
                    previous = Previous::Brackets;
                }
                (Previous::Brackets, _) => return None,
                (_, '\\') => {
                    name.push(characters.next()?);
                    previous = Previous::Name;
                }
                _ => {
                    name.push(character);
                    previous = Previous::Name;
                }
            }
        }
        end_name(&mut name, &mut steps);
        if matches!(previous, Previous::Nothing | Previous::Dot) || steps.len() > MAX_STEPS {
            return None;
        }
        Some(Self(steps))
    }

    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    /// The first `length` steps, or all if there are fewer.
    pub fn prefix(&self, length: usize) -> Self {
        Self(self.0.iter().take(length).cloned().collect())
    }

    pub fn join(&self, step: Step) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }

    /// The last name in the path. Empty if it has none.
    pub fn name(&self) -> &str {
        for step in self.0.iter().rev() {
            if let Step::Key(name) = step {
                return name;
            }
        }
        ""
    }
}

/// Moves the name read so far, if there is one, to the steps.
fn end_name(name: &mut String, steps: &mut Vec<Step>) {
    if !name.is_empty() {
        steps.push(Step::Key(mem::take(name).into()));
    }
}

/// Writes what `parse` reads.
impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.0.iter().enumerate() {
            let Step::Key(name) = step else {
                f.write_str("[]")?;
                continue;
            };
            if index > 0 {
                f.write_char('.')?;
            }
            for character in name.chars() {
                if matches!(character, '\\' | '.' | '[' | ']') {
                    f.write_char('\\')?;
                }
                f.write_char(character)?;
            }
        }
        Ok(())
    }
}

impl Step {
    /// What a value must be for this step to be taken in it.
    pub fn container(&self) -> Types {
        match self {
            Self::Key(_) => Types::OBJECT,
            Self::Items => Types::ARRAY,
        }
    }

    /// The values that this step leads to from `value`.
    pub fn take<'a>(&self, value: Node<'a>) -> Vec<Node<'a>> {
        match self {
            Self::Key(name) => value.get(name).into_iter().collect(),
            Self::Items => value.items().take(MAX_VALUES).collect(),
        }
    }
}

/// The values that a path leads to in a body.
pub fn values_at<'a>(body: Node<'a>, steps: &[Step]) -> Vec<Node<'a>> {
    let mut values = vec![body];
    for step in steps {
        values = values
            .into_iter()
            .flat_map(|value| step.take(value))
            .take(MAX_VALUES)
            .collect();
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::Document;

    fn key(name: &str) -> Step {
        Step::Key(name.into())
    }

    fn path(text: &str) -> FieldPath {
        FieldPath::parse(text).unwrap()
    }

    #[test]
    fn a_path_is_read_as_steps_and_written_back_the_same() {
        for (text, steps) in [
            ("code", vec![key("code")]),
            ("error.code", vec![key("error"), key("code")]),
            (
                "errors[].code",
                vec![key("errors"), Step::Items, key("code")],
            ),
            ("[].code", vec![Step::Items, key("code")]),
            ("grid[][]", vec![key("grid"), Step::Items, Step::Items]),
            (r"odata\.error.code", vec![key("odata.error"), key("code")]),
            (r"a\[\]\\", vec![key(r"a[]\")]),
        ] {
            assert_eq!(path(text).steps(), steps, "{text}");
            assert_eq!(path(text).to_string(), text);
        }
    }

    #[test]
    fn a_dot_before_brackets_changes_nothing() {
        assert_eq!(path("errors.[]"), path("errors[]"));
    }

    #[test]
    fn a_malformed_path_is_refused() {
        for text in [
            "", ".", ".a", "a.", "a..b", "a[", "a]", "a[0]", "a[]b", "[].", r"a\",
        ] {
            assert_eq!(FieldPath::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_path_has_at_most_32_steps() {
        assert_eq!(path(&"[]".repeat(32)).steps().len(), 32);
        assert_eq!(FieldPath::parse(&"[]".repeat(33)), None);
    }

    #[test]
    fn the_name_is_the_last_key() {
        assert_eq!(path("error.details[]").name(), "details");
        assert_eq!(path("[]").name(), "");
    }

    #[test]
    fn a_prefix_stops_at_the_end_of_the_path() {
        assert_eq!(path("a[].b").prefix(2), path("a[]"));
        assert_eq!(path("a[].b").prefix(9), path("a[].b"));
    }

    #[test]
    fn a_path_leads_to_a_value_in_each_item_that_has_one() {
        let json = r#"{"errors": [{"code": "gone"}, {}, 7, {"code": "busy"}]}"#;
        let body = Document::from_json(json).unwrap();
        let values = values_at(body.root(), path("errors[].code").steps());
        let texts: Vec<&str> = values.into_iter().map(Node::text).collect();
        assert_eq!(texts, ["gone", "busy"]);
    }
}
