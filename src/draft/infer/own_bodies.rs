//! Decides which error bodies have the API's own envelope, and which are stock bodies.
//!
//! The largest group of similar bodies is the API's own, unless another shows better evidence. A
//! gateway's 401 may stand under every operation, and still the one body with codes is the API's.

use std::mem;

use super::body::SchemaKind;
use super::contender::{Contender, SlugEvidence};
use super::groups::BodyGroup;
use crate::model::http::StatusKey;

/// How many groups of similar bodies compete.
const MOST_GROUPS: usize = 6;
/// A stock body is repeated, so it is among the most used layouts.
const MOST_LAYOUTS: usize = 16;

pub struct SortedBodies<'b> {
    pub own: Contender<'b>,
    /// Each has one layout. A body that is in neither is a departure, which `check` reports.
    pub stock: Vec<BodyGroup<'b>>,
}

impl<'b> SortedBodies<'b> {
    fn without_stock(own: BodyGroup<'b>) -> Self {
        Self {
            own: Contender::of(own),
            stock: Vec::new(),
        }
    }
}

pub fn sort_bodies<'b>(all: &BodyGroup<'b>) -> SortedBodies<'b> {
    let mut best = SortedBodies::without_stock(BodyGroup::default());
    let mut others = BodyGroup::default();
    let mut rest = all.clone();
    for _ in 0..MOST_GROUPS {
        let split = rest.split_off_largest();
        rest = split.rest;
        let next = sort_similar_bodies(split.matching);
        let loser = if next.own.beats(&best.own) {
            mem::replace(&mut best, next)
        } else {
            next
        };
        others.absorb(loser.own.group);
        for layout in loser.stock {
            others.absorb(layout);
        }
    }
    others.absorb(rest);

    for layout in others.by_layout().into_iter().take(MOST_LAYOUTS) {
        if is_unlike_stock_body(&layout, &best.own, all) {
            best.stock.push(layout);
        }
    }
    best
}

/// A gateway's `{message}`, or its `{code: 401, message}`, is similar to the API's
/// `{code: not_found, message}`, and is still another body.
fn sort_similar_bodies(similar: BodyGroup<'_>) -> SortedBodies<'_> {
    let layouts = similar.by_layout();
    let Some(carrier) = best_carrier_of_a_slug(&layouts) else {
        return SortedBodies::without_stock(similar);
    };
    let Some(slug) = &carrier.slug else {
        return SortedBodies::without_stock(similar);
    };
    let mut own = BodyGroup::default();
    let mut stock = Vec::new();
    for (rank, layout) in layouts.into_iter().enumerate() {
        if rank < MOST_LAYOUTS
            && !layout.carries(slug, &carrier.group)
            && is_similar_stock_body(&layout, &carrier, &similar)
        {
            stock.push(layout);
        } else {
            own.absorb(layout);
        }
    }
    // Where many other bodies lack the slug too, it is just an optional field.
    if !own.most_have(slug) {
        return SortedBodies::without_stock(similar);
    }
    SortedBodies {
        own: Contender::of(own),
        stock,
    }
}

/// Of several layouts, the one that shows best what the API's own slug is. Of equals, the most used.
fn best_carrier_of_a_slug<'b>(layouts: &[BodyGroup<'b>]) -> Option<Contender<'b>> {
    if layouts.len() < 2 {
        return None;
    }
    let mut best = None;
    let mut evidence_to_beat = SlugEvidence::NoSlug;
    for layout in layouts.iter().take(MOST_LAYOUTS) {
        if layout.is_under_gateway_statuses() {
            continue;
        }
        let contender = Contender::of(layout.clone());
        if contender.evidence > evidence_to_beat {
            evidence_to_beat = contender.evidence;
            best = Some(contender);
        }
    }
    best
}

/// `layout` and `carrier` are both parts of `similar`, and only `carrier` has the slug.
fn is_similar_stock_body(
    layout: &BodyGroup<'_>,
    carrier: &Contender<'_>,
    similar: &BodyGroup<'_>,
) -> bool {
    if layout.uses < 2 {
        return false;
    }
    if layout.is_under_gateway_statuses() {
        return true;
    }
    if !layout.is_usual_under_its_statuses(similar) {
        return false;
    }
    let has_several_codes = carrier.evidence == SlugEvidence::SeveralCodes;
    if layout.has_default_layout() {
        return layout.is_confined() || has_several_codes;
    }
    let is_carrier_credible = has_several_codes || (carrier.has_codes() && carrier.group.uses > 1);
    is_carrier_credible && layout.is_confined() && layout.uses >= carrier.group.uses
}

/// `layout` is not similar to the API's own bodies.
fn is_unlike_stock_body(layout: &BodyGroup<'_>, own: &Contender<'_>, all: &BodyGroup<'_>) -> bool {
    if layout.is_generated_validation_error() {
        return true;
    }
    let is_oauth = layout
        .bodies
        .iter()
        .any(|body| !body.oauth_paths.is_empty());
    // Any body under `default` would leave no status checked.
    let accepts_everything =
        layout.top_names().is_empty() && layout.uses_by_status().contains_key(&StatusKey::Default);
    // Generators put the envelope under whatever media type the success has.
    let may_be_own = layout
        .bodies
        .iter()
        .any(|body| body.schema == SchemaKind::NotJson);
    if layout.uses < 2 || accepts_everything || may_be_own || own.is_resembled_by(layout) {
        return false;
    }
    if layout.is_under_gateway_statuses() {
        return true;
    }
    if own.slug.is_none() || is_oauth {
        return false;
    }
    // A union of the envelope and another body says outright that the other is sent too.
    let is_alternative = layout.bodies.iter().all(|body| body.is_alternative);
    let was_outweighed = layout.uses >= own.group.uses;
    let is_frameworks = layout.is_confined()
        && layout.has_default_layout()
        && layout.is_usual_under_its_statuses(all);
    is_alternative || was_outweighed || is_frameworks
}
