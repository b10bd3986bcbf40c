//! The third step: finds the slugs that a response names, and the errors that it therefore returns.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::body::{Body, BodyVerdict, ExampleValue};
use super::illustrations::{Illustrations, Sample};
use super::occurrence::{NO_SLUG, SlugOccurrence};
use super::offered_samples::Offer;
use super::origin::Origin;
use super::response_group::ResponseGroup;
use super::shared_values::{SchemaSlugSets, SharedValues, SlugSet};
use super::written_slugs::{WrittenSlug, described_slugs, listed_slugs, written_lists};
use crate::model::catalog::{Catalog, EnvelopeId, ErrorDefinition, FieldRole};
use crate::model::http::links_to_a_status;
use crate::model::resolve::{Budget, Cost};
use crate::model::spec::{SchemaFacts, Shape, StatedValue};

pub(super) struct SlugFinder<'s, 'a> {
    catalog: &'a Catalog,
    origin: Origin,
    shared: &'s SharedValues,
    illustrations: &'s Illustrations<'a>,
    /// Each schema is read once, however many responses have it.
    schemas: FxHashMap<SchemaKey, SchemaSlugs<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SchemaKey {
    shape: Shape,
    envelope: EnvelopeId,
    offer: Offer,
}

struct SchemaSlugs<'a> {
    occurrences: Rc<[SlugOccurrence<'a>]>,
    named: Named<'a>,
}

/// How each slug has been named so far.
type Named<'a> = FxHashMap<&'a str, NamedAs>;

/// Pairing says more, and so is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum NamedAs {
    PartOfVocabulary,
    Paired,
}

impl<'s, 'a> SlugFinder<'s, 'a> {
    pub fn new(
        catalog: &'a Catalog,
        origin: Origin,
        shared: &'s SharedValues,
        illustrations: &'s Illustrations<'a>,
    ) -> Self {
        Self {
            catalog,
            origin,
            shared,
            illustrations,
            schemas: FxHashMap::default(),
        }
    }

    /// Sets the response's slugs, `allows_any_slug`, `returned_errors` and `possible_errors`.
    pub fn find(&mut self, response: &mut ResponseGroup<'a>) {
        if !response.has_main_envelope || response.verdict == BodyVerdict::OtherEnvelope {
            return;
        }
        let keys = self.read_schemas(response);
        let schemas: Vec<&SchemaSlugs<'a>> = keys.iter().map(|key| &self.schemas[key]).collect();
        for schema in &schemas {
            response.slug_lists.push(schema.occurrences.clone());
        }
        let own = self.own_slugs(response, &schemas);
        if !own.is_empty() {
            response.slug_lists.push(own.into());
        }

        response.allows_any_slug = !self.limits_its_slugs(response);
        response.returned_errors = returned_errors(response);
        if response.allows_any_slug {
            let mut possible = self.catalog.errors_under(response.status);
            possible.retain(|error| response.could_return(error));
            response.possible_errors = possible;
        }
        pay_for_slugs(response);
    }

    /// Returns the keys of the response's distinct schemas.
    fn read_schemas(&mut self, response: &ResponseGroup<'a>) -> IndexSet<SchemaKey, FxBuildHasher> {
        let mut keys = IndexSet::default();
        for body in &response.bodies {
            let key = SchemaKey {
                shape: body.shape,
                envelope: body.envelope.id,
                offer: Offer::of(response, body),
            };
            if !self.schemas.contains_key(&key) {
                let slugs = self.schema_slugs(body, key.offer, response.budget);
                self.schemas.insert(key, slugs);
            }
            keys.insert(key);
        }
        keys
    }

