//! Under which statuses the samples on schemas are offered, in one spec or in all of a run.
//!
//! It holds only hashes, so it outlives the specs, and copies of a schema count as one.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::catalog::FieldPath;
use crate::model::http::StatusKey;

#[derive(Clone, Default)]
pub struct SampleSummary {
    spreads: FxHashMap<SampleKey, Spread>,
}

/// One value of one field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SampleKey {
    pub field: FieldKey,
    value: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FieldKey(u64);

impl SampleKey {
    /// Without a field, it is an example of a whole body.
    pub fn new(field: Option<&FieldPath>, value: impl Hash) -> Self {
        Self {
            field: FieldKey(FxBuildHasher.hash_one(field)),
            value: FxBuildHasher.hash_one(value),
        }
    }
}

/// Where one value is offered.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Spread {
    /// How many responses offer it under each status.
    pub uses: BTreeMap<StatusKey, usize>,
    /// The statuses under which a child schema offers it.
    pub in_children: BTreeSet<StatusKey>,
    /// The statuses under which nothing overrides it.
    pub shown_under: BTreeSet<StatusKey>,
    /// Whether it is overridden anywhere, as the sample of a generic schema is.
    pub is_overridden: bool,
    /// Hashes of the schemas that show it. Two are enough to tell that they differ.
    pub schemas: BTreeSet<u64>,
}

impl Spread {
    fn add(&mut self, other: &Self) {
        for (status, uses) in &other.uses {
            *self.uses.entry(*status).or_default() += uses;
        }
        self.in_children.extend(&other.in_children);
        self.shown_under.extend(&other.shown_under);
        self.is_overridden |= other.is_overridden;
        self.schemas.extend(&other.schemas);
        while self.schemas.len() > 2 {
            self.schemas.pop_last();
        }
    }

    pub fn is_shared(&self) -> bool {
        self.uses.len() > 1
    }
}

/// For each field, the statuses that show a value which no other status shows.
pub(super) type OwnStatuses = FxHashMap<FieldKey, BTreeSet<StatusKey>>;

impl SampleSummary {
    pub(super) fn add(&mut self, key: SampleKey, spread: &Spread) {
        self.spreads.entry(key).or_default().add(spread);
    }

    pub(super) fn spread(&self, key: SampleKey) -> Option<&Spread> {
        self.spreads.get(&key)
    }

    pub(super) fn own_statuses(&self) -> OwnStatuses {
        let mut own = OwnStatuses::default();
        for (key, spread) in &self.spreads {
            let is_own =
                !spread.is_shared() || spread.in_children.len() == 1 && spread.is_overridden;
            if is_own && spread.shown_under.len() == 1 {
                own.entry(key.field)
                    .or_default()
                    .extend(&spread.shown_under);
            }
        }
        own
    }

    /// Adds another spec that has the same catalog. The order does not matter.
    pub fn merge(&mut self, other: &Self) {
        for (key, spread) in &other.spreads {
            self.add(*key, spread);
        }
    }

    /// Whether this spec's samples may mean something else in `run`, into which it was merged.
    pub fn is_changed_by(&self, run: &Self) -> bool {
        let own_here = self.own_statuses();
        let own_in_run = run.own_statuses();
        for (key, here) in &self.spreads {
            let Some(in_run) = run.spread(*key).filter(|spread| spread.is_shared()) else {
                continue;
            };
            let own_here = own_here.get(&key.field);
            let own_in_run = own_in_run.get(&key.field);
            // Where no status has a sample of its own, the details of a spread decide nothing.
            let details_matter =
                own_here.is_some() || own_in_run.is_some() || !in_run.in_children.is_empty();
            if !here.is_shared() || details_matter && (here != in_run || own_here != own_in_run) {
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::SampleSummary;
    use crate::model::assess::Assessment;
    use crate::model::catalog::Catalog;
    use crate::model::resolve::{DocumentStore, NoFiles, Resolver};
    use crate::model::spec::{Spec, Webhooks};
    use crate::text::source::Source;
    use crate::text::syntax::Document;

    fn parse(text: &str) -> Document {
        Document::parse(Source::detached(text.to_owned())).unwrap()
    }

    /// Returns the summary of a spec that offers one sample, and how many responses name a slug.
    fn assess(status: u16, run: Option<&SampleSummary>) -> (SampleSummary, usize) {
        let catalog = "{ errlint: 1, envelope: { slug: code, fields: { code: string } } }";
        let catalog = Catalog::read(parse(catalog)).unwrap();
        let text = "
            openapi: 3.1.0
            paths:
              /pets:
                get:
                  responses:
                    STATUS:
                      content:
                        application/json:
                          schema: { properties: { code: { example: unexpected } } }
        ";
        let document = parse(&text.replace("STATUS", &status.to_string()));
        let store = DocumentStore::new();
        let resolver = Resolver::new(&store, &document, &NoFiles, &[]);
        let spec = Spec::read(&resolver, Webhooks::Skip).unwrap();
        let api = Assessment::of_spec_in_run(&catalog, &spec, run);
        (api.samples().clone(), api.count_responses_with_slugs())
    }

    #[test]
    fn a_sample_that_another_spec_offers_under_another_status_is_an_illustration() {
        let (own, with_slugs) = assess(403, None);
        assert_eq!(with_slugs, 1);

        let mut run = own.clone();
        run.merge(&assess(403, None).0);
        assert!(!own.is_changed_by(&run));

        run.merge(&assess(404, None).0);
        assert!(own.is_changed_by(&run));
        assert_eq!(assess(403, Some(&run)).1, 0);
    }
}
