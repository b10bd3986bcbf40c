//! Decides which of a response's bodies are held to which envelope, and reads each schema once.

use std::rc::Rc;

use super::fit::Fit;
use super::{Assessment, Case};
use crate::model::catalog::{Envelope, Part, Step};
use crate::model::resolve::Cost;
use crate::model::spec::{Facts, Media, Response, Said, Shape, Shapes};
use crate::text::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// HEAD, `envelope: none`, or a body for which no envelope could be inferred.
    Exempt,
    /// A reference on the way to its body leads nowhere.
    Unreadable,
    NoBody,
    WrongMediaType,
    /// Its body is something other than the envelope.
    Foreign,
    /// Its body is the envelope, perhaps with flaws.
    Envelope,
}

impl Verdict {
    /// One finding says all there is to say of such a body.
    pub fn is_faulty(self) -> bool {
        !matches!(self, Self::Exempt | Self::Envelope)
    }
}

pub struct Body<'a> {
    pub media: &'a Media<'a>,
    pub envelope: &'a Envelope,
    pub schema: Node<'a>,
    pub shape: Shape,
    pub reading: Rc<Reading<'a>>,
}

/// A value that an example on a schema or a property gives one part of the envelope.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub said: Said<'a>,
    /// The slug field's value in the same example.
    pub slug: Option<&'a str>,
    /// The whole example, and how many steps down the path its schema is.
    pub example: Node<'a>,
    pub depth: usize,
}

/// One schema held to one envelope.
pub struct Reading<'a> {
    pub fit: Fit<'a>,
    pub slugs: Rc<Facts<'a>>,
    /// By `Part`.
    pub offers: [Vec<Offer<'a>>; 5],
}

