//! A group of similar bodies that may be the API's own, and how two such groups compare.

use super::groups::BodyGroup;
use super::slug_field::find_slug;
use crate::model::catalog::FieldPath;

/// What a group shows of a slug. The greater is the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlugEvidence {
    NoSlug,
    FieldOnly,
    OneCode,
    SeveralCodes,
}

pub struct Contender<'b> {
    pub group: BodyGroup<'b>,
    pub slug: Option<FieldPath>,
    pub evidence: SlugEvidence,
}

impl<'b> Contender<'b> {
    pub fn of(group: BodyGroup<'b>) -> Self {
        let candidates = group.candidates();
        let slug = find_slug(&candidates);
        let evidence = match slug.as_ref().map(|slug| slug.codes) {
            None => SlugEvidence::NoSlug,
            Some(0) => SlugEvidence::FieldOnly,
            Some(1) => SlugEvidence::OneCode,
            Some(_) => SlugEvidence::SeveralCodes,
        };
        let slug = slug.map(|slug| slug.candidate.field.path.clone());
        Self {
            group,
            slug,
            evidence,
        }
    }

    pub fn has_codes(&self) -> bool {
        self.evidence >= SlugEvidence::OneCode
    }

    /// `leader` was found earlier, and so is usually the larger.
    pub fn beats(&self, leader: &Self) -> bool {
        if leader.group.uses == 0 {
            return true;
        }
        if self.group.uses == 0
            || self.group.is_generated_validation_error()
            || self.is_of_token_endpoints()
        {
            return false;
        }
        if leader.group.is_generated_validation_error() {
            return true;
        }
        let may_be_gateway = self.group.is_under_gateway_statuses();
        if may_be_gateway == leader.group.is_under_gateway_statuses() {
            return self.has_better_evidence_than(leader);
        }
        !may_be_gateway && self.beats_gateway(leader)
    }

    /// A gateway may have codes of its own, so those count for nothing.
    fn beats_gateway(&self, gateway: &Self) -> bool {
        // With a slug field and nothing else to show on either side, the larger is the API's own.
        let is_tie =
            gateway.evidence == SlugEvidence::FieldOnly && !gateway.group.has_default_layout();
        let is_as_good = gateway.slug.is_none() || (self.slug.is_some() && !is_tie);
        self.has_codes() || (self.group.uses > 1 && is_as_good)
    }

    /// The weaker the evidence, the more the leader must look like a stock body.
    fn has_better_evidence_than(&self, leader: &Self) -> bool {
        if self.evidence <= leader.evidence || leader.has_codes() {
            return false;
        }
        let is_leader_confined = leader.group.is_confined();
        if self.evidence == SlugEvidence::SeveralCodes
            && (is_leader_confined || leader.group.has_default_layout())
        {
            return true;
        }
        if is_leader_confined && self.group.uses > 1 {
            return true;
        }
        let is_comparable_in_size = self.group.uses * 4 >= leader.group.uses;
        self.has_codes() && is_comparable_in_size && (leader.slug.is_none() || is_leader_confined)
    }

    fn is_of_token_endpoints(&self) -> bool {
        self.group
            .bodies
            .iter()
            .all(|body| !body.oauth_paths.is_empty())
    }

    /// Whether a layout is this envelope gone wrong, such as without its wrapper.
    pub fn is_resembled_by(&self, layout: &BodyGroup<'_>) -> bool {
        let Some(body) = layout.bodies.first() else {
            return false;
        };
        let Some(own) = self.group.bodies.iter().max_by_key(|body| body.uses()) else {
            return false;
        };
        let has_name = |name: &str| body.fields.keys().any(|path| path.name() == name);
        let leaves = own.fields.iter().filter(|(_, field)| !field.is_container);
        let shared = leaves.filter(|(path, _)| has_name(path.name())).count();
        let lacks_slug = self
            .slug
            .as_ref()
            .is_some_and(|slug| !has_name(slug.name()));
        shared >= 2 && !lacks_slug
    }
}
