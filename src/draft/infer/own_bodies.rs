//! Decides which error bodies have the API's own envelope, and which are stock bodies.
//!
//! The largest group of similar bodies is the API's own, unless another shows better evidence. A
//! gateway's 401 may stand under every operation, and still the one body with codes is the API's.

use super::groups::BodyGroup;
use super::slug_field::find_slug;
use crate::model::catalog::Field;
use crate::model::http::StatusKey;

/// How many groups of similar bodies compete.
const MOST_GROUPS: usize = 6;
/// A stock body is repeated, so it is among the most used layouts.
const MOST_LAYOUTS: usize = 16;

pub struct SortedBodies<'b> {
    pub own: BodyGroup<'b>,
    /// Whether the spec states a code for those.
    pub has_codes: bool,
    /// Each has one layout. A body that is in neither is a departure, which `check` reports.
    pub stock: Vec<BodyGroup<'b>>,
}

/// What a group shows of a slug. The greater is the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    NoSlug,
    SlugField,
    OneCode,
    SeveralCodes,
}

struct Contender<'b> {
    group: BodyGroup<'b>,
    slug: Option<Field>,
    evidence: Evidence,
    /// The layouts that are similar to its own, and are stock bodies all the same.
    similar_stock: Vec<BodyGroup<'b>>,
}

pub fn sort_bodies<'b>(all: &BodyGroup<'b>) -> SortedBodies<'b> {
    let mut others = BodyGroup::default();
    let mut best = Contender::of(BodyGroup::default());
    let mut rest = all.clone();
    for _ in 0..MOST_GROUPS {
        let split = rest.split_off_largest();
        rest = split.rest;
        let mut loser = Contender::without_stock_layouts(split.matching);
        if loser.beats(&best) {
            std::mem::swap(&mut best, &mut loser);
        }
        others.absorb(loser.group);
        for layout in loser.similar_stock {
            others.absorb(layout);
        }
    }
    others.absorb(rest);

    let mut stock = others.by_layout();
    stock.truncate(MOST_LAYOUTS);
    stock.retain(|layout| is_stock(layout, &best, all));
    stock.extend(best.similar_stock);
    SortedBodies {
        has_codes: best.evidence >= Evidence::OneCode,
        own: best.group,
        stock,
    }
}

impl<'b> Contender<'b> {
    fn of(group: BodyGroup<'b>) -> Self {
        let candidates = group.candidates();
        let slug = find_slug(&candidates);
        let evidence = match slug.as_ref().map(|slug| slug.codes) {
            None => Evidence::NoSlug,
            Some(0) => Evidence::SlugField,
            Some(1) => Evidence::OneCode,
            Some(_) => Evidence::SeveralCodes,
        };
        Self {
            slug: slug.map(|slug| slug.candidate.field.clone()),
            evidence,
            group,
            similar_stock: Vec::new(),
        }
    }

    /// A gateway's `{message}`, or its `{code: 401, message}`, is similar to the API's
    /// `{code: not_found, message}`, and is still another body.
    fn without_stock_layouts(group: BodyGroup<'b>) -> Self {
        let layouts = group.by_layout();
        let carrier = Self::best_carrier(&layouts);
        let Some((carrier, slug)) = carrier
            .as_ref()
            .and_then(|carrier| Some((carrier, carrier.slug.as_ref()?)))
        else {
            return Self::of(group);
        };
        let mut own = BodyGroup::default();
        let mut similar_stock = Vec::new();
        for (rank, layout) in layouts.into_iter().enumerate() {
            if rank < MOST_LAYOUTS
                && !layout.carries(slug)
                && carrier.has_stock_beside_it(&layout, &group)
            {
                similar_stock.push(layout);
            } else {
                own.absorb(layout);
            }
        }
        // Where many other bodies lack the slug too, it is just an optional field.
        if !own.most_have(&slug.path) {
            return Self::of(group);
        }
        Self {
            similar_stock,
            ..Self::of(own)
        }
    }

