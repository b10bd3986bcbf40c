//! The unit that rules check: one response under one status, for all the operations that use it
//! under the same conditions. A shared response is so analysed once, and not once for each use.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::body::{Body, BodyVerdict};
use super::claim::FieldClaim;
use super::occurrence::SlugOccurrence;
use super::other_envelope::{Candidates, Kinship};
use crate::model::catalog::{CatalogPlace, Envelope, ErrorDefinition, FieldPath, FieldRole};
use crate::model::catalog::{OtherEnvelope, Placed};
use crate::model::http::{Status, StatusKey};
use crate::model::resolve::{Budget, Cost};
use crate::model::spec::StatedValue;
use crate::model::spec::{DeclaredId, Response};
use crate::text::syntax::Node;

oxc_index::define_index_type! {
    /// Tells the groups of one assessment apart.
    pub struct ResponseGroupId = usize;
}

pub struct ResponseGroup<'a> {
    pub id: ResponseGroupId,
    /// The response as the spec writes it.
    pub definition: &'a Response<'a>,
    pub status: StatusKey,
    /// Where operations declare it. Never empty.
    pub uses: Vec<DeclaredId>,
    /// It must have one of these. Empty where bodies are not checked.
    pub envelopes: &'a [Envelope],
    /// Whether those are the catalog's main envelopes, to which its slugs and extra fields belong.
    pub has_main_envelope: bool,
    /// What its status may have in place of the catalog's envelope.
    pub other_envelope: Option<&'a Placed<OtherEnvelope>>,
    /// Whether a media type or a branch of it has that other envelope. It is not among `bodies`.
    pub offers_other_envelope: bool,
    pub verdict: BodyVerdict,
    /// The bodies that are checked against an envelope.
    pub bodies: Vec<Body<'a>>,
    /// Whether nothing limits its slugs, so that it may return any error of its status.
    pub allows_any_slug: bool,
    /// The errors that it names, and that the catalog allows under its status.
    pub returned_errors: Vec<&'a ErrorDefinition>,
    /// If it allows any slug: all the errors that the catalog allows under its status.
    pub possible_errors: Vec<&'a ErrorDefinition>,
    pub claims: Vec<FieldClaim<'a>>,
    /// Empty unless the catalog has `slugs_in_descriptions`.
    pub described_slugs: Rc<[DescribedSlug<'a>]>,
    /// A list for each schema, shared by all responses that have the schema, and then its own.
    pub(super) slug_lists: Vec<Rc<[SlugOccurrence<'a>]>>,
    pub(super) conditions: Rc<Conditions>,
    pub(super) budget: &'a Budget,
}

/// What can set one operation's use of a response apart from another's.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Conditions {
    /// The errors whose `only` leaves the operation out, sorted.
    pub excluded_errors: Vec<CatalogPlace>,
    /// The operation's narrower statuses, which beat this one: 404 beats 4XX.
    pub narrower_statuses: Vec<StatusKey>,
    pub is_head: bool,
}

/// A row of a table or a list in a response's description.
pub struct DescribedSlug<'a> {
    pub stated: StatedValue<'a>,
    /// The row's own, if it gives any.
    pub statuses: Vec<Status>,
}

impl DescribedSlug<'_> {
    /// Whether it pairs the slug with the response's status, and with no other.
    pub fn is_for(&self, status: StatusKey) -> bool {
        self.statuses.iter().all(|own| status.exact() == Some(*own))
    }
}

/// A response's word that it returns one error of the catalog under its status.
#[derive(Clone, Copy)]
pub struct Pairing<'a> {
    /// Where the slug is written.
    pub place: Node<'a>,
    pub error: &'a ErrorDefinition,
}

