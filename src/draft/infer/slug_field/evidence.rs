//! Gathers what is known of one field, and rules out those that cannot be the slug.

use super::description::Description;
use super::neighbours::Neighbours;
use crate::draft::infer::candidate::CandidateField;
use crate::draft::infer::names::NameClass;
use crate::draft::infer::values::ValueKind;
use crate::model::catalog::{Step, Types};
use crate::model::spec::sounds_like_error;
use crate::text::words::fold;

pub struct Evidence<'c> {
    pub candidate: &'c CandidateField,
    /// In lower case, without separators.
    pub name: String,
    pub class: NameClass,
    pub description: Description<'c>,
    pub neighbours: Neighbours<'c>,
    /// How many of its values look like codes.
    pub codes: usize,
    pub are_numbers: bool,
}

impl<'c> Evidence<'c> {
    /// `None` if its name, its type or its values rule the field out.
    pub fn of(candidate: &'c CandidateField, all: &'c [CandidateField]) -> Option<Self> {
        let field = &candidate.field;
        let Some(Step::Key(name)) = field.path.steps().last() else {
            return None;
        };
        let description = Description(&candidate.description);
        let class = class_of(name, description);
        let is_scalar = field.types.includes(Types::STRING) || field.types.includes(Types::INTEGER);
        if class == NameClass::Never || !is_scalar || candidate.is_constant {
            return None;
        }

        let kinds = candidate.value_kinds();
        let count = |wanted: ValueKind| kinds.iter().filter(|kind| **kind == wanted).count();
        let numbers = count(ValueKind::Number);
        let mut codes = count(ValueKind::Name) + numbers;
        if may_hold_phrases(candidate, class) {
            codes += count(ValueKind::Phrase);
        }
        // One sloppy sample does not outweigh a name such as `code`.
        let is_sloppy_sample = class >= NameClass::Code
            && matches!(kinds[..], [ValueKind::Phrase | ValueKind::Sentence]);
        if !kinds.is_empty() && codes * 2 <= kinds.len() && !is_sloppy_sample {
            return None;
        }
        Some(Self {
            candidate,
            name: fold(name),
            class,
            description,
            neighbours: Neighbours {
                path: &field.path,
                all,
            },
            codes,
            are_numbers: numbers * 2 > codes || !field.types.includes(Types::STRING),
        })
    }

    /// Whether a third of its codes have a word such as "invalid" or "missing".
    pub fn sounds_like_errors(&self) -> bool {
        let values = &self.candidate.values;
        let error_like = values
            .iter()
            .filter(|value| sounds_like_error(value))
            .count();
        error_like > 0 && error_like * 3 >= self.codes
    }

    pub fn has_uris(&self) -> bool {
        self.candidate
            .values
            .iter()
            .any(|value| value.contains('/'))
    }
}

/// A description can say that a field is less than its name suggests.
fn class_of(name: &str, description: Description<'_>) -> NameClass {
    match NameClass::of(name) {
        NameClass::Code if description.says_category() => NameClass::Category,
        NameClass::Ambiguous if description.says_occurrence() && fold(name).ends_with("id") => {
            NameClass::Never
        }
        class => class,
    }
}

/// Spaces are usual in messages, so a code that has them needs a name or an `enum` that says so.
fn may_hold_phrases(candidate: &CandidateField, class: NameClass) -> bool {
    let is_lower_case = candidate
        .values
        .iter()
        .all(|value| !value.starts_with(char::is_uppercase));
    match class {
        NameClass::Code | NameClass::ErrorCode => candidate.is_closed || candidate.values.len() > 1,
        NameClass::Category => candidate.is_closed,
        NameClass::Ambiguous => candidate.is_closed && is_lower_case,
        NameClass::Unknown | NameClass::Never => false,
    }
}
