//! Fixes a wrong status or retry flag in a spec, where all the responses that share it agree on
//! what it should be.

use rustc_hash::FxHashMap;

use crate::model::assess::{FieldClaim, ResponseGroup};
use crate::model::spec::Patch;
use crate::text::syntax::Node;

/// The keywords in which a schema may repeat the value of its `const` or `enum`.
const REPEATING_KEYWORDS: [&str; 5] = ["example", "examples", "default", "minimum", "maximum"];

/// How far above a value its field's name may be, as in `status: { allOf: [{ enum: [404] }] }`.
const LEVELS_TO_FIELD_NAME: usize = 6;

/// What each value should be. `None` where that is unknown or disputed, or it must not be changed.
#[derive(Default)]
pub struct Corrections<'a>(FxHashMap<Node<'a>, Option<String>>);

impl<'a> Corrections<'a> {
    /// Must be told of every claim, right ones too, before any edit is asked for.
    pub fn note(
        &mut self,
        response: &ResponseGroup<'a>,
        claim: &FieldClaim<'a>,
        right_value: Option<String>,
    ) {
        let wanted = if can_be_rewritten(response, claim) {
            right_value
        } else {
            None
        };
        let agreed = self
            .0
            .entry(claim.first_value().place)
            .or_insert(wanted.clone());
        if *agreed != wanted {
            *agreed = None;
        }
    }

    pub fn edits(&self, claim: &FieldClaim<'a>) -> Option<Vec<Patch<'a>>> {
        let value = claim.first_value().place;
        let wanted = self.0.get(&value)?.as_ref()?;
        let mut edits = Vec::new();
        for node in with_repeats(value) {
            edits.push(Patch {
                node,
                edit: node.rewrite(wanted)?,
            });
        }
        Some(edits)
    }
}

fn can_be_rewritten(response: &ResponseGroup<'_>, claim: &FieldClaim<'_>) -> bool {
    claim.values.len() == 1
        && claim.first_value().is_own_node()
        && is_under_its_field_name(response, claim)
}

/// A schema that is only referred to may be another property's too.
fn is_under_its_field_name(response: &ResponseGroup<'_>, claim: &FieldClaim<'_>) -> bool {
    let mut names = vec!["x-retryable"];
    for body in &response.bodies {
        if let Some(path) = body.envelope.path_of(claim.role) {
            names.push(path.name());
        }
    }
    let around = claim
        .first_value()
        .place
        .ancestors()
        .take(LEVELS_TO_FIELD_NAME);
    around
        .filter_map(Node::key)
        .any(|key| names.contains(&key.text()))
}

/// A schema that allows one value often repeats it, and must not be left to contradict itself.
fn with_repeats(value: Node<'_>) -> Vec<Node<'_>> {
    let mut nodes = vec![value];
    let Some(schema) = schema_that_allows(value) else {
        return nodes;
    };
    for keyword in REPEATING_KEYWORDS {
        if let Some(written) = schema.get(keyword) {
            nodes.extend(
                written
                    .one_or_many()
                    .filter(|other| other.text() == value.text()),
            );
        }
    }
    nodes
}

/// The schema, if the value is its `const` or an item of its `enum`.
fn schema_that_allows(value: Node<'_>) -> Option<Node<'_>> {
    for node in value.ancestors().take(2) {
        if matches!(node.key().map(Node::text), Some("const" | "enum")) {
            return node.parent();
        }
    }
    None
}