impl<'a> ResponseGroup<'a> {
    /// The slugs that it names, whether or not its body is the envelope.
    pub fn all_slugs(&self) -> impl Iterator<Item = &SlugOccurrence<'a>> {
        self.slug_lists.iter().flat_map(|list| list.iter())
    }

    /// The slugs that rules check: none if the body itself is wrong, which is reported instead.
    pub fn slugs(&self) -> impl Iterator<Item = &SlugOccurrence<'a>> {
        let lists = if self.verdict.is_wrong() {
            &[]
        } else {
            &self.slug_lists[..]
        };
        lists.iter().flat_map(|list| list.iter())
    }

    /// The catalog's errors that it pairs with its status, rightly or not.
    pub fn pairings(&self) -> impl Iterator<Item = Pairing<'a>> {
        self.slugs()
            .filter(|slug| slug.is_paired)
            .filter_map(|slug| {
                Some(Pairing {
                    place: slug.place(),
                    error: slug.error?,
                })
            })
    }

    /// Whether it pairs any slug with its status, known to the catalog or not.
    pub fn pairs_a_slug(&self) -> bool {
        self.slugs().any(|slug| slug.is_paired)
    }

    /// Whether it pairs an error with a status that the catalog does not give it.
    pub fn has_misplaced_slug(&self) -> bool {
        self.pairings()
            .any(|pairing| !pairing.error.fits(self.status))
    }

    /// Whether it limits its slugs, and none of them is right under its status.
    pub fn returns_no_error(&self) -> bool {
        !self.allows_any_slug && self.returned_errors.is_empty()
    }

    /// The errors that it names rightly, and then those that it may return. One can be both.
    pub fn errors(&self) -> impl Iterator<Item = &'a ErrorDefinition> {
        self.returned_errors
            .iter()
            .chain(&self.possible_errors)
            .copied()
    }

    pub fn claims_about(&self, role: FieldRole) -> impl Iterator<Item = &FieldClaim<'a>> {
        self.claims.iter().filter(move |claim| claim.role == role)
    }

    /// The path of a field, in the first of its bodies' envelopes that has one.
    pub fn path_of(&self, role: FieldRole) -> Option<&'a FieldPath> {
        self.bodies
            .iter()
            .find_map(|body| body.envelope.path_of(role))
    }

    /// Whether the main envelope applies to it, and it has that envelope.
    pub fn matches_main_envelope(&self) -> bool {
        self.has_main_envelope && self.verdict == BodyVerdict::Envelope
    }

    /// Whether it has neither envelope, and is closer to the other one of its status.
    pub fn is_checked_against_other_envelope(&self) -> bool {
        self.envelopes.iter().any(|envelope| envelope.is_other)
    }

    /// Whether an example shows the other envelope, where the schema offers both.
    pub fn is_example_of_other_envelope(&self, body: &Body<'a>, example: StatedValue<'a>) -> bool {
        let Some(other) = self.other_envelope else {
            return false;
        };
        let candidates = Candidates {
            own: self.envelopes,
            other: &other.value,
            media_type: &body.media.media_type,
        };
        self.offers_other_envelope && candidates.kinship_of_value(example) == Kinship::Other
    }

    /// Whether the error's `only` lets its operations return the error.
    pub fn allows(&self, error: &ErrorDefinition) -> bool {
        let excluded = &self.conditions.excluded_errors;
        error.only.is_empty() || excluded.binary_search(&error.place).is_err()
    }

    pub fn is_head(&self) -> bool {
        self.conditions.is_head
    }

    /// Its uses, for a finding to keep. Empty once the spec's findings have too many.
    pub fn uses_for_finding(&self) -> &[DeclaredId] {
        if self.budget.spend(self.uses.len(), Cost::UseInFinding) {
            &self.uses
        } else {
            &[]
        }
    }

    /// Whether a status is answered by this response, and not by a narrower one.
    pub(super) fn answers(&self, status: Status) -> bool {
        let narrower = &self.conditions.narrower_statuses;
        self.status.covers(status) && !narrower.iter().any(|other| other.covers(status))
    }

    pub(super) fn could_return(&self, error: &ErrorDefinition) -> bool {
        let answers_it =
            error.statuses.is_empty() || error.statuses.iter().any(|status| self.answers(*status));
        answers_it && self.allows(error)
    }

    /// A response that many statuses share is walked once for each. `false` past the limit.
    pub(super) fn pay_for_its_parts(&self) -> bool {
        let response = self.definition;
        let examples: usize = response
            .media
            .iter()
            .map(|media| media.examples.len())
            .sum();
        let parts = 1 + response.media.len() + examples + response.problems.len();
        let listed_slugs = response.listed_slugs.map_or(0, |slugs| slugs.items().len());
        let values = listed_slugs + response.headers.len();
        self.budget.spend(parts, Cost::Part) && self.budget.spend(values, Cost::Value)
    }
}

/// Responses in the order in which they were added, each once.
#[derive(Default)]
pub struct ResponseSet<'s, 'a>(IndexMap<ResponseGroupId, &'s ResponseGroup<'a>, FxBuildHasher>);

impl<'s, 'a> ResponseSet<'s, 'a> {
    pub fn insert(&mut self, response: &'s ResponseGroup<'a>) {
        self.0.insert(response.id, response);
    }

    pub fn iter(&self) -> impl Iterator<Item = &'s ResponseGroup<'a>> {
        self.0.values().copied()
    }

    pub fn first(&self) -> Option<&'s ResponseGroup<'a>> {
        self.iter().next()
    }

    pub fn statuses(&self) -> BTreeSet<StatusKey> {
        self.iter().map(|response| response.status).collect()
    }
}
