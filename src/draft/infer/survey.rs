//! Gathers the error bodies of specs, and counts their uses.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::body::{ErrorBody, SchemaKind};
use super::health::is_health_report;
use super::read_body::fits_schema;
use crate::model::catalog::FieldPath;
use crate::model::http::MediaType;
use crate::model::spec::{
    CodeLists, DeclaredResponse, Media, Response, ResponseId, Shape, Spec, StatedValue,
    codes_in_error_sections,
};

const TOKEN_ENDPOINT_WORDS: [&str; 4] = ["oauth", "token", "authorize", "oidc"];
const MOST_DESCRIBED_CODES: usize = 64;
const MOST_KEYS_OF_A_LAYOUT: usize = 16;
/// Examples whose keys are data could otherwise make every response a body of its own.
const MOST_BODIES_BY_EXAMPLES: usize = 500;

/// The evidence from which an envelope is inferred.
#[derive(Default)]
pub struct Survey {
    own_bodies: Vec<ErrorBody>,
    /// The error bodies that are also their operation's success body, as some generators write them.
    repeated_success_bodies: Vec<ErrorBody>,
    /// The operations whose failure is a health report, and no error.
    pub health_checks: IndexSet<String>,
}

impl Survey {
    pub fn of<'a>(spec: &'a Spec<'a>) -> Self {
        let mut health_checks = IndexSet::new();
        let mut own = BodyReader::new(spec);
        let mut repeated = BodyReader::new(spec);
        for declared in &spec.declared {
            let operation = &spec.operations[declared.operation];
            let Some(media) = main_media(spec, &spec.responses[declared.response]) else {
                continue;
            };
            if operation.method.as_str() == "HEAD" {
                continue;
            }
            match media.schema {
                Some(schema) if is_health_report(spec, declared, schema.node) => {
                    health_checks.insert(operation.name.to_string());
                }
                Some(schema) if operation.succeeds_with(schema.node) => {
                    repeated.add(declared, media)
                }
                _ => own.add(declared, media),
            }
        }
        Self {
            own_bodies: own.finish(),
            repeated_success_bodies: repeated.finish(),
            health_checks,
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.own_bodies.extend(other.own_bodies);
        self.repeated_success_bodies
            .extend(other.repeated_success_bodies);
        self.health_checks.extend(other.health_checks);
    }

    pub(super) fn drop_bodies_without_schema(&mut self) {
        self.own_bodies
            .retain(|body| body.schema != SchemaKind::None);
    }

    /// Success bodies count only if there are no others.
    pub(super) fn bodies(&self) -> &[ErrorBody] {
        if self.own_bodies.is_empty() {
            &self.repeated_success_bodies
        } else {
            &self.own_bodies
        }
    }
}

/// Responses with the same key have the same body.
#[derive(PartialEq, Eq, Hash)]
struct BodyKey<'a> {
    shape: Option<Shape>,
    media_type: &'a MediaType,
    /// The top-level keys of its examples, sorted. One example with a further field must not lend
    /// that field to all the responses that share the schema.
    example_keys: Vec<&'a str>,
}

struct BodyReader<'a> {
    spec: &'a Spec<'a>,
    bodies: IndexMap<BodyKey<'a>, ErrorBody, FxBuildHasher>,
    /// For each response that has been read, the positions of its bodies.
    positions: FxHashMap<ResponseId, Vec<usize>>,
    code_lists: CodeLists<'a>,
}

impl<'a> BodyReader<'a> {
    fn new(spec: &'a Spec<'a>) -> Self {
        Self {
            spec,
            bodies: IndexMap::default(),
            positions: FxHashMap::default(),
            code_lists: CodeLists::default(),
        }
    }

    fn add(&mut self, declared: &DeclaredResponse<'a>, media: &'a Media<'a>) {
        if !self.positions.contains_key(&declared.response) {
            let positions = self.read(&self.spec.responses[declared.response], media);
            self.positions.insert(declared.response, positions);
        }
        let path = self.spec.operations[declared.operation].path;
        for &position in &self.positions[&declared.response] {
            let body = &mut self.bodies[position];
            *body.uses_by_status.entry(declared.status).or_default() += 1;
            if body.is_oauth_error() && is_token_endpoint(path) {
                body.oauth_paths.insert(path.to_owned());
            }
        }
    }