impl<'a> Assessment<'a> {
    pub(super) fn choose_bodies(&self, case: &mut Case<'a>) {
        let response = case.response;
        if case.terms.is_head {
            return;
        }
        if case.envelopes.is_empty() {
            // The main envelope is missing only where none could be inferred. That a body is missing still shows.
            if case.is_main && has_no_body(response) {
                case.verdict = Verdict::NoBody;
            }
            return;
        }
        let mut has_acceptable_type = false;
        for media in &response.media {
            let envelopes = envelopes_for(case.envelopes, media);
            has_acceptable_type |= !envelopes.is_empty();
            let bodies = envelopes
                .into_iter()
                .filter_map(|envelope| self.body(media, envelope));
            case.bodies.extend(
                bodies.min_by_key(|body| {
                    (body.reading.fit.badness(), !body.reading.slugs.is_declared)
                }),
            );
        }
        // A client gets the envelope if one of the media types has it.
        let fitting: Vec<&Envelope> = case
            .bodies
            .iter()
            .filter(|body| body.reading.fit.flaws.is_empty())
            .map(|body| body.envelope)
            .collect();
        case.bodies.retain(|body| {
            body.reading.fit.flaws.is_empty()
                || !fitting
                    .iter()
                    .any(|envelope| std::ptr::eq(*envelope, body.envelope))
        });
        for Fit {
            flaws,
            lax,
            problems,
            ..
        } in case.bodies.iter().map(|body| &body.reading.fit)
        {
            case.budget
                .spend(flaws.len() + lax.len() + problems.len(), Cost::Value);
        }
        let is_unknown = |body: &Body<'a>| {
            self.spec.shapes.facts(body.shape).is_unknown
                && body.reading.slugs.values.is_empty()
                && !self.is_recorded
        };
        case.verdict = match &case.bodies[..] {
            [] if response.hides_body => Verdict::Unreadable,
            [] if has_acceptable_type || response.media.is_empty() => Verdict::NoBody,
            [] => Verdict::WrongMediaType,
            bodies if bodies.iter().all(is_unknown) => Verdict::Unreadable,
            bodies if bodies.iter().all(|body| body.reading.fit.is_foreign) => Verdict::Foreign,
            _ => Verdict::Envelope,
        };
    }

    fn body(&self, media: &'a Media<'a>, envelope: &'a Envelope) -> Option<Body<'a>> {
        let (schema, shape) = media.schema?;
        let read = |site| {
            let key = (shape, std::ptr::from_ref(envelope), site);
            let mut readings = self.readings.borrow_mut();
            readings
                .entry(key)
                .or_insert_with(|| Rc::new(self.read(shape, schema, envelope)))
                .clone()
        };
        // Only a flaw can stand at the place that refers to the schema, so only then is a reading that place's own.
        let shared = read(None);
        let reading = if shared.fit.depends_on_site {
            read(Some(schema))
        } else {
            shared
        };
        Some(Body {
            media,
            envelope,
            schema,
            shape,
            reading,
        })
    }

    fn read(&self, shape: Shape, site: Node<'a>, envelope: &'a Envelope) -> Reading<'a> {
        let shapes = &self.spec.shapes;
        let slug_shape = envelope
            .part(Part::Slug)
            .map_or(Shape::ABSENT, |path| shapes.walk(shape, &path.0));
        let offers = Part::ALL.map(|part| self.offers(shapes, shape, envelope, part));
        self.spec
            .resolver
            .budget
            .spend(offers.iter().map(Vec::len).sum(), Cost::Value);
        Reading {
            fit: Fit::of(shapes, shape, site, envelope),
            slugs: shapes.facts(slug_shape),
            offers,
        }
    }

    fn offers(
        &self,
        shapes: &Shapes<'a>,
        shape: Shape,
        envelope: &Envelope,
        part: Part,
    ) -> Vec<Offer<'a>> {
        let Some(path) = envelope.part(part) else {
            return Vec::new();
        };
        let mut offers = Vec::new();
        for depth in 0..=path.0.len() {
            let (above, rest) = path.0.split_at(depth);
            let slug_path = envelope
                .part(Part::Slug)
                .and_then(|slug| slug.0.strip_prefix(above));
            for &example in shapes.facts_at(shape, above).examples.iter() {
                let whole = if rest.is_empty() {
                    Said::plain(example)
                } else {
                    Said::example(self.spec.resolver, example)
                };
                offers.extend(with_slugs(whole, rest, slug_path).into_iter().map(
                    |(said, slug)| Offer {
                        said,
                        slug,
                        example,
                        depth,
                    },
                ));
            }
        }
        offers
    }
}

/// The values at `path` in an example, each with the slug that stands beside it, in the same item if in an array.
pub(super) fn with_slugs<'a>(
    example: Said<'a>,
    path: &[Step],
    slug_path: Option<&[Step]>,
) -> Vec<(Said<'a>, Option<&'a str>)> {
    let shared = slug_path.map_or(0, |slug_path| {
        path.iter()
            .zip(slug_path)
            .take_while(|(a, b)| a == b)
            .count()
    });
    let mut values = Vec::new();
    for unit in example.values_at(&path[..shared]) {
        let slug = slug_path
            .and_then(|slug_path| unit.values_at(&slug_path[shared..]).next()?.value.scalar());
        values.extend(
            unit.values_at(&path[shared..])
                .filter(|said| said.value.scalar().is_some())
                .map(|said| (said, slug)),
        );
    }
    values
}

/// Text or HTML without a schema is a body. JSON without one describes nothing.
fn has_no_body(response: &Response<'_>) -> bool {
    let is_undescribed =
        |media: &Media<'_>| media.schema.is_none() && media.media_type.admits_json();
    !response.hides_body && response.media.iter().all(is_undescribed)
}

/// An envelope that names the media type beats one that takes any JSON.
fn envelopes_for<'a>(envelopes: &'a [Envelope], media: &Media<'_>) -> Vec<&'a Envelope> {
    let named: Vec<_> = envelopes
        .iter()
        .filter(|envelope| envelope.media_types.contains(&media.media_type))
        .collect();
    if named.is_empty() {
        envelopes
            .iter()
            .filter(|envelope| envelope.accepts(&media.media_type))
            .collect()
    } else {
        named
    }
}
