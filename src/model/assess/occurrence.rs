//! The slugs that a response names, and the errors that it therefore carries.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spread::{SetKey, SharedValues};
use super::{Assessment, Body, BodyVerdict, ResponseGroup};
use crate::model::catalog::{Envelope, ErrorDefinition, FieldRole};
use crate::model::resolve::Cost;
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;

/// RFC 9457's `type` for a problem that has none.
const NO_SLUG: &str = "about:blank";

#[derive(Clone, Copy)]
pub struct SlugOccurrence<'a> {
    pub stated: StatedValue<'a>,
    /// `None` if the value does not fit `slug_format`.
    pub slug: Option<&'a str>,
    pub error: Option<&'a ErrorDefinition>,
    /// Whether it ties the slug to the response's status. A vocabulary does not.
    pub is_paired: bool,
    /// Whether the response's vocabulary has already named the slug.
    pub is_repeat: bool,
    /// `None` in `x-error-slugs`, where slugs stand bare.
    pub envelope: Option<&'a Envelope>,
}

impl<'a> SlugOccurrence<'a> {
    /// The slug, or the value that should have held one.
    pub fn name(&self) -> &'a str {
        self.slug.unwrap_or(self.stated.text())
    }
}

type Slugs<'a> = Vec<(StatedValue<'a>, Option<&'a Envelope>)>;

fn distinct<'a>(slugs: impl Iterator<Item = (StatedValue<'a>, Option<&'a Envelope>)>) -> Slugs<'a> {
    let mut seen = FxHashSet::default();
    slugs
        .filter(|(stated, _)| stated.value.scalar().is_some() && seen.insert(stated.text()))
        .collect()
}

pub(super) fn listed_slugs<'a>(case: &ResponseGroup<'a>) -> Slugs<'a> {
    distinct(
        case.definition
            .listed_slugs
            .into_iter()
            .flat_map(Node::one_or_many)
            .map(|slug| (StatedValue::of_node(slug), None)),
    )
}

/// Where the body is not the envelope its examples often are, and `diff` and `init` still want their slugs.
pub(super) fn example_slugs<'a>(case: &ResponseGroup<'a>) -> Slugs<'a> {
    let sources: Vec<_> = match case.verdict.is_wrong() {
        true => case
            .definition
            .media
            .iter()
            .flat_map(|media| case.envelopes.iter().map(move |envelope| (media, envelope)))
            .collect(),
        false => case
            .bodies
            .iter()
            .map(|body| (body.media, body.envelope))
            .collect(),
    };
    distinct(sources.into_iter().flat_map(|(media, envelope)| {
        let path = envelope.path_of(FieldRole::Slug);
        let values = media.examples.iter().flat_map(move |example| {
            path.into_iter()
                .flat_map(|path| example.values_at(path.steps()))
        });
        values.map(move |stated| (stated, Some(envelope)))
    }))
}

/// What one schema names, and whether each slug is paired.
struct SchemaNamings<'a> {
    slugs: Rc<[SlugOccurrence<'a>]>,
    pairs: FxHashMap<&'a str, bool>,
}

impl<'a> Assessment<'a> {
    pub(super) fn name_slugs(&self, cases: &mut [ResponseGroup<'a>], spread: &SharedValues<'a>) {
        let mut by_schema: FxHashMap<_, Rc<SchemaNamings<'a>>> = FxHashMap::default();
        for case in cases.iter_mut().filter(|case| case.has_main_envelope) {
            let mut schemas: Vec<Rc<SchemaNamings<'a>>> = Vec::new();
            for body in &case.bodies {
                let key = (body.shape, std::ptr::from_ref(body.envelope));
                let schema = by_schema
                    .entry(key)
                    .or_insert_with(|| Rc::new(self.schema_namings(body, spread)));
                if !schemas.iter().any(|known| Rc::ptr_eq(known, schema)) {
                    schemas.push(schema.clone());
                }
            }
            let own = self.response_namings(case, &schemas, spread);
            case.slugs = schemas
                .iter()
                .map(|schema| schema.slugs.clone())
                .chain((!own.is_empty()).then(|| own.into()))
                .collect();
            let is_closed = case.verdict == BodyVerdict::Envelope
                && case.bodies.iter().all(|body| body.analysis.slugs.is_closed);
            let is_listed = case.definition.listed_slugs.is_some() && !case.verdict.is_wrong();
            case.allows_any_slug =
                !(is_closed || is_listed || (self.is_recorded && case.slugs().next().is_some()));
            self.find_carried_errors(case);
            let kept = case.pairings().count() + case.returned_errors.len();
            let seen = case.slugs.iter().map(|slugs| slugs.len()).sum::<usize>()
                + case.possible_errors.len();
            if !case.budget.spend(kept / 4, Cost::Value)
                || !case.budget.spend(2 * seen, Cost::Visit)
            {
                return;
            }
        }
    }

    fn occurrence(
        &self,
        stated: StatedValue<'a>,
        envelope: Option<&'a Envelope>,
        pairs: bool,
    ) -> Option<SlugOccurrence<'a>> {
        let text = stated.text();
        let slug = match envelope {
            Some(envelope) => envelope.slug_format.extract(text),
            None if self.catalog.error(text).is_some() => Some(text),
            None => self
                .catalog
                .envelopes
                .iter()
                .find_map(|envelope| envelope.slug_format.extract(text))
                .or(Some(text)),
        };
        let error = slug.and_then(|slug| self.catalog.error(slug));
        (text != NO_SLUG && !text.is_empty()).then_some(SlugOccurrence {
            stated,
            slug,
            error,
            is_paired: pairs,
            is_repeat: false,
            envelope,
        })
    }

