//! Decides which samples on a schema speak of a response, and which are only *illustrations*.
//!
//! A value that several statuses offer is most often the sample of a generic schema. But where the
//! other statuses each have a sample of their own, it is one of those, copied to a second status.
//! All this goes by value and never by node, so that inlining a spec changes nothing.

use std::collections::BTreeSet;

use super::body::{Body, ExampleValue};
use super::offered_samples::Offer;
use super::sample_summary::{OwnStatuses, SampleKey, SampleSummary, Spread};
use crate::model::catalog::{Catalog, FieldRole};
use crate::model::http::StatusKey;
use crate::text::syntax::Node;

pub(super) struct Illustrations<'a> {
    catalog: &'a Catalog,
    summary: SampleSummary,
    own_statuses: OwnStatuses,
}

/// One sample, in the body that offers it.
#[derive(Clone, Copy)]
pub(super) struct Sample<'s, 'a> {
    pub body: &'s Body<'a>,
    pub role: FieldRole,
    pub value: &'s ExampleValue<'a>,
}

impl Sample<'_, '_> {
    fn key(self) -> SampleKey {
        SampleKey::new(
            self.body.envelope.path_of(self.role),
            self.value.stated.text(),
        )
    }
}

impl<'a> Illustrations<'a> {
    pub fn new(catalog: &'a Catalog, summary: SampleSummary) -> Self {
        Self {
            catalog,
            own_statuses: summary.own_statuses(),
            summary,
        }
    }

    pub fn summary(&self) -> &SampleSummary {
        &self.summary
    }

    /// The samples of one field that are no illustrations.
    pub fn own_samples<'s>(
        &self,
        body: &'s Body<'a>,
        role: FieldRole,
        offer: Offer,
    ) -> Vec<&'s ExampleValue<'a>> {
        let values = &body.analysis.example_values[role];
        // Alternatives that each have their own slug are no generic schema.
        let is_generic = role != FieldRole::Slug || !differ_by_branch(values);
        if is_generic && (offer.is_under_default || offer.overrides[role]) {
            return Vec::new();
        }
        let mut own = Vec::new();
        let mut overridden = Vec::new();
        for value in values {
            let sample = Sample { body, role, value };
            if !value.is_overridden && self.is_own(sample) {
                own.push(value);
            } else if value.is_overridden && !self.is_shared(sample) {
                overridden.push(value);
            }
        }
        // Only a parent that `allOf` lists last can be more widely used than what it overrides.
        if own.is_empty() { overridden } else { own }
    }

    pub fn is_shared(&self, sample: Sample<'_, 'a>) -> bool {
        self.summary
            .spread(sample.key())
            .is_some_and(Spread::is_shared)
    }

    pub fn is_shared_body(&self, example: Node<'a>) -> bool {
        let key = SampleKey::new(None, example.digest());
        self.summary.spread(key).is_some_and(Spread::is_shared)
    }

    /// Whether some status has a sample of this field that no other has.
    pub fn differs_by_status(&self, sample: Sample<'_, 'a>) -> bool {
        self.own_statuses.contains_key(&sample.key().field)
    }

    fn is_own(&self, sample: Sample<'_, 'a>) -> bool {
        let key = sample.key();
        let Some(spread) = self.summary.spread(key) else {
            return true;
        };
        // A child may repeat its parent's sample, and then means it.
        let statuses = if sample.value.is_in_child && spread.is_overridden {
            spread.in_children.clone()
        } else {
            spread.uses.keys().copied().collect()
        };
        if statuses.len() <= 1 {
            return true;
        }
        let Some(own_statuses) = self.own_statuses.get(&key.field) else {
            return false;
        };
        let shared = SharedSample {
            spread,
            statuses,
            own_statuses,
        };
        match sample.role {
            _ if shared.is_fallback() => false,
            FieldRole::Slug | FieldRole::Status if sample.value.is_in_child => {
                shared.is_outnumbered()
            }
            FieldRole::Slug => shared.is_copied_schema(|status| self.belongs_under(sample, status)),
            _ => false,
        }
    }

    fn belongs_under(&self, sample: Sample<'_, 'a>, status: StatusKey) -> bool {
        // Where `init` and `diff` read a spec, no catalog says yet which status is the right one.
        if !self.catalog.has_errors() {
            return self
                .own_statuses
                .get(&sample.key().field)
                .is_some_and(|statuses| statuses.len() > 1);
        }
        let text = sample.value.stated.text();
        let slug = sample.body.envelope.slug_format.extract(text);
        slug.and_then(|slug| self.catalog.error(slug))
            .is_some_and(|error| error.fits(status))
    }
}

fn differ_by_branch(values: &[ExampleValue<'_>]) -> bool {
    let mut shown = values.iter().filter(|value| !value.is_overridden);
    let Some(first) = shown.next() else {
        return false;
    };
    shown.any(|other| other.schema != first.schema && other.stated.text() != first.stated.text())
}

/// A value under several statuses, in a field of which other statuses have their own samples.
struct SharedSample<'s> {
    spread: &'s Spread,
    statuses: BTreeSet<StatusKey>,
    own_statuses: &'s BTreeSet<StatusKey>,
}

impl SharedSample<'_> {
    fn is_in_several_schemas(&self) -> bool {
        self.spread.schemas.len() > 1
    }

    /// One schema often serves a range, `default`, or all the server's errors.
    fn is_fallback(&self) -> bool {
        let is_for_server_errors = self
            .statuses
            .iter()
            .all(|status| status.overlaps(StatusKey::Class(5)));
        self.statuses.iter().any(|status| status.exact().is_none())
            || is_for_server_errors && !self.is_in_several_schemas()
    }

    /// Whether it serves no more statuses than have a sample of their own. That is enough for a
    /// child, which is written for one error.
    fn is_outnumbered(&self) -> bool {
        self.statuses.len() <= self.own_statuses.len() + usize::from(self.is_in_several_schemas())
    }

    /// Any other schema may well be generic. So the value must be at home under one of two
    /// statuses, and stand out under the other.
    fn is_copied_schema(&self, is_home: impl Fn(StatusKey) -> bool) -> bool {
        if self.spread.is_overridden || self.statuses.len() > 2 || !self.is_outnumbered() {
            return false;
        }
        let Some(home) = self.statuses.iter().find(|status| is_home(**status)) else {
            return false;
        };
        let Some(stray) = self.statuses.iter().find(|status| !is_home(**status)) else {
            return true;
        };
        let uses = &self.spread.uses;
        let is_exception = uses.get(stray) == Some(&1) && uses.get(home) > Some(&1);
        // The sample of a generic schema is most often that of a server's error.
        let others_have_their_own =
            self.own_statuses.len() > 1 && !home.overlaps(StatusKey::Class(5));
        is_exception
            || others_have_their_own
            || self.is_in_several_schemas()
            || self.own_statuses.contains(stray)
    }
}
