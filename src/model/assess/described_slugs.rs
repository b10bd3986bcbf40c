//! Under `slugs_in_descriptions`: the slugs that a table or a list in a response's description names.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::BodyVerdict;
use super::response_group::{DescribedSlug, ResponseGroup};
use crate::model::resolve::{Cost, Resolver};
use crate::model::spec::{StatedValue, listed_codes};
use crate::text::syntax::{Document, Node};

/// Sets each response's `described_slugs`. A description is read once, however many share it.
pub(super) fn read_descriptions<'a>(resolver: &Resolver<'a>, responses: &mut [ResponseGroup<'a>]) {
    let mut known: FxHashMap<Node<'a>, Rc<[DescribedSlug<'a>]>> = FxHashMap::default();
    for response in responses {
        if response.has_main_envelope
            && response.verdict != BodyVerdict::OtherEnvelope
            && let Some(description) = response.definition.description
        {
            let slugs = known
                .entry(description)
                .or_insert_with(|| slugs_in(resolver, description));
            if !resolver.budget.spend(slugs.len(), Cost::Value) {
                return;
            }
            response.described_slugs = slugs.clone();
        }
    }
}

fn slugs_in<'a>(resolver: &Resolver<'a>, description: Node<'a>) -> Rc<[DescribedSlug<'a>]> {
    let rows = listed_codes(description.text());
    if rows.is_empty() {
        return Rc::default();
    }
    // A slug's value must be a node, and these are only parts of one.
    let codes: Vec<&str> = rows.iter().map(|row| row.code.as_str()).collect();
    let Some(list) = Document::from_json(&serde_json::Value::from(codes).to_string()) else {
        return Rc::default();
    };
    let mut slugs = Vec::new();
    for (value, row) in resolver.adopt(list).items().zip(rows) {
        slugs.push(DescribedSlug {
            stated: StatedValue {
                value,
                place: description,
            },
            statuses: row.statuses,
        });
    }
    slugs.into()
}
