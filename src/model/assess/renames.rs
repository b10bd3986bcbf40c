//! Guesses which catalogued error an unknown slug has replaced, however unlike the two are.
//!
//! A renamed slug is one fault, so the error that went missing with it gets no finding of its own.
//! Each unknown slug accounts for one error at most, so that a dropped slug is still reported.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::assessment::Assessment;
use super::occurrence::SlugOccurrence;
use super::origin::Origin;
use super::response_group::ResponseGroup;
use crate::model::catalog::{CatalogPlace, ErrorDefinition, RequiredResponse};
use crate::model::http::StatusKey;

/// With more unknown slugs than this, the spec and the catalog are simply not in step.
const MOST_RENAMES: usize = 100;
const LONGEST_COMPARED_SLUG: usize = 200;

/// By the unknown slug. Those with the best evidence come first.
#[derive(Default)]
pub struct Renames<'a>(IndexMap<&'a str, Rename<'a>, FxBuildHasher>);

struct Rename<'a> {
    /// The errors that it may have replaced, the most likely first.
    candidates: Vec<Candidate<'a>>,
    chosen: Option<Candidate<'a>>,
}

#[derive(Clone, Copy)]
struct Candidate<'a> {
    error: &'a ErrorDefinition,
    evidence: Evidence,
    likeness: f64,
}

/// How plainly an error is missing. The later is the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The response does not name it, but others do, or it is deprecated.
    NotNamedHere,
    NamedNowhere,
    /// An operation must return it, or a status is left without any error.
    Needed,
    NeededAndNamedNowhere,
}

/// Whether the response is at fault without an error.
#[derive(Clone, Copy)]
enum Need {
    Needed,
    Optional,
}

impl<'a> Renames<'a> {
    /// The error that an unknown slug most likely replaced.
    pub fn replaced_by(&self, unknown: &SlugOccurrence<'a>) -> Option<&'a ErrorDefinition> {
        Some(self.0.get(unknown.name())?.chosen?.error)
    }

    /// That error, if no other is as likely, and no other unknown slug may have replaced it.
    pub fn clearly_replaced_by(&self, unknown: &SlugOccurrence<'a>) -> Option<&'a ErrorDefinition> {
        let rename = self.0.get(unknown.name())?;
        let best = rename.candidates.first()?;
        let has_equal = rename
            .candidates
            .get(1)
            .is_some_and(|next| next.evidence == best.evidence);
        let firsts = self.0.values().filter_map(|other| other.candidates.first());
        let rivals = firsts.filter(|first| first.error.place == best.error.place);
        if best.evidence == Evidence::NotNamedHere || has_equal || rivals.count() > 1 {
            return None;
        }
        Some(best.error)
    }

    /// For each unknown slug, the errors whose absence it may explain, the most likely first.
    pub(super) fn explained_errors(&self) -> IndexMap<String, Vec<CatalogPlace>> {
        let mut explained = IndexMap::new();
        for (slug, rename) in &self.0 {
            let Some(chosen) = rename.chosen else {
                continue;
            };
            let mut errors = vec![chosen.error.place];
            // Otherwise the choice is a weak one, and the run's other specs may rule it out.
            if chosen.evidence < Evidence::Needed {
                errors.extend(
                    rename
                        .candidates
                        .iter()
                        .map(|candidate| candidate.error.place),
                );
            }
            explained.insert((*slug).to_owned(), errors);
        }
        explained
    }
}

impl<'a> Assessment<'a> {
    pub fn renames(&self) -> Renames<'a> {
        let mut unknown = FxHashSet::default();
        let mut named = FxHashSet::default();
        for slug in self.responses.iter().flat_map(ResponseGroup::slugs) {
            match slug.error {
                Some(error) => named.insert(error.place),
                None => unknown.insert(slug.name()),
            };
        }
        if self.origin == Origin::Recording || unknown.is_empty() || unknown.len() > MOST_RENAMES {
            return Renames::default();
        }
        let mut search = Search {
            api: self,
            named,
            misspelt: FxHashSet::default(),
            tried: FxHashSet::default(),
            candidates: IndexMap::default(),
        };
        for response in &self.responses {
            search.add_candidates(response);
        }
        search.mark_required();
        search.choose()
    }
}

struct Search<'s, 'a> {
    api: &'s Assessment<'a>,
    /// The errors that any response names.
    named: FxHashSet<CatalogPlace>,
    /// The missing errors of which an unknown slug is a plain misspelling.
    misspelt: FxHashSet<CatalogPlace>,
    /// One response stands for all that have the same unknown slug under the same status.
    tried: FxHashSet<(&'a str, StatusKey)>,
    candidates: IndexMap<&'a str, FxHashMap<CatalogPlace, Candidate<'a>>, FxBuildHasher>,
}

impl<'a> Search<'_, 'a> {
    fn add_candidates(&mut self, response: &ResponseGroup<'a>) {
        for unknown in response.slugs().filter(|slug| slug.error.is_none()) {
            if !self.tried.insert((unknown.name(), response.status)) {
                continue;
            }
            let named_here = errors_named_beside(unknown, response);
            if let Some(meant) = self.api.intended_error(unknown)
                && !named_here.contains(&meant.place)
                && (!unknown.is_paired
                    || meant.fits(response.status)
                    || !self.named.contains(&meant.place))
            {
                self.misspelt.insert(meant.place);
                continue;
            }
            let leaves_status_empty = !unknown.is_paired && response.returns_no_error();
            let need = if leaves_status_empty {
                Need::Needed
            } else {
                Need::Optional
            };
            for error in self.api.catalog.errors_under(response.status) {
                if response.could_return(error) && !named_here.contains(&error.place) {
                    self.add(unknown.name(), error, need);
                }
            }
        }
    }