    fn schema_namings(&self, body: &Body<'a>, spread: &SharedValues<'a>) -> SchemaNamings<'a> {
        let facts = &body.analysis.slugs;
        self.spec
            .resolver
            .budget
            .spend(facts.values.len(), Cost::Value);
        let (whole, lists) = SetKey::of_schema(&facts.values);
        let is_vocabulary = |value: &Node<'a>| {
            spread.is_vocabulary(whole)
                || lists
                    .get(&value.parent())
                    .is_some_and(|set| spread.is_vocabulary(*set))
        };
        let mut slugs: Vec<_> = facts
            .values
            .iter()
            .filter_map(|value| {
                self.occurrence(
                    StatedValue::of_node(*value),
                    Some(body.envelope),
                    !is_vocabulary(value),
                )
            })
            .collect();
        let mut pairs: FxHashMap<&str, bool> = slugs
            .iter()
            .map(|occurrence| (occurrence.name(), occurrence.is_paired))
            .collect();
        let example_values = body.analysis.example_values[FieldRole::Slug as usize]
            .iter()
            .filter(|offer| !spread.is_illustration(body.envelope, FieldRole::Slug, offer.stated));
        for occurrence in example_values
            .filter_map(|offer| self.occurrence(offer.stated, Some(body.envelope), true))
        {
            // An example that a narrowing has ruled out is its base schema's, and says nothing here.
            let earlier = pairs.get(occurrence.name()).copied();
            if earlier == Some(false) || (earlier.is_none() && !facts.is_closed) {
                pairs.insert(occurrence.name(), true);
                slugs.push(SlugOccurrence {
                    is_repeat: earlier.is_some(),
                    ..occurrence
                });
            }
        }
        SchemaNamings {
            slugs: slugs.into(),
            pairs,
        }
    }

    /// What `x-error-slugs` and the examples add to the schemas.
    fn response_namings(
        &self,
        case: &ResponseGroup<'a>,
        schemas: &[Rc<SchemaNamings<'a>>],
        spread: &SharedValues<'a>,
    ) -> Vec<SlugOccurrence<'a>> {
        let (mut slugs, mut named) = (Vec::new(), FxHashMap::default());
        for source in [listed_slugs(case), example_slugs(case)] {
            let pairs =
                !spread.is_vocabulary(SetKey::of(source.iter().map(|(stated, _)| stated.text())));
            for occurrence in source
                .into_iter()
                .filter_map(|(stated, envelope)| self.occurrence(stated, envelope, pairs))
            {
                let earlier = schemas
                    .iter()
                    .map(|schema| &schema.pairs)
                    .chain([&named])
                    .filter_map(|known| known.get(occurrence.name()))
                    .max()
                    .copied();
                if earlier.is_none() || (pairs && earlier == Some(false)) {
                    named.insert(occurrence.name(), pairs);
                    slugs.push(SlugOccurrence {
                        is_repeat: earlier.is_some(),
                        ..occurrence
                    });
                }
            }
        }
        slugs
    }

    fn find_carried_errors(&self, case: &mut ResponseGroup<'a>) {
        let mut seen = FxHashSet::default();
        let listed: FxHashSet<&str> = listed_slugs(case)
            .into_iter()
            .map(|(stated, _)| stated.text())
            .collect();
        let is_listed = |slug| listed.is_empty() || listed.contains(slug);
        let is_carried =
            |occurrence: &SlugOccurrence<'a>, error: &ErrorDefinition| match occurrence.is_paired {
                true => error.fits(case.status) && case.allows(error),
                false => case.could_return(error) && is_listed(occurrence.name()),
            };
        let returned_errors = case.slugs().filter_map(|occurrence| {
            occurrence
                .error
                .filter(|error| is_carried(occurrence, error))
        });
        case.returned_errors = returned_errors
            .filter(|error| seen.insert(error.place))
            .collect();
        if case.allows_any_slug {
            case.possible_errors = self
                .catalog
                .errors_under(case.status)
                .into_iter()
                .filter(|error| case.could_return(error))
                .collect();
        }
    }
}
