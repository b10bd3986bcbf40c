//! Decides which of a response's bodies are held to which envelope, and reads each schema once.

use std::rc::Rc;

use super::fit::SchemaFit;
use super::{Assessment, ResponseGroup};
use crate::model::catalog::{Envelope, FieldRole, Step};
use crate::model::resolve::Cost;
use crate::model::spec::{Media, Response, SchemaFacts, Shape, Shapes, StatedValue};
use crate::text::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyVerdict {
    /// HEAD, `envelope: none`, or a body for which no envelope could be inferred.
    Exempt,
    /// A reference on the way to its body leads nowhere.
    Unreadable,
    NoBody,
    WrongMediaType,
    /// Its body is something other than the envelope.
    OtherSchema,
    /// Its body is the envelope, perhaps with flaws.
    Envelope,
}

impl BodyVerdict {
    /// One finding says all there is to say of such a body.
    pub fn is_wrong(self) -> bool {
        !matches!(self, Self::Exempt | Self::Envelope)
    }
}

pub struct Body<'a> {
    pub media: &'a Media<'a>,
    pub envelope: &'a Envelope,
    pub schema: Node<'a>,
    pub shape: Shape,
    pub analysis: Rc<SchemaAnalysis<'a>>,
}

/// A value that an example on a schema or a property gives one part of the envelope.
#[derive(Clone, Copy)]
pub struct ExampleValue<'a> {
    pub stated: StatedValue<'a>,
    /// The slug field's value in the same example.
    pub slug: Option<&'a str>,
    /// The whole example, and how many steps down the path its schema is.
    pub example: Node<'a>,
    pub depth: usize,
}

/// One schema held to one envelope.
pub struct SchemaAnalysis<'a> {
    pub fit: SchemaFit<'a>,
    pub slugs: Rc<SchemaFacts<'a>>,
    /// By `FieldRole`.
    pub example_values: [Vec<ExampleValue<'a>>; 5],
}

impl<'a> Assessment<'a> {
    pub(super) fn choose_bodies(&self, case: &mut ResponseGroup<'a>) {
        let response = case.definition;
        if case.terms.is_head {
            return;
        }
        if case.envelopes.is_empty() {
            // The main envelope is missing only where none could be inferred. That a body is missing still shows.
            if case.has_main_envelope && has_no_body(response) {
                case.verdict = BodyVerdict::NoBody;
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
            case.bodies.extend(bodies.min_by_key(|body| {
                (
                    body.analysis.fit.badness(),
                    !body.analysis.slugs.is_declared,
                )
            }));
        }
        // A client gets the envelope if one of the media types has it.
        let fitting: Vec<&Envelope> = case
            .bodies
            .iter()
            .filter(|body| body.analysis.fit.mismatches.is_empty())
            .map(|body| body.envelope)
            .collect();
        case.bodies.retain(|body| {
            body.analysis.fit.mismatches.is_empty()
                || !fitting
                    .iter()
                    .any(|envelope| std::ptr::eq(*envelope, body.envelope))
        });
        for SchemaFit {
            mismatches,
            not_required,
            problems,
            ..
        } in case.bodies.iter().map(|body| &body.analysis.fit)
        {
            case.budget.spend(
                mismatches.len() + not_required.len() + problems.len(),
                Cost::Value,
            );
        }
        let is_unknown = |body: &Body<'a>| {
            self.spec.shapes.facts(body.shape).is_unknown
                && body.analysis.slugs.values.is_empty()
                && !self.is_recorded
        };
        case.verdict = match &case.bodies[..] {
            [] if response.hides_body => BodyVerdict::Unreadable,
            [] if has_acceptable_type || response.media.is_empty() => BodyVerdict::NoBody,
            [] => BodyVerdict::WrongMediaType,
            bodies if bodies.iter().all(is_unknown) => BodyVerdict::Unreadable,
            bodies if bodies.iter().all(|body| body.analysis.fit.is_other_schema) => {
                BodyVerdict::OtherSchema
            }
            _ => BodyVerdict::Envelope,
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
        let analysis = if shared.fit.depends_on_site {
            read(Some(schema))
        } else {
            shared
        };
        Some(Body {
            media,
            envelope,
            schema,
            shape,
            analysis,
        })
    }

    fn read(&self, shape: Shape, site: Node<'a>, envelope: &'a Envelope) -> SchemaAnalysis<'a> {
        let shapes = &self.spec.shapes;
        let slug_shape = envelope
            .path_of(FieldRole::Slug)
            .map_or(Shape::ABSENT, |path| shapes.walk(shape, path.steps()));
        let example_values =
            FieldRole::ALL.map(|part| self.example_values(shapes, shape, envelope, part));
        self.spec
            .resolver
            .budget
            .spend(example_values.iter().map(Vec::len).sum(), Cost::Value);
        SchemaAnalysis {
            fit: SchemaFit::of(shapes, shape, site, envelope),
            slugs: shapes.facts(slug_shape),
            example_values,
        }
    }

    fn example_values(
        &self,
        shapes: &Shapes<'a>,
        shape: Shape,
        envelope: &Envelope,
        part: FieldRole,
    ) -> Vec<ExampleValue<'a>> {
        let Some(path) = envelope.path_of(part) else {
            return Vec::new();
        };
        let mut example_values = Vec::new();
        for depth in 0..=path.steps().len() {
            let (above, rest) = path.steps().split_at(depth);
            let slug_path = envelope
                .path_of(FieldRole::Slug)
                .and_then(|slug| slug.steps().strip_prefix(above));
            for &example in shapes.facts_at(shape, above).examples.iter() {
                let whole = if rest.is_empty() {
                    StatedValue::of_node(example)
                } else {
                    StatedValue::example(self.spec.resolver, example)
                };
                example_values.extend(with_slugs(whole, rest, slug_path).into_iter().map(
                    |(stated, slug)| ExampleValue {
                        stated,
                        slug,
                        example,
                        depth,
                    },
                ));
            }
        }
        example_values
    }
}

/// The values at `path` in an example, each with the slug that stands beside it, in the same item if in an array.
pub(super) fn with_slugs<'a>(
    example: StatedValue<'a>,
    path: &[Step],
    slug_path: Option<&[Step]>,
) -> Vec<(StatedValue<'a>, Option<&'a str>)> {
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
                .filter(|stated| stated.value.scalar().is_some())
                .map(|stated| (stated, slug)),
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