    /// Raises the candidates that an operation with the unknown slug must return, and does not.
    fn mark_required(&mut self) {
        let api = self.api;
        let by_operation = api.responses_by_operation();
        for checked in api.operations() {
            let responses = &by_operation[checked.id];
            for required in checked
                .scope
                .entries
                .iter()
                .flat_map(|entry| &entry.require)
            {
                if let RequiredResponse::Slug(slug) = &required.value
                    && let Some(error) = api.catalog.error(slug.as_str())
                    && !responses.iter().any(|response| returns(response, error))
                {
                    self.mark_needed(error, responses);
                }
            }
        }
    }

    fn mark_needed(&mut self, error: &'a ErrorDefinition, responses: &[&ResponseGroup<'a>]) {
        for response in responses
            .iter()
            .filter(|response| response.could_return(error))
        {
            for unknown in response.slugs().filter(|slug| slug.error.is_none()) {
                if self.candidates.contains_key(unknown.name()) {
                    self.add(unknown.name(), error, Need::Needed);
                }
            }
        }
    }

    fn add(&mut self, unknown: &'a str, error: &'a ErrorDefinition, need: Need) {
        let is_gone = !self.named.contains(&error.place) && error.deprecated.is_none();
        let evidence = match (need, is_gone) {
            (Need::Needed, true) => Evidence::NeededAndNamedNowhere,
            (Need::Needed, false) => Evidence::Needed,
            (Need::Optional, true) => Evidence::NamedNowhere,
            (Need::Optional, false) => Evidence::NotNamedHere,
        };
        let candidates = self.candidates.entry(unknown).or_default();
        let candidate = candidates.entry(error.place).or_insert_with(|| Candidate {
            error,
            evidence,
            likeness: likeness(unknown, error.slug.as_str()),
        });
        candidate.evidence = candidate.evidence.max(evidence);
    }

    /// The best pairs are made first, and no error is in two.
    fn choose(self) -> Renames<'a> {
        let mut renames = Renames::default();
        for (unknown, by_error) in self.candidates {
            let mut candidates = Vec::from_iter(by_error.into_values());
            candidates.retain(|candidate| !self.misspelt.contains(&candidate.error.place));
            candidates.sort_by(Candidate::likelier_first);
            if !candidates.is_empty() {
                renames.0.insert(
                    unknown,
                    Rename {
                        candidates,
                        chosen: None,
                    },
                );
            }
        }
        renames
            .0
            .sort_by(|_, a, _, b| a.candidates[0].likelier_first(&b.candidates[0]));
        let mut taken = FxHashSet::default();
        for rename in renames.0.values_mut() {
            let mut candidates = rename.candidates.iter().copied();
            rename.chosen = candidates.find(|candidate| taken.insert(candidate.error.place));
        }
        renames
    }
}

impl Candidate<'_> {
    fn likelier_first(&self, other: &Self) -> std::cmp::Ordering {
        other
            .evidence
            .cmp(&self.evidence)
            .then(other.likeness.total_cmp(&self.likeness))
            .then(self.error.place.cmp(&other.error.place))
    }
}

/// A vocabulary keeps the old name when only an example of the response has the new one.
fn errors_named_beside(
    unknown: &SlugOccurrence<'_>,
    response: &ResponseGroup<'_>,
) -> FxHashSet<CatalogPlace> {
    response
        .slugs()
        .filter(|slug| slug.is_paired || !unknown.is_paired)
        .filter_map(|slug| Some(slug.error?.place))
        .collect()
}

fn returns(response: &ResponseGroup<'_>, wanted: &ErrorDefinition) -> bool {
    response.status != StatusKey::Default
        && response.errors().any(|error| error.place == wanted.place)
}

fn likeness(first: &str, second: &str) -> f64 {
    if first.len().max(second.len()) > LONGEST_COMPARED_SLUG {
        return 0.0;
    }
    strsim::sorensen_dice(first, second)
}
