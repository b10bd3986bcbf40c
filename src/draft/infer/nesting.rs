//! Decides which nested fields an envelope lists.

use super::candidate::CandidateField;
use crate::model::catalog::{Field, FieldPath, Step};

/// The top-level fields, and those in the wrapper around the error. Other nested fields are details
/// and do not belong to the envelope.
pub fn envelope_fields(candidates: Vec<CandidateField>, slug: Option<&FieldPath>) -> Vec<Field> {
    let mut fields: Vec<Field> = candidates
        .into_iter()
        .map(|candidate| candidate.field)
        .collect();
    let top_level_fields = fields
        .iter()
        .filter(|field| parent_of(field).is_empty())
        .count();
    fields.retain(|field| {
        let parent = parent_of(field);
        match slug {
            Some(slug) => slug.steps().starts_with(parent),
            None => parent.is_empty() || looks_like_wrapper(parent, top_level_fields),
        }
    });
    fields
}

/// Without a slug to go by, a wrapper is the only top-level field, or one named like `error`.
fn looks_like_wrapper(steps: &[Step], top_level_fields: usize) -> bool {
    let is_named_error =
        matches!(steps.first(), Some(Step::Key(name)) if name.starts_with("error"));
    let names = steps.iter().filter(|step| **step != Step::Items).count();
    (top_level_fields == 1 || is_named_error) && names <= 1
}

/// Drops what goes without saying: `error` beside `error.code`, and the items of a list.
pub fn drop_containers(fields: &mut Vec<Field>) {
    fields.retain(|field| field.path.steps().last() != Some(&Step::Items));
    let all = fields.clone();
    fields.retain(|field| !is_implied_by_inner_field(field, &all));
}

/// An optional inner field does not say that a required outer one is required.
fn is_implied_by_inner_field(outer: &Field, all: &[Field]) -> bool {
    all.iter()
        .any(|inner| is_within(inner, outer) && (inner.required || !outer.required))
}

pub fn is_within(inner: &Field, outer: &Field) -> bool {
    inner.path != outer.path && inner.path.steps().starts_with(outer.path.steps())
}

fn parent_of(field: &Field) -> &[Step] {
    match field.path.steps() {
        [parent @ .., _] => parent,
        [] => &[],
    }
}