    /// Of several layouts, the one that shows best what the API's own slug is.
    fn best_carrier(layouts: &[BodyGroup<'b>]) -> Option<Self> {
        if layouts.len() < 2 {
            return None;
        }
        let contenders = layouts
            .iter()
            .take(MOST_LAYOUTS)
            .rev()
            .cloned()
            .map(Self::of);
        contenders
            .filter(|contender| {
                contender.slug.is_some() && !contender.group.is_under_gateway_statuses()
            })
            .max_by_key(|contender| contender.evidence)
    }

    /// `layout` lacks this one's slug, and is a part of `similar`.
    fn has_stock_beside_it(&self, layout: &BodyGroup<'_>, similar: &BodyGroup<'_>) -> bool {
        if layout.uses < 2 {
            return false;
        }
        let is_credible = self.evidence == Evidence::SeveralCodes
            || (self.group.uses > 1 && self.evidence == Evidence::OneCode);
        let has_own_statuses = layout.is_usual_under_its_statuses(similar);
        let is_default = layout.has_default_layout();
        layout.is_under_gateway_statuses()
            || (layout.is_confined()
                && has_own_statuses
                && (is_default || (is_credible && layout.uses >= self.group.uses)))
            || (is_default && has_own_statuses && self.evidence == Evidence::SeveralCodes)
    }

    /// `leader` was found earlier, and so is usually the larger.
    fn beats(&self, leader: &Self) -> bool {
        let own = &self.group;
        let leading = &leader.group;
        if leading.uses == 0 {
            return true;
        }
        if own.uses == 0 || own.is_generated_validation_error() || self.is_of_token_endpoints() {
            return false;
        }
        if leading.is_generated_validation_error() {
            return true;
        }
        match (
            own.is_under_gateway_statuses(),
            leading.is_under_gateway_statuses(),
        ) {
            (true, false) => false,
            // A gateway may have codes of its own.
            (false, true) => {
                self.evidence >= Evidence::OneCode
                    || (own.uses > 1 && (self.slug.is_some() || leader.slug.is_none()))
            }
            _ => self.has_better_evidence_than(leader),
        }
    }

    fn has_better_evidence_than(&self, leader: &Self) -> bool {
        if self.evidence <= leader.evidence || leader.evidence >= Evidence::OneCode {
            return false;
        }
        let leading = &leader.group;
        let is_repeated = self.group.uses > 1;
        let is_comparable = self.group.uses * 4 >= leading.uses;
        match self.evidence {
            Evidence::SeveralCodes if leading.is_confined() || leading.has_default_layout() => true,
            Evidence::OneCode | Evidence::SlugField if is_repeated && leading.is_confined() => true,
            Evidence::SeveralCodes | Evidence::OneCode => {
                is_comparable && (leader.slug.is_none() || leading.is_confined())
            }
            Evidence::SlugField | Evidence::NoSlug => false,
        }
    }

    fn is_of_token_endpoints(&self) -> bool {
        self.group
            .bodies
            .iter()
            .all(|body| !body.oauth_paths.is_empty())
    }

    /// Whether a layout is this envelope gone wrong, such as without its wrapper.
    fn is_resembled_by(&self, layout: &BodyGroup<'_>) -> bool {
        let Some(body) = layout.bodies.first() else {
            return false;
        };
        let Some(own) = self.group.bodies.iter().max_by_key(|body| body.uses()) else {
            return false;
        };
        let has_name = |name: &str| body.fields.keys().any(|path| path.name() == name);
        let leaves = own.fields.iter().filter(|(_, field)| !field.is_container);
        let shared = leaves.filter(|(path, _)| has_name(path.name())).count();
        shared >= 2
            && self
                .slug
                .as_ref()
                .is_none_or(|slug| has_name(slug.path.name()))
    }
}

fn is_stock(layout: &BodyGroup<'_>, own: &Contender<'_>, all: &BodyGroup<'_>) -> bool {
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
    if layout.uses < 2 || is_oauth || accepts_everything || own.is_resembled_by(layout) {
        return false;
    }
    if layout.is_under_gateway_statuses() {
        return true;
    }
    let was_outweighed = layout.uses >= own.group.uses;
    // A union of the envelope and another body says outright that the other is sent too.
    if own.slug.is_some() && layout.bodies.iter().all(|body| body.is_alternative) {
        return true;
    }
    let is_frameworks = layout.is_confined()
        && layout.has_default_layout()
        && layout.is_usual_under_its_statuses(all);
    own.slug.is_some() && (was_outweighed || is_frameworks)
}