    /// The values that a schema allows, and then what its examples add.
    fn schema_slugs(&self, body: &Body<'a>, offer: Offer, budget: &Budget) -> SchemaSlugs<'a> {
        let facts = &body.analysis.slugs;
        budget.spend(facts.values.len(), Cost::Value);
        let mut occurrences = self.allowed_slugs(body);
        let mut named: Named<'a> = FxHashMap::default();
        for occurrence in &occurrences {
            named.insert(occurrence.name(), NamedAs::of(occurrence));
        }
        // Beside an `enum` with an unknown slug, a sample outside it adds nothing to that finding.
        let has_known_values = occurrences.iter().all(|slug| slug.error.is_some());
        for (value, named_as) in self.naming_samples(body, offer) {
            let written = WrittenSlug {
                stated: value.stated,
                envelope: Some(body.envelope),
            };
            let Some(mut occurrence) = self.occurrence(written, named_as) else {
                continue;
            };
            match named.get(occurrence.name()) {
                Some(earlier) if *earlier >= named_as => continue,
                Some(_) => occurrence.is_repeat = true,
                None if facts.is_closed && !(has_known_values && is_sample_meant(value, facts)) => {
                    continue;
                }
                None => {}
            }
            named.insert(occurrence.name(), named_as);
            occurrences.push(occurrence);
        }
        SchemaSlugs {
            occurrences: occurrences.into(),
            named,
        }
    }

    /// The examples and defaults in a schema, but for illustrations.
    fn naming_samples<'b>(
        &self,
        body: &'b Body<'a>,
        offer: Offer,
    ) -> Vec<(&'b ExampleValue<'a>, NamedAs)> {
        let role = FieldRole::Slug;
        let mut samples = Vec::new();
        for value in self.illustrations.own_samples(body, role, offer) {
            if !is_in_vocabulary(value) {
                samples.push((value, NamedAs::Paired));
            }
        }
        for value in &body.analysis.example_values[role] {
            if !is_in_vocabulary(value) {
                continue;
            }
            let is_generic = value.is_overridden
                || offer.overrides[role]
                || self.illustrations.is_shared(Sample { body, role, value });
            let named_as = if is_generic {
                NamedAs::PartOfVocabulary
            } else {
                NamedAs::Paired
            };
            samples.push((value, named_as));
        }
        samples
    }

    /// From `const`, `enum`, `x-extensible-enum` and discriminators.
    fn allowed_slugs(&self, body: &Body<'a>) -> Vec<SlugOccurrence<'a>> {
        let values = &body.analysis.slugs.values;
        let sets = SchemaSlugSets::of(values);
        let is_all_shared = self.shared.is_vocabulary(sets.whole);
        let mut occurrences = Vec::new();
        for &value in values.iter() {
            let is_shared = is_all_shared
                || sets
                    .of_enum_with(value)
                    .is_some_and(|set| self.shared.is_vocabulary(set));
            let named_as = if is_shared {
                NamedAs::PartOfVocabulary
            } else {
                NamedAs::Paired
            };
            let written = WrittenSlug {
                stated: StatedValue::of_node(value),
                envelope: Some(body.envelope),
            };
            occurrences.extend(self.occurrence(written, named_as));
        }
        occurrences
    }

    /// What `x-error-slugs`, the response's examples and its description add to its schemas.
    fn own_slugs(
        &self,
        response: &ResponseGroup<'a>,
        schemas: &[&SchemaSlugs<'a>],
    ) -> Vec<SlugOccurrence<'a>> {
        let mut occurrences = Vec::new();
        let mut named: Named<'a> = FxHashMap::default();
        let mut lists = Vec::new();
        for slugs in written_lists(response) {
            if self.shared.is_vocabulary(SlugSet::of_written(&slugs)) {
                lists.push((slugs, NamedAs::PartOfVocabulary));
            } else {
                lists.push((slugs, NamedAs::Paired));
            }
        }
        // `status-mismatch` checks these against the statuses of their own rows.
        let with_own_status = described_slugs(response, |row| !row.is_for(response.status));
        lists.push((with_own_status, NamedAs::PartOfVocabulary));
        for (slugs, named_as) in lists {
            for written in slugs {
                let Some(mut occurrence) = self.occurrence(written, named_as) else {
                    continue;
                };
                let name = occurrence.name();
                let in_schemas = schemas.iter().filter_map(|schema| schema.named.get(name));
                let earlier = in_schemas.chain(named.get(name)).max().copied();
                if earlier.is_none_or(|earlier| earlier < named_as) {
                    occurrence.is_repeat = earlier.is_some();
                    named.insert(name, named_as);
                    occurrences.push(occurrence);
                }
            }
        }
        occurrences
    }

    /// `None` for a value that means "no slug".
    fn occurrence(
        &self,
        written: WrittenSlug<'a>,
        named_as: NamedAs,
    ) -> Option<SlugOccurrence<'a>> {
        let text = written.stated.text();
        if text.is_empty() || text == NO_SLUG || self.is_placeholder(text) {
            return None;
        }
        let slug = match written.envelope {
            Some(envelope) => envelope.slug_format.extract(text),
            None => Some(self.catalog.slug_written_as(text)),
        };
        let mut error = slug.and_then(|slug| self.catalog.error(slug));
        // YAML may write the number 31 as `0x1F`.
        if error.is_none()
            && let Some(number) = written.stated.value.integer()
        {
            error = self.catalog.error(&number.to_string());
        }
        if error.is_none() && links_to_a_status(text) {
            return None;
        }
        Some(SlugOccurrence {
            stated: written.stated,
            slug,
            error,
            is_paired: named_as == NamedAs::Paired,
            is_repeat: false,
            envelope: written.envelope,
        })
    }

