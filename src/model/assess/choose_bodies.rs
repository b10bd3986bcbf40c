//! The second step: decides which of a response's bodies are checked against which envelope, and
//! analyses each schema once.

use std::rc::Rc;

use enum_map::EnumMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{AnalysisId, Body, BodyVerdict, SchemaAnalysis};
use super::examples::example_values;
use super::fit::SchemaFit;
use super::origin::Origin;
use super::other_envelope::{Candidates, Kinship, SortedSchema};
use super::response_group::ResponseGroup;
use crate::model::catalog::{CatalogPlace, OtherEnvelope, Placed};
use crate::model::catalog::{Envelope, EnvelopeId, FieldRole};
use crate::model::http::MediaType;
use crate::model::resolve::Cost;
use crate::model::spec::{Media, MediaSchema, Response, Shape, Spec};
use crate::text::syntax::Node;

pub(super) struct BodyChooser<'a> {
    spec: &'a Spec<'a>,
    origin: Origin,
    analyses: FxHashMap<AnalysisKey<'a>, Rc<SchemaAnalysis<'a>>>,
    sorted_schemas: FxHashMap<SortingKey<'a>, SortedSchema<'a>>,
}

#[derive(PartialEq, Eq, Hash)]
struct SortingKey<'a> {
    shape: Shape,
    media_type: &'a MediaType,
    own: Option<EnvelopeId>,
    other: CatalogPlace,
}

/// A schema that is to be checked against an envelope.
struct OfferedSchema<'a> {
    media: &'a Media<'a>,
    schema: MediaSchema<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct AnalysisKey<'a> {
    shape: Shape,
    envelope: EnvelopeId,
    /// The place that refers to the schema, for an analysis that points at that place.
    used_at: Option<Node<'a>>,
}

impl<'a> BodyChooser<'a> {
    pub fn new(spec: &'a Spec<'a>, origin: Origin) -> Self {
        Self {
            spec,
            origin,
            analyses: FxHashMap::default(),
            sorted_schemas: FxHashMap::default(),
        }
    }

    /// Sets the response's `bodies` and `verdict`.
    pub fn choose(&mut self, response: &mut ResponseGroup<'a>) {
        if response.is_head() {
            return;
        }
        if response.envelopes.is_empty() {
            // The main envelope is missing only where none could be inferred. That a body is
            // missing still shows.
            if response.has_main_envelope && has_no_body(response.definition) {
                response.verdict = BodyVerdict::NoBody;
            }
            return;
        }
        let offered = match response.other_envelope {
            Some(other) if !response.definition.hides_body => {
                self.set_other_envelope_aside(response, other)
            }
            _ => all_schemas(response.definition),
        };
        if response.verdict == BodyVerdict::OtherEnvelope {
            return;
        }
        for schema in &offered {
            response
                .bodies
                .extend(self.best_body(schema, response.envelopes));
        }
        drop_needless_bodies(&mut response.bodies);
        for body in &response.bodies {
            let fit = body.fit();
            let items = fit.mismatches.len() + fit.not_required.len() + fit.problems.len();
            response.budget.spend(items, Cost::Value);
        }
        response.verdict = self.verdict(response);
    }

