//! What a response says its status, title and retry fields hold.

use rustc_hash::FxHashMap;

use super::bodies::with_slugs;
use super::spread::SharedValues;
use super::{Assessment, Body, BodyVerdict, ResponseGroup};
use crate::model::catalog::{ErrorDefinition, FieldPath, FieldRole};
use crate::model::spec::{Shape, StatedValue};
use crate::text::syntax::Node;

/// "This part holds one of these values." It is contradicted only if none is right for any of the errors.
pub struct FieldClaim<'a> {
    pub role: FieldRole,
    /// Never empty.
    pub values: Vec<StatedValue<'a>>,
    /// Empty where it is about the response as a whole.
    pub errors: Vec<&'a ErrorDefinition>,
}

impl<'a> FieldClaim<'a> {
    /// Where a finding about it stands.
    pub fn place(&self) -> Node<'a> {
        let first = self.values[0].place;
        first
            .parent()
            .filter(|list| self.values.len() > 1 && list.is_list())
            .unwrap_or(first)
    }
}

impl<'a> Assessment<'a> {
    pub(super) fn claims(
        &self,
        case: &ResponseGroup<'a>,
        spread: &SharedValues<'a>,
    ) -> Vec<FieldClaim<'a>> {
        let mut claims = Vec::new();
        if let Some(flag) = case
            .definition
            .retryable
            .filter(|flag| flag.scalar().is_some())
        {
            let say = |about| FieldClaim {
                role: FieldRole::Retryable,
                values: vec![StatedValue::of_node(flag)],
                errors: about,
            };
            claims.extend(
                subjects(case, FieldRole::Retryable)
                    .into_iter()
                    .map(|error| say(error.into_iter().collect())),
            );
        }
        for body in case.bodies.iter().filter(|body| {
            case.verdict == BodyVerdict::Envelope && !body.analysis.fit.is_other_schema
        }) {
            for (part, path) in FieldRole::ALL[1..]
                .iter()
                .filter_map(|part| Some((*part, body.envelope.path_of(*part)?)))
            {
                self.read_schema(case, body, (part, path), spread, &mut claims);
                let slug_path = body
                    .envelope
                    .path_of(FieldRole::Slug)
                    .map(|path| path.steps());
                let values = body
                    .media
                    .examples
                    .iter()
                    .flat_map(|example| with_slugs(*example, path.steps(), slug_path));
                claims.extend(
                    values.filter_map(|(stated, slug)| {
                        self.beside_slug(case, body, part, stated, slug)
                    }),
                );
            }
        }
        claims
    }

    /// A value in an example, which is about the error that the example names.
    fn beside_slug(
        &self,
        case: &ResponseGroup<'a>,
        body: &Body<'a>,
        part: FieldRole,
        stated: StatedValue<'a>,
        slug: Option<&str>,
    ) -> Option<FieldClaim<'a>> {
        let slug = slug.filter(|slug| {
            case.has_main_envelope && self.catalog.has_errors() && *slug != "about:blank"
        });
        let error =
            slug.and_then(|slug| self.catalog.error(body.envelope.slug_format.extract(slug)?));
        let is_judged = match error {
            Some(error) if !error.fits(case.status) => {
                part == FieldRole::Status
                    && case
                        .pairings()
                        .any(|(_, paired)| paired.place == error.place)
            }
            Some(_) => true,
            None => slug.is_none() || part == FieldRole::Status,
        };
        is_judged.then(|| FieldClaim {
            role: part,
            values: vec![stated],
            errors: error.into_iter().collect(),
        })
    }

    fn read_schema(
        &self,
        case: &ResponseGroup<'a>,
        body: &Body<'a>,
        (part, path): (FieldRole, &FieldPath),
        spread: &SharedValues<'a>,
        claims: &mut Vec<FieldClaim<'a>>,
    ) {
        let shapes = &self.spec.shapes;
        let example_values = body.analysis.example_values[part as usize]
            .iter()
            .filter(|offer| !spread.is_illustration(body.envelope, part, offer.stated));
        let example_values: Vec<_> = example_values.collect();
        if example_values.is_empty() && shapes.facts_at(body.shape, path.steps()).values.is_empty()
        {
            return;
        }
        // For each example, the errors whose branch of the schema has it.
        let mut illustrated: FxHashMap<Node<'a>, Vec<&'a ErrorDefinition>> = FxHashMap::default();
        for error in subjects(case, part) {
            let facts = shapes.facts(self.walk_for(body, error, path));
            if facts.is_closed && !facts.values.is_empty() {
                let options = facts
                    .values
                    .iter()
                    .copied()
                    .map(StatedValue::of_node)
                    .collect();
                claims.push(FieldClaim {
                    role: part,
                    values: options,
                    errors: error.into_iter().collect(),
                });
            }
            if !facts.is_closed || facts.values.len() > 1 {
                facts
                    .examples
                    .iter()
                    .for_each(|example| illustrated.entry(*example).or_default().extend(error));
            }
        }
        let is_pinned = shapes.facts_at(body.shape, path.steps()).is_closed;
        for offer in example_values {
            if offer.depth == path.steps().len() {
                claims.extend(illustrated.get(&offer.example).map(|about| FieldClaim {
                    role: part,
                    values: vec![offer.stated],
                    errors: about.clone(),
                }));
            } else if !is_pinned
                && offer.slug.is_none_or(|slug| {
                    case.slugs()
                        .any(|occurrence| occurrence.is_paired && occurrence.stated.text() == slug)
                })
            {
                claims.extend(self.beside_slug(case, body, part, offer.stated, offer.slug));
            }
        }
    }

    /// Each value that the schema pins or an example shows beside a slug that the response pairs, with that slug as
    /// the body writes it. It needs no catalogued errors, so a catalog can be drafted from it.
    pub fn values_beside_slugs(
        &self,
        case: &ResponseGroup<'a>,
    ) -> Vec<(&'a str, FieldRole, StatedValue<'a>)> {
        let (shapes, mut values) = (&self.spec.shapes, Vec::new());
        for (body, slug_path) in case
            .bodies
            .iter()
            .filter_map(|body| Some((body, body.envelope.path_of(FieldRole::Slug)?.steps())))
        {
            for (part, path) in FieldRole::ALL[1..]
                .iter()
                .filter_map(|part| Some((*part, body.envelope.path_of(*part)?.steps())))
            {
                let shown = body
                    .media
                    .examples
                    .iter()
                    .flat_map(|example| with_slugs(*example, path, Some(slug_path)));
                values.extend(shown.filter_map(|(stated, slug)| Some((slug?, part, stated))));
                for slug in body.analysis.slugs.values.iter().map(|slug| slug.text()) {
                    let (shape, taken) = shapes.enter_where(body.shape, path, slug_path, slug);
                    let facts = shapes.facts_at(shape, &path[taken..]);
                    values.extend(
                        facts
                            .values
                            .iter()
                            .filter(|_| facts.is_closed)
                            .map(|value| (slug, part, StatedValue::of_node(*value))),
                    );
                }
            }
        }
        values
    }

    /// A field's shape in the alternatives that have this error's slug.
    fn walk_for(
        &self,
        body: &Body<'a>,
        error: Option<&ErrorDefinition>,
        path: &FieldPath,
    ) -> Shape {
        let (shape, taken) = self.enter_for(body, error, path);
        self.spec.shapes.walk(shape, &path.steps()[taken..])
    }

    /// Goes down `path` for as long as the slug's path does, keeping to the alternatives with this error's slug.
    pub fn enter_for(
        &self,
        body: &Body<'a>,
        error: Option<&ErrorDefinition>,
        path: &FieldPath,
    ) -> (Shape, usize) {
        match error.zip(body.envelope.path_of(FieldRole::Slug)) {
            Some((error, slug_path)) => {
                let value = body.envelope.slug_format.apply(error.slug.as_str());
                self.spec
                    .shapes
                    .enter_where(body.shape, path.steps(), slug_path.steps(), &value)
            }
            None => (body.shape, 0),
        }
    }
}

/// Each carried error, or else `None` for the response as a whole. A response that names only wrong slugs has its
/// finding already, and only its status can still be judged.
fn subjects<'a>(case: &ResponseGroup<'a>, part: FieldRole) -> Vec<Option<&'a ErrorDefinition>> {
    match &case.returned_errors[..] {
        [] if part != FieldRole::Status
            && !case.allows_any_slug
            && case.slugs().any(|occurrence| occurrence.error.is_some()) =>
        {
            Vec::new()
        }
        [] => vec![None],
        returned_errors => returned_errors.iter().copied().map(Some).collect(),
    }
}
