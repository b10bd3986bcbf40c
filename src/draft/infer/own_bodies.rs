//! Decides which error bodies have the API's own envelope, and which are stock bodies.
//!
//! The largest group of similar bodies is the API's own, unless another shows better evidence. A
//! gateway's 401 may stand under every operation, and still the one body with codes is the API's.

use super::groups::BodyGroup;
use super::slug_field::find_slug;
use crate::model::catalog::FieldPath;
use crate::model::http::StatusKey;

/// How many groups of similar bodies compete.
const MOST_GROUPS: usize = 6;
/// A stock body is repeated, so it is among the most used.
const MOST_STOCK_LAYOUTS: usize = 32;

pub struct SortedBodies<'b> {
    pub own: BodyGroup<'b>,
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
    slug: Option<FieldPath>,
    evidence: Evidence,
}

pub fn sort_bodies<'b>(all: &BodyGroup<'b>) -> SortedBodies<'b> {
    let mut others = BodyGroup::default();
    let mut best = Contender::of(BodyGroup::default());
    let mut rest = all.clone();
    for _ in 0..MOST_GROUPS {
        let split = rest.split_off_largest();
        rest = split.rest;
        let contender = Contender::without_stock_layouts(split.matching, &mut others);
        if contender.beats(&best) {
            others.absorb(std::mem::replace(&mut best, contender).group);
        } else {
            others.absorb(contender.group);
        }
    }
    others.absorb(rest);

    let mut stock = others.by_layout();
    stock.truncate(MOST_STOCK_LAYOUTS);
    stock.retain(|layout| is_stock(layout, &best, all));
    SortedBodies {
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
            slug: slug.map(|slug| slug.candidate.field.path.clone()),
            evidence,
            group,
        }
    }

    /// A gateway's `{message}` is similar to the API's `{code, message}`, and is still another body.
    /// Such layouts are moved to `others`.
    fn without_stock_layouts(group: BodyGroup<'b>, others: &mut BodyGroup<'b>) -> Self {
        let mut core = BodyGroup::default();
        let mut suspects = Vec::new();
        for layout in group.by_layout() {
            if layout.uses > 1
                && (layout.is_under_gateway_statuses()
                    || (layout.is_confined() && layout.has_default_layout()))
            {
                suspects.push(layout);
            } else {
                core.absorb(layout);
            }
        }
        if suspects.is_empty() {
            return Self::of(group);
        }
        let slug = Self::of(core.clone()).slug;
        let Some(slug) = slug.filter(|slug| core.most_have(slug)) else {
            return Self::of(group);
        };
        for layout in suspects {
            if layout.uses_where(|body| body.fields.contains_key(&slug)) > 0 {
                core.absorb(layout);
            } else {
                others.absorb(layout);
            }
        }
        Self::of(core)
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
        if own.is_under_gateway_statuses() && !leading.is_under_gateway_statuses() {
            return false;
        }
        let is_comparable = own.uses * 4 >= leading.uses;
        if self.evidence > leader.evidence && self.evidence >= Evidence::OneCode {
            let has_many_codes = self.evidence == Evidence::SeveralCodes;
            let is_default = leader.evidence == Evidence::NoSlug && leading.has_default_layout();
            return leading.is_confined()
                || (is_default && has_many_codes)
                || (is_comparable && leader.evidence == Evidence::NoSlug);
        }
        // A gateway may have a code or two of its own.
        let is_gateway = leading.is_under_gateway_statuses() && !own.is_under_gateway_statuses();
        let is_as_good = self.evidence >= leader.evidence
            || (self.slug.is_some() && leader.evidence == Evidence::OneCode);
        let has_only_slug = self.slug.is_some() && leader.slug.is_none() && leading.is_confined();
        own.uses > 1 && ((is_gateway && is_as_good) || has_only_slug)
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
        shared >= 2 && self.slug.as_ref().is_none_or(|slug| has_name(slug.name()))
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
    let is_frameworks = layout.is_confined()
        && layout.has_default_layout()
        && layout.is_usual_under_its_statuses(all);
    own.slug.is_some() && (was_outweighed || is_frameworks)
}