    /// Returns what is left to check. The response's `envelopes` become the other ones, if it has
    /// neither and is closer to those.
    fn set_other_envelope_aside(
        &mut self,
        response: &mut ResponseGroup<'a>,
        other: &'a Placed<OtherEnvelope>,
    ) -> Vec<OfferedSchema<'a>> {
        let all_media = &response.definition.media;
        let mut kinships = Vec::new();
        let mut left = Vec::new();
        for media in all_media {
            let sorted = self.sort(media, response.envelopes, other);
            kinships.push(sorted.kinship);
            let shape_left = sorted.rest.map(|schema| schema.shape);
            response.offers_other_envelope |= shape_left != media.schema.map(|schema| schema.shape);
            if let Some(whole) = media.schema
                && let Some(shape) = shape_left
            {
                left.push(OfferedSchema {
                    media,
                    schema: MediaSchema { shape, ..whole },
                });
            }
        }
        if all_media.is_empty() && matches!(other.value, OtherEnvelope::Any) {
            kinships.push(Kinship::Other);
        }
        match kinships.into_iter().min() {
            Some(Kinship::Other) => {
                response.verdict = BodyVerdict::OtherEnvelope;
                response.has_main_envelope = false;
            }
            Some(Kinship::CloserToOther) => {
                response.envelopes = other.value.envelopes();
                response.has_main_envelope = false;
            }
            Some(Kinship::Own | Kinship::CloserToOwn) | None => {}
        }
        left
    }

    fn sort(
        &mut self,
        media: &'a Media<'a>,
        own: &'a [Envelope],
        other: &'a Placed<OtherEnvelope>,
    ) -> SortedSchema<'a> {
        let candidates = Candidates {
            own,
            other: &other.value,
            media_type: &media.media_type,
        };
        if self.origin == Origin::Spec
            && let Some(schema) = media.schema
        {
            let key = SortingKey {
                shape: schema.shape,
                media_type: &media.media_type,
                own: own.first().map(|envelope| envelope.id),
                other: other.place,
            };
            let shapes = &self.spec.shapes;
            return *self
                .sorted_schemas
                .entry(key)
                .or_insert_with(|| candidates.sort_schema(shapes, schema));
        }
        // A recorded body is the one example of a schema that says nothing.
        let kinship = match media.examples.first() {
            Some(&body) if self.origin == Origin::Recording => candidates.kinship_of_value(body),
            _ => candidates.kinship_of_media_type(),
        };
        SortedSchema {
            kinship,
            rest: media.schema,
        }
    }

    /// The schema, with the envelope that it comes closest to.
    fn best_body(
        &mut self,
        offered: &OfferedSchema<'a>,
        envelopes: &'a [Envelope],
    ) -> Option<Body<'a>> {
        let media = offered.media;
        let MediaSchema {
            node: schema,
            shape,
        } = offered.schema;
        let mut bodies = Vec::new();
        for envelope in envelopes_for(media, envelopes) {
            let analysis = self.analysis(schema, shape, envelope);
            bodies.push(Body {
                media,
                envelope,
                schema,
                shape,
                analysis,
            });
        }
        bodies.into_iter().min_by_key(distance_from_envelope)
    }

    fn verdict(&self, response: &ResponseGroup<'a>) -> BodyVerdict {
        let bodies = &response.bodies;
        if bodies.is_empty() {
            verdict_without_schema(response)
        } else if self.origin == Origin::Spec && bodies.iter().all(|body| self.is_unreadable(body))
        {
            BodyVerdict::Unreadable
        } else if bodies.iter().all(|body| body.fit().is_other_schema) {
            BodyVerdict::OtherSchema
        } else {
            BodyVerdict::Envelope
        }
    }

    fn is_unreadable(&self, body: &Body<'a>) -> bool {
        self.spec.shapes.facts(body.shape).is_unknown && body.analysis.slugs.values.is_empty()
    }

    /// One analysis serves every reference to a schema, unless a mismatch is reported at the
    /// reference itself.
    fn analysis(
        &mut self,
        schema: Node<'a>,
        shape: Shape,
        envelope: &'a Envelope,
    ) -> Rc<SchemaAnalysis<'a>> {
        let mut key = AnalysisKey {
            shape,
            envelope: envelope.id,
            used_at: None,
        };
        let shared = self.remembered_analysis(key, schema, envelope);
        if !shared.fit.points_at_its_use {
            return shared;
        }
        key.used_at = Some(schema);
        self.remembered_analysis(key, schema, envelope)
    }

    fn remembered_analysis(
        &mut self,
        key: AnalysisKey<'a>,
        schema: Node<'a>,
        envelope: &'a Envelope,
    ) -> Rc<SchemaAnalysis<'a>> {
        if let Some(known) = self.analyses.get(&key) {
            return known.clone();
        }
        let shapes = &self.spec.shapes;
        let slug_shape = match envelope.path_of(FieldRole::Slug) {
            Some(path) => shapes.walk(key.shape, path.steps()),
            None => Shape::ABSENT,
        };
        let example_values =
            EnumMap::from_fn(|role| example_values(self.spec, key.shape, envelope, role));
        let value_count = example_values.values().map(Vec::len).sum();
        self.spec.resolver.budget.spend(value_count, Cost::Value);
        let mut fit = SchemaFit::of(shapes, key.shape, schema, envelope);
        if envelope.is_other {
            // A framework writes that schema, and its user cannot add to `required`.
            fit.not_required.clear();
        }
        let analysis = Rc::new(SchemaAnalysis {
            id: AnalysisId::new(self.analyses.len()),
            fit,
            slugs: shapes.facts(slug_shape),
            example_values,
        });
        self.analyses.insert(key, analysis.clone());
        analysis
    }
}

fn all_schemas<'a>(response: &'a Response<'a>) -> Vec<OfferedSchema<'a>> {
    let mut schemas = Vec::new();
    for media in &response.media {
        if let Some(schema) = media.schema {
            schemas.push(OfferedSchema { media, schema });
        }
    }
    schemas
}

/// An envelope that names the media type beats one that takes any JSON.
fn envelopes_for<'a>(media: &Media<'_>, envelopes: &'a [Envelope]) -> Vec<&'a Envelope> {
    let media_type = &media.media_type;
    let naming_it: Vec<&Envelope> = envelopes
        .iter()
        .filter(|envelope| envelope.media_types.contains(media_type))
        .collect();
    if !naming_it.is_empty() {
        return naming_it;
    }
    envelopes
        .iter()
        .filter(|envelope| envelope.accepts(media_type))
        .collect()
}

/// What is listed first weighs most.
fn distance_from_envelope(body: &Body<'_>) -> impl Ord + use<> {
    let fit = body.fit();
    let lacks_slug = !body.analysis.slugs.is_declared;
    (
        fit.is_other_schema,
        fit.mismatches.len(),
        fit.not_required.len(),
        lacks_slug,
    )
}

/// A client gets an envelope if one of the media types has it. The others may then differ.
fn drop_needless_bodies(bodies: &mut Vec<Body<'_>>) {
    let mut offered: FxHashSet<EnvelopeId> = FxHashSet::default();
    for body in bodies.iter() {
        if body.fit().mismatches.is_empty() {
            offered.insert(body.envelope.id);
        }
    }
    bodies.retain(|body| body.fit().mismatches.is_empty() || !offered.contains(&body.envelope.id));
}

/// For a response that has no schema under a media type of the envelope.
fn verdict_without_schema(response: &ResponseGroup<'_>) -> BodyVerdict {
    let all_media = &response.definition.media;
    let has_right_media_type = all_media
        .iter()
        .any(|media| !envelopes_for(media, response.envelopes).is_empty());
    if response.definition.hides_body {
        BodyVerdict::Unreadable
    } else if has_right_media_type || all_media.is_empty() {
        BodyVerdict::NoBody
    } else {
        BodyVerdict::WrongMediaType
    }
}

/// Text or HTML without a schema is a body. JSON without one describes nothing.
fn has_no_body(response: &Response<'_>) -> bool {
    !response.hides_body
        && response
            .media
            .iter()
            .all(|media| media.schema.is_none() && media.media_type.admits_json())
}