    /// Returns the positions of the response's bodies. Most responses have one.
    fn read(&mut self, response: &Response<'a>, media: &'a Media<'a>) -> Vec<usize> {
        // A body that is not JSON counts, but has no fields to offer.
        if !media.media_type.admits_json() {
            let position = self.read_body(response, media, Some(Shape::ABSENT), Vec::new());
            if media
                .schema
                .is_some_and(|schema| !self.spec.shapes.steps(schema.shape).is_empty())
            {
                self.bodies[position].schema = SchemaKind::NotJson;
            }
            return vec![position];
        }
        let shape = media.schema.map(|schema| schema.shape);
        let alternatives =
            shape.map_or(Vec::new(), |shape| self.spec.shapes.unlike_branches(shape));
        if alternatives.is_empty() {
            return vec![self.read_body(response, media, shape, media.examples.clone())];
        }
        let mut positions = Vec::new();
        for branch in alternatives {
            let mut examples = media.examples.clone();
            examples.retain(|example| self.spec.shapes.declares_a_key_of(branch, example.value));
            let position = self.read_body(response, media, Some(branch), examples);
            self.bodies[position].is_alternative = true;
            positions.push(position);
        }
        positions
    }

    fn read_body(
        &mut self,
        response: &Response<'a>,
        media: &'a Media<'a>,
        shape: Option<Shape>,
        mut examples: Vec<StatedValue<'a>>,
    ) -> usize {
        let spec = self.spec;
        if let Some(shape) = shape {
            examples.retain(|example| fits_schema(&spec.shapes, shape, *example));
        }

        let entries = examples
            .iter()
            .flat_map(|example| example.value.entries().take(MOST_KEYS_OF_A_LAYOUT));
        let mut example_keys: Vec<&str> = entries.map(|(key, _)| key.text()).collect();
        example_keys.sort_unstable();
        example_keys.dedup();
        if self.bodies.len() >= MOST_BODIES_BY_EXAMPLES {
            example_keys.clear();
        }
        let entry = self.bodies.entry(BodyKey {
            shape,
            media_type: &media.media_type,
            example_keys,
        });
        let position = entry.index();
        let body = entry.or_insert_with(|| {
            ErrorBody::read(spec, shape, &media.media_type, &mut self.code_lists)
        });
        for example in examples {
            body.add_example(example.value, &FieldPath::default());
        }
        if let Some(description) = response.description
            && body.described_codes.len() < MOST_DESCRIBED_CODES
        {
            let codes = self.code_lists.codes_in(description);
            body.described_codes.extend(
                codes
                    .iter()
                    .take(MOST_DESCRIBED_CODES)
                    .map(|listed| listed.code.clone()),
            );
        }
        position
    }

    fn finish(self) -> Vec<ErrorBody> {
        let mut bodies: Vec<ErrorBody> = self.bodies.into_values().collect();
        // The codes of the whole API go with the body that it sends most.
        if let Some(body) = bodies.iter_mut().max_by_key(|body| body.uses())
            && let Some(description) = self.spec.description()
        {
            let codes = codes_in_error_sections(description)
                .into_iter()
                .take(MOST_DESCRIBED_CODES);
            body.described_codes.extend(codes.map(|listed| listed.code));
        }
        bodies
    }
}

/// The one body of a response that is counted: the first JSON with a schema, or else with an
/// example, or else the first of any type with a schema. `None` too if that cannot be read.
fn main_media<'a>(spec: &Spec<'a>, response: &'a Response<'a>) -> Option<&'a Media<'a>> {
    let json = || {
        response
            .media
            .iter()
            .filter(|media| media.media_type.admits_json())
    };
    let main = json()
        .find(|media| media.schema.is_some())
        .or_else(|| json().find(|media| shows_fields(media)))
        .or_else(|| response.media.iter().find(|media| media.schema.is_some()))?;
    let is_unreadable = main
        .schema
        .is_some_and(|schema| spec.shapes.facts(schema.shape).is_unknown);
    if is_unreadable && main.media_type.admits_json() {
        return None;
    }
    Some(main)
}

fn shows_fields(media: &Media<'_>) -> bool {
    media
        .examples
        .iter()
        .any(|example| example.value.is_map() || example.value.is_list())
}

fn is_token_endpoint(path: &str) -> bool {
    let path = path.to_lowercase();
    TOKEN_ENDPOINT_WORDS.iter().any(|word| path.contains(word))
}
