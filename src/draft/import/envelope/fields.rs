//! Reads the names and types of the body's fields, and whether each is optional.

use super::descriptions::{CELL_SEPARATOR, FieldDescriptions};
use crate::draft::import::samples::{Sample, SampleField};
use crate::draft::import::words::pattern::Pattern;
use crate::draft::infer::CandidateField;
use crate::model::catalog::{Field, FieldPath, Types};

static OPTIONAL: Pattern = Pattern::new(concat!(
    r"(?i)optional|\bonly\b|may be (absent|omitted)",
    r"|(when|if) (present|applicable|available)|present (on|for|when|if)",
    // "On a 429", or "No" in a column named "Required".
    r"|\bon (a )?[45]\d\d|^no\b",
));

/// What the page's prose says that the fields are in.
#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    /// An object under the key `error`.
    Error,
    None,
}

/// The fields that every sample has. The others belong to single errors.
pub fn sampled_fields(bodies: &[&Sample], descriptions: &FieldDescriptions) -> Vec<CandidateField> {
    let Some(first) = bodies.first() else {
        return Vec::new();
    };
    let mut fields = Vec::new();
    for field in &first.fields {
        // A list repeats the fields of its items.
        if fields
            .iter()
            .any(|known: &CandidateField| known.field.path == field.path)
        {
            continue;
        }
        let in_every_body: Option<Vec<&SampleField>> =
            bodies.iter().map(|body| body.field(&field.path)).collect();
        if let Some(values) = in_every_body {
            let description = description_of(&field.path, descriptions);
            fields.push(sampled_field(field.path.clone(), &values, description));
        }
    }
    fields
}

fn sampled_field(path: FieldPath, values: &[&SampleField], description: &str) -> CandidateField {
    let types = stated_types(description).unwrap_or_else(|| types_of(values));
    let words = values.iter().map(|field| &field.value.words);
    CandidateField {
        values: words
            .clone()
            .filter(|words| !words.is_empty())
            .cloned()
            .collect(),
        is_constant: words.clone().all(|words| words == "error"),
        ..CandidateField::without_values(described_field(path, types, description))
    }
}

fn types_of(values: &[&SampleField]) -> Types {
    let types = values
        .iter()
        .map(|field| field.types)
        .fold(Types::NONE, Types::with);
    // Null alone does not tell what the field is otherwise.
    if types == Types::NULL {
        Types::ANY
    } else {
        types
    }
}

/// Empty if the page describes the field neither by its path nor by its name.
fn description_of<'d>(path: &FieldPath, descriptions: &'d FieldDescriptions) -> &'d str {
    let by_path = descriptions.get(&path.to_string());
    by_path
        .or(descriptions.get(path.name()))
        .map_or("", String::as_str)
}

/// The fields that the page describes with a type.
pub fn listed_fields(descriptions: &FieldDescriptions, wrapper: Wrapper) -> Vec<CandidateField> {
    let names_include_wrapper = descriptions.keys().any(|name| name.starts_with("error"));
    let needs_wrapper = wrapper == Wrapper::Error && !names_include_wrapper;
    let mut fields = Vec::new();
    for (name, description) in descriptions {
        if name.contains(' ') {
            continue;
        }
        let path = if needs_wrapper && !description.contains("top-level") {
            FieldPath::parse(&format!("error.{name}"))
        } else {
            FieldPath::parse(name)
        };
        if let Some(path) = path
            && let Some(types) = stated_types(description)
        {
            let field = described_field(path, types, description);
            fields.push(CandidateField::without_values(field));
        }
    }
    fields
}

fn is_optional(description: &str) -> bool {
    OPTIONAL.is_match(description) && !description.to_lowercase().contains("always")
}

/// The first cell of a description that has only names of types, such as `string or null`.
fn stated_types(description: &str) -> Option<Types> {
    description.split(CELL_SEPARATOR).find_map(types_in_cell)
}

fn types_in_cell(cell: &str) -> Option<Types> {
    let mut types = Types::NONE;
    for word in cell.split(|c: char| !c.is_alphabetic()) {
        if !matches!(word, "" | "or") {
            types = types.with(Types::named(&word.to_lowercase())?);
        }
    }
    if types == Types::NONE {
        return None;
    }
    Some(types)
}

fn described_field(path: FieldPath, types: Types, description: &str) -> Field {
    if is_optional(description) {
        Field::optional(path, types)
    } else {
        Field::required(path, types)
    }
}
