//! The slugs that a response names, and the errors that it therefore carries.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spread::{SetKey, Spread};
use super::{Assessment, Body, Case, Verdict};
use crate::model::catalog::{Envelope, ErrorDef, Part};
use crate::model::resolve::Cost;
use crate::model::spec::Said;
use crate::text::syntax::Node;

/// RFC 9457's `type` for a problem that has none.
const NO_SLUG: &str = "about:blank";

#[derive(Clone, Copy)]
pub struct Naming<'a> {
    pub said: Said<'a>,
    /// `None` if the value does not fit `slug_format`.
    pub slug: Option<&'a str>,
    pub error: Option<&'a ErrorDef>,
    /// Whether it ties the slug to the response's status. A vocabulary does not.
    pub pairs: bool,
    /// Whether the response's vocabulary has already named the slug.
    pub is_echo: bool,
    /// `None` in `x-error-slugs`, where slugs stand bare.
    pub envelope: Option<&'a Envelope>,
}

impl<'a> Naming<'a> {
    /// The slug, or the value that should have held one.
    pub fn name(&self) -> &'a str {
        self.slug.unwrap_or(self.said.text())
    }
}

type Slugs<'a> = Vec<(Said<'a>, Option<&'a Envelope>)>;

fn distinct<'a>(slugs: impl Iterator<Item = (Said<'a>, Option<&'a Envelope>)>) -> Slugs<'a> {
    let mut seen = FxHashSet::default();
    slugs
        .filter(|(said, _)| said.value.scalar().is_some() && seen.insert(said.text()))
        .collect()
}

pub(super) fn listed_slugs<'a>(case: &Case<'a>) -> Slugs<'a> {
    distinct(
        case.response
            .listed_slugs
            .into_iter()
            .flat_map(Node::one_or_many)
            .map(|slug| (Said::plain(slug), None)),
    )
}

/// Where the body is not the envelope its examples often are, and `diff` and `init` still want their slugs.
pub(super) fn example_slugs<'a>(case: &Case<'a>) -> Slugs<'a> {
    let sources: Vec<_> = match case.verdict.is_faulty() {
        true => case
            .response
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
        let path = envelope.part(Part::Slug);
        let values = media
            .examples
            .iter()
            .flat_map(move |example| path.into_iter().flat_map(|path| example.values_at(&path.0)));
        values.map(move |said| (said, Some(envelope)))
    }))
}

/// What one schema names, and whether each slug is paired.
struct SchemaNamings<'a> {
    namings: Rc<[Naming<'a>]>,
    pairs: FxHashMap<&'a str, bool>,
}

impl<'a> Assessment<'a> {
    pub(super) fn name_slugs(&self, cases: &mut [Case<'a>], spread: &Spread<'a>) {
        let mut by_schema: FxHashMap<_, Rc<SchemaNamings<'a>>> = FxHashMap::default();
        for case in cases.iter_mut().filter(|case| case.is_main) {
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
            case.namings = schemas
                .iter()
                .map(|schema| schema.namings.clone())
                .chain((!own.is_empty()).then(|| own.into()))
                .collect();
            let is_closed = case.verdict == Verdict::Envelope
                && case.bodies.iter().all(|body| body.reading.slugs.is_closed);
            let is_listed = case.response.listed_slugs.is_some() && !case.verdict.is_faulty();
            case.is_open =
                !(is_closed || is_listed || (self.is_recorded && case.namings().next().is_some()));
            self.find_carried_errors(case);
            let kept = case.pairings().count() + case.carried.len();
            let seen = case
                .namings
                .iter()
                .map(|namings| namings.len())
                .sum::<usize>()
                + case.possible.len();
            if !case.budget.spend(kept / 4, Cost::Value)
                || !case.budget.spend(2 * seen, Cost::Trifle)
            {
                return;
            }
        }
    }

    fn naming(
        &self,
        said: Said<'a>,
        envelope: Option<&'a Envelope>,
        pairs: bool,
    ) -> Option<Naming<'a>> {
        let text = said.text();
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
        (text != NO_SLUG && !text.is_empty()).then_some(Naming {
            said,
            slug,
            error,
            pairs,
            is_echo: false,
            envelope,
        })
    }

    fn schema_namings(&self, body: &Body<'a>, spread: &Spread<'a>) -> SchemaNamings<'a> {
        let facts = &body.reading.slugs;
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
        let mut namings: Vec<_> = facts
            .values
            .iter()
            .filter_map(|value| {
                self.naming(
                    Said::plain(*value),
                    Some(body.envelope),
                    !is_vocabulary(value),
                )
            })
            .collect();
        let mut pairs: FxHashMap<&str, bool> = namings
            .iter()
            .map(|naming| (naming.name(), naming.pairs))
            .collect();
        let offers = body.reading.offers[Part::Slug as usize]
            .iter()
            .filter(|offer| !spread.is_illustration(body.envelope, Part::Slug, offer.said));
        for naming in offers.filter_map(|offer| self.naming(offer.said, Some(body.envelope), true))
        {
            // An example that a narrowing has ruled out is its base schema's, and says nothing here.
            let earlier = pairs.get(naming.name()).copied();
            if earlier == Some(false) || (earlier.is_none() && !facts.is_closed) {
                pairs.insert(naming.name(), true);
                namings.push(Naming {
                    is_echo: earlier.is_some(),
                    ..naming
                });
            }
        }
        SchemaNamings {
            namings: namings.into(),
            pairs,
        }
    }

    /// What `x-error-slugs` and the examples add to the schemas.
    fn response_namings(
        &self,
        case: &Case<'a>,
        schemas: &[Rc<SchemaNamings<'a>>],
        spread: &Spread<'a>,
    ) -> Vec<Naming<'a>> {
        let (mut namings, mut named) = (Vec::new(), FxHashMap::default());
        for slugs in [listed_slugs(case), example_slugs(case)] {
            let pairs =
                !spread.is_vocabulary(SetKey::of(slugs.iter().map(|(said, _)| said.text())));
            for naming in slugs
                .into_iter()
                .filter_map(|(said, envelope)| self.naming(said, envelope, pairs))
            {
                let earlier = schemas
                    .iter()
                    .map(|schema| &schema.pairs)
                    .chain([&named])
                    .filter_map(|known| known.get(naming.name()))
                    .max()
                    .copied();
                if earlier.is_none() || (pairs && earlier == Some(false)) {
                    named.insert(naming.name(), pairs);
                    namings.push(Naming {
                        is_echo: earlier.is_some(),
                        ..naming
                    });
                }
            }
        }
        namings
    }

    fn find_carried_errors(&self, case: &mut Case<'a>) {
        let mut seen = FxHashSet::default();
        let listed: FxHashSet<&str> = listed_slugs(case)
            .into_iter()
            .map(|(said, _)| said.text())
            .collect();
        let is_listed = |slug| listed.is_empty() || listed.contains(slug);
        let is_carried = |naming: &Naming<'a>, error: &ErrorDef| match naming.pairs {
            true => error.fits(case.key) && case.allows(error),
            false => case.could_return(error) && is_listed(naming.name()),
        };
        let carried = case
            .namings()
            .filter_map(|naming| naming.error.filter(|error| is_carried(naming, error)));
        case.carried = carried.filter(|error| seen.insert(error.mark)).collect();
        if case.is_open {
            case.possible = self
                .catalog
                .errors_under(case.key)
                .into_iter()
                .filter(|error| case.could_return(error))
                .collect();
        }
    }
}
