//! Sums up under which statuses one spec offers the samples on its schemas.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};

use enum_map::EnumMap;
use rustc_hash::{FxHashMap, FxHasher};

use super::body::{AnalysisId, Body, ExampleValue};
use super::response_group::ResponseGroup;
use super::sample_summary::{SampleKey, SampleSummary, Spread};
use crate::model::catalog::FieldRole;
use crate::model::http::StatusKey;
use crate::model::resolve::Cost;
use crate::model::spec::Spec;

/// How one response offers a schema.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Offer {
    pub is_under_default: bool,
    /// The fields for which the response has values of its own.
    pub overrides: EnumMap<FieldRole, bool>,
}

impl Offer {
    pub fn of(response: &ResponseGroup<'_>, body: &Body<'_>) -> Self {
        let mut overrides = EnumMap::from_fn(|role| {
            // Most schemas have no sample to override, and then the examples need not be searched.
            !body.analysis.example_values[role].is_empty()
                && body.envelope.path_of(role).is_some_and(|path| {
                    let mut examples = body.media.examples.iter();
                    examples.any(|example| example.values_at(path.steps()).next().is_some())
                })
        });
        overrides[FieldRole::Slug] |= response.definition.listed_slugs.is_some();
        overrides[FieldRole::Retryable] |= response.definition.retryable.is_some();
        Self {
            is_under_default: response.status == StatusKey::Default,
            overrides,
        }
    }
}

/// All the responses that offer one schema in the same way.
struct SchemaUses<'s, 'a> {
    body: &'s Body<'a>,
    by_status: BTreeMap<StatusKey, usize>,
}

pub(super) fn summarise_samples<'a>(
    spec: &Spec<'a>,
    responses: &[ResponseGroup<'a>],
) -> SampleSummary {
    let mut schemas: FxHashMap<(AnalysisId, Offer), SchemaUses<'_, 'a>> = FxHashMap::default();
    for response in responses {
        for body in &response.bodies {
            let key = (body.analysis.id, Offer::of(response, body));
            let uses = schemas.entry(key).or_insert(SchemaUses {
                body,
                by_status: BTreeMap::new(),
            });
            *uses.by_status.entry(response.status).or_default() += response.uses.len();
        }
    }
    let mut summary = SampleSummary::default();
    for ((_, offer), uses) in &schemas {
        uses.add_to(&mut summary, spec, *offer);
    }
    summary
}

impl<'a> SchemaUses<'_, 'a> {
    fn add_to(&self, summary: &mut SampleSummary, spec: &Spec<'a>, offer: Offer) {
        let samples = &self.body.analysis.example_values;
        let whole = &spec.shapes.facts(self.body.shape).examples;
        let count = whole.len() + samples.values().map(Vec::len).sum::<usize>();
        if count == 0
            || !spec
                .resolver
                .budget
                .spend(count * self.by_status.len(), Cost::Value)
        {
            return;
        }
        let schema = self.hash_of_schema(spec);
        for (role, values) in samples {
            for value in values {
                let mut spread = self.spread(value);
                if value.is_overridden || offer.overrides[role] {
                    spread.is_overridden = true;
                } else {
                    spread.shown_under.extend(self.by_status.keys());
                    spread.schemas = BTreeSet::from([schema]);
                }
                summary.add(
                    SampleKey::new(self.body.envelope.path_of(role), value.stated.text()),
                    &spread,
                );
            }
        }
        let spread = Spread {
            uses: self.by_status.clone(),
            ..Spread::default()
        };
        for example in whole.iter() {
            summary.add(SampleKey::new(None, example.digest()), &spread);
        }
    }

    fn spread(&self, value: &ExampleValue<'a>) -> Spread {
        let mut spread = Spread {
            uses: self.by_status.clone(),
            ..Spread::default()
        };
        if value.is_in_child {
            spread.in_children.extend(self.by_status.keys());
        }
        spread
    }

    /// Tells two schemas apart by what inlining leaves as it is: their titles and their samples.
    fn hash_of_schema(&self, spec: &Spec<'a>) -> u64 {
        let mut hasher = FxHasher::default();
        if let Ok(schema) = spec.resolver.follow(self.body.schema) {
            schema
                .get("title")
                .map(|title| title.text())
                .hash(&mut hasher);
        }
        for value in self.body.analysis.example_values.values().flatten() {
            value.stated.text().hash(&mut hasher);
        }
        hasher.finish()
    }
}