    /// Generators fill a field of an example with the name of its type.
    fn is_placeholder(&self, text: &str) -> bool {
        text == "string" && self.origin == Origin::Spec && self.catalog.error(text).is_none()
    }

    fn limits_its_slugs(&self, response: &ResponseGroup<'a>) -> bool {
        let by_schema = response.verdict == BodyVerdict::Envelope
            && response
                .bodies
                .iter()
                .all(|body| body.analysis.slugs.is_closed);
        let by_list = response.definition.listed_slugs.is_some() && !response.verdict.is_wrong();
        // An example is one of many possible bodies, but a recording shows the very one.
        let by_recording = self.origin == Origin::Recording && response.slugs().next().is_some();
        by_schema || by_list || by_recording
    }
}

impl NamedAs {
    fn of(occurrence: &SlugOccurrence<'_>) -> Self {
        if occurrence.is_paired {
            Self::Paired
        } else {
            Self::PartOfVocabulary
        }
    }
}

/// Of a sample that the field's `enum` rules out: whether it is a mistake, and not the sample of a
/// parent that a child narrows.
fn is_sample_meant(value: &ExampleValue<'_>, field: &SchemaFacts<'_>) -> bool {
    let may_be_parent_listed_last = value.is_in_child && field.values.len() == 1;
    !value.is_overridden && !value.is_narrowed && !may_be_parent_listed_last
}

/// Two or more `examples` on the slug field list its values, and are never an illustration.
fn is_in_vocabulary(value: &ExampleValue<'_>) -> bool {
    let is_on_the_field = value.stated.value == value.example;
    is_on_the_field
        && value
            .example
            .parent()
            .is_some_and(|list| list.items().len() >= 2)
}

/// The errors that it pairs rightly, and those of its vocabulary that belong under its status.
fn returned_errors<'a>(response: &ResponseGroup<'a>) -> Vec<&'a ErrorDefinition> {
    let listed: FxHashSet<&str> = listed_slugs(response)
        .iter()
        .map(|slug| slug.stated.text())
        .collect();
    let mut seen = FxHashSet::default();
    let mut errors = Vec::new();
    for occurrence in response.slugs() {
        let Some(error) = occurrence.error else {
            continue;
        };
        let is_returned = if occurrence.is_paired {
            error.fits(response.status) && response.allows(error)
        } else {
            response.could_return(error)
                && (listed.is_empty() || listed.contains(occurrence.name()))
        };
        if is_returned && seen.insert(error.place) {
            errors.push(error);
        }
    }
    errors
}

/// Rules keep the pairings and the returned errors, each a quarter of a value in size, and only
/// look at the rest.
fn pay_for_slugs(response: &ResponseGroup<'_>) {
    let kept = response.pairings().count() + response.returned_errors.len();
    let named: usize = response.slug_lists.iter().map(|list| list.len()).sum();
    let looked_at = named + response.possible_errors.len();
    response.budget.spend(kept / 4, Cost::Value);
    response.budget.spend(2 * looked_at, Cost::Visit);
}
