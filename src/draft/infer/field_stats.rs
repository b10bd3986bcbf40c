//! Sums up how a group of error bodies declares each field.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::body::{BodyField, ErrorBody, SchemaKind};
use super::candidate::CandidateField;
use super::groups::BodyGroup;
use super::names::NameClass;
use crate::model::catalog::{Field, FieldPath, Types};
use crate::model::http::StatusKey;

/// Only this many of the most common fields are weighed against each other.
const MOST_CANDIDATES: usize = 256;
/// More values than this tell no more of what a field is.
const MOST_VALUES: usize = 256;

/// A field as one body has it.
struct Declaration<'b> {
    body: &'b ErrorBody,
    field: &'b BodyField,
}

impl<'b> BodyGroup<'b> {
    /// Every field that some body has, in the order of the most used body.
    pub fn candidates(&self) -> Vec<CandidateField> {
        let mut bodies = self.bodies.clone();
        bodies.sort_by_key(|body| Reverse(body.uses()));
        let mut by_path: IndexMap<&FieldPath, Vec<Declaration<'b>>, FxBuildHasher> =
            IndexMap::default();
        for body in bodies {
            for (path, field) in &body.fields {
                by_path
                    .entry(path)
                    .or_default()
                    .push(Declaration { body, field });
            }
        }
        // Only a schema can require a field.
        let uses_with_schema = self.uses_where(|body| body.schema != SchemaKind::None);
        let mut candidates = Vec::new();
        for (path, declarations) in by_path.iter().take(MOST_CANDIDATES) {
            candidates.push(self.candidate(path, declarations, uses_with_schema));
        }
        self.add_described_codes(&mut candidates);
        candidates
    }

    /// The field as most bodies declare it.
    fn candidate(
        &self,
        path: &FieldPath,
        declarations: &[Declaration<'_>],
        uses_with_schema: usize,
    ) -> CandidateField {
        let mut values: IndexSet<&String> = IndexSet::new();
        let mut statuses: IndexSet<StatusKey> = IndexSet::new();
        for declaration in declarations {
            values.extend(&declaration.field.values);
            statuses.extend(declaration.body.uses_by_status.keys());
        }
        let mut field = Field::optional(path.clone(), Types::ANY);
        let requiring = uses_where(declarations, |field| field.is_required);
        field.required = requiring > 0 && requiring * 3 >= uses_with_schema * 2;
        if let Some(types) = usual_types(declarations, &field)
            && types.without(Types::NULL) != Types::NONE
        {
            field.types = types;
        }
        let uses = uses_where(declarations, |_| true);
        let is_closed = uses_where(declarations, |field| field.is_closed) * 2 >= uses;
        let mut descriptions = declarations
            .iter()
            .map(|declaration| &declaration.field.description);
        CandidateField {
            field,
            is_closed,
            is_constant: values.len() == 1
                && is_closed
                && statuses.len() > 1
                && self.is_two_thirds(uses),
            is_deprecated: uses_where(declarations, |field| field.is_deprecated) * 2 > uses,
            values: values.into_iter().take(MOST_VALUES).cloned().collect(),
            share: uses * 100 / self.uses.max(1),
            statuses: statuses
                .iter()
                .filter_map(|status| status.exact())
                .collect(),
            description: descriptions
                .find(|text| !text.is_empty())
                .cloned()
                .unwrap_or_default(),
        }
    }

    /// The codes that descriptions list go to the field whose name and type fit them best.
    fn add_described_codes(&self, candidates: &mut [CandidateField]) {
        let codes: IndexSet<&String> = self
            .bodies
            .iter()
            .flat_map(|body| &body.described_codes)
            .collect();
        let are_numbers = codes.iter().all(|code| code.parse::<i64>().is_ok());
        let fitting = candidates.iter_mut().rev().filter(|candidate| {
            let types = candidate.field.types;
            let class = NameClass::of(candidate.field.path.name());
            let has_right_type =
                types.includes(Types::STRING) || (are_numbers && types.includes(Types::INTEGER));
            let has_right_name =
                class >= NameClass::Category || candidate.field.path.name() == "error";
            has_right_type && has_right_name && !candidate.has_status_values()
        });
        let best = fitting.max_by_key(|candidate| {
            let shares_a_code = candidate.values.iter().any(|value| codes.contains(value));
            (
                shares_a_code,
                NameClass::of(candidate.field.path.name()),
                Reverse(candidate.field.path.steps().len()),
            )
        });
        if let Some(candidate) = best {
            for code in codes.into_iter().take(MOST_VALUES) {
                if !candidate.values.contains(code) {
                    candidate.values.push(code.clone());
                }
            }
        }
    }

    /// Whether two thirds of the bodies have the field in their layout.
    pub fn most_have(&self, path: &FieldPath) -> bool {
        self.is_two_thirds(self.uses_where(|body| body.layout_field(path).is_some()))
    }

    /// Whether requiring the field would find fault with one body in ten at most. A schema must
    /// declare it: what an example beside the schema shows is not enough.
    pub fn nearly_all_have(&self, path: &FieldPath) -> bool {
        let uses = self.uses_where(|body| {
            body.fields
                .get(path)
                .is_some_and(|field| field.is_declared || body.schema == SchemaKind::None)
        });
        uses * 10 >= self.uses * 9
    }

    pub fn is_two_thirds(&self, uses: usize) -> bool {
        uses * 3 >= self.uses * 2
    }
}

/// The types that two thirds of the declarations agree with, or else all the types together.
fn usual_types(declarations: &[Declaration<'_>], field: &Field) -> Option<Types> {
    // A schema's type beats what examples show.
    let is_declared = declarations
        .iter()
        .any(|declaration| declaration.field.is_declared);
    let counts = |own: &BodyField| own.is_declared || !is_declared;
    let mut stated: IndexSet<Types> = IndexSet::new();
    for declaration in declarations
        .iter()
        .filter(|declaration| counts(declaration.field))
    {
        stated.extend(declaration.field.types);
    }
    let all_uses = uses_where(declarations, counts);
    for &types in &stated {
        let agreeing = uses_where(declarations, |own| {
            counts(own) && own.types.is_none_or(|own| own == types)
        });
        if agreeing * 3 >= all_uses * 2 {
            return Some(types);
        }
    }
    let all_types = stated.into_iter().reduce(Types::with)?;
    if field.required && all_types.includes(Types::NULL) {
        return None;
    }
    Some(all_types.without(Types::NULL))
}

fn uses_where(declarations: &[Declaration<'_>], test: impl Fn(&BodyField) -> bool) -> usize {
    let passing = declarations
        .iter()
        .filter(|declaration| test(declaration.field));
    passing.map(|declaration| declaration.body.uses()).sum()
}
