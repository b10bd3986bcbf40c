//! Reads the error bodies of specs as flat lists of fields, with the values seen in each.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use oxc_index::{IndexVec, index_vec};
use rustc_hash::FxBuildHasher;

use crate::model::catalog::{FieldPath, Step, Types};
use crate::model::http::{MediaType, StatusKey};
use crate::model::spec::{
    Media, MediaSchema, Response, ResponseId, Shape, Shapes, Spec, StatedValue,
};
use crate::text::syntax::Node;

// An envelope is small, so more of a schema than this need not be seen.
const MAX_DEPTH: usize = 3;
const MAX_FIELDS: usize = 64;
const MAX_VALUES: usize = 64;
const MAX_SCHEMA_EXAMPLES: usize = 64;

/// One schema under one media type, and how it is used.
pub struct ErrorBody {
    pub fields: IndexMap<FieldPath, BodyField, FxBuildHasher>,
    pub media_type: MediaType,
    /// How many responses of operations have it.
    pub uses: usize,
    pub statuses: IndexSet<StatusKey>,
    /// If it looks like an OAuth error, the paths of the operations that have it.
    pub oauth_paths: IndexSet<String>,
}

pub struct BodyField {
    /// `None` if the schema gives no type.
    pub types: Option<Types>,
    pub is_required: bool,
    /// Whether the schema lists all its values, with `enum` or `const`.
    pub is_closed: bool,
    /// Whether it is an object or an array.
    pub is_container: bool,
    /// From the schema and from examples.
    pub values: Vec<String>,
}

/// What to do with an error body that is also the operation's success body.
#[derive(Clone, Copy, PartialEq)]
enum SuccessBodies {
    Skip,
    Count,
}

pub fn error_bodies<'a>(specs: &[&'a Spec<'a>]) -> Vec<ErrorBody> {
    // Some generators repeat the success body under every status. Those bodies count only if there
    // are no others.
    for success_bodies in [SuccessBodies::Skip, SuccessBodies::Count] {
        let mut bodies = Vec::new();
        for spec in specs {
            bodies.extend(bodies_of_spec(spec, success_bodies));
        }
        if !bodies.is_empty() {
            return bodies;
        }
    }
    Vec::new()
}

fn bodies_of_spec<'a>(spec: &'a Spec<'a>, success_bodies: SuccessBodies) -> Vec<ErrorBody> {
    let mut bodies: IndexMap<(Shape, &MediaType), ErrorBody, FxBuildHasher> = IndexMap::default();
    let mut has_read_examples: IndexVec<ResponseId, bool> = index_vec![false; spec.responses.len()];
    for declared in &spec.declared {
        let operation = &spec.operations[declared.operation];
        if operation.method.as_str() == "HEAD" {
            continue;
        }
        let Some(main) = main_body(&spec.responses[declared.response]) else {
            continue;
        };
        if spec.shapes.facts(main.shape).is_unknown {
            continue;
        }
        if success_bodies == SuccessBodies::Skip && operation.succeeds_with(main.schema) {
            continue;
        }

        let media_type = &main.media.media_type;
        let body = bodies
            .entry((main.shape, media_type))
            .or_insert_with(|| ErrorBody::read(spec, main.shape, media_type));
        body.add_use(declared.status, operation.path);
        if !has_read_examples[declared.response] {
            has_read_examples[declared.response] = true;
            for &example in &main.media.examples {
                body.add_example(example, &[]);
            }
        }
    }
    bodies.into_values().collect()
}

/// The one body of a response that is counted.
struct MainBody<'a> {
    media: &'a Media<'a>,
    schema: Node<'a>,
    shape: Shape,
}

/// Of the bodies with a schema, the first that is JSON, or else the first.
fn main_body<'a>(response: &'a Response<'a>) -> Option<MainBody<'a>> {
    let mut first_other = None;
    for media in &response.media {
        let Some(MediaSchema {
            node: schema,
            shape,
        }) = media.schema
        else {
            continue;
        };
        if media.media_type.admits_json() {
            return Some(MainBody {
                media,
                schema,
                shape,
            });
        }
        // A body that is not JSON counts, but has no fields to offer.
        let shape = Shape::ABSENT;
        first_other.get_or_insert(MainBody {
            media,
            schema,
            shape,
        });
    }
    first_other
}

/// An example in the schema of the body, or of the field at `path`.
struct SchemaExample<'a> {
    path: FieldPath,
    value: Node<'a>,
}

impl ErrorBody {
    fn read<'a>(spec: &'a Spec<'a>, shape: Shape, media_type: &MediaType) -> Self {
        let mut body = Self {
            fields: IndexMap::default(),
            media_type: media_type.clone(),
            uses: 0,
            statuses: IndexSet::new(),
            oauth_paths: IndexSet::new(),
        };
        let examples = body.read_fields(&spec.shapes, shape);
        for example in examples.into_iter().take(MAX_SCHEMA_EXAMPLES) {
            let value = StatedValue::example(spec.resolver, example.value);
            body.add_example(value, example.path.steps());
        }
        body
    }

    /// Reads the fields breadth first, and returns the examples that it passes.
    fn read_fields<'a>(&mut self, shapes: &Shapes<'a>, body: Shape) -> Vec<SchemaExample<'a>> {
        let mut examples = Vec::new();
        let mut pending = VecDeque::from([(FieldPath::default(), body)]);
        while let Some((container_path, container)) = pending.pop_front() {
            for &value in shapes.facts(container).examples.iter() {
                let path = container_path.clone();
                examples.push(SchemaExample { path, value });
            }
            let room = MAX_FIELDS.saturating_sub(self.fields.len());
            for step in shapes.steps(container).into_iter().take(room) {
                let shape = shapes.child(container, &step);
                if !shapes.facts(shape).is_declared {
                    continue;
                }
                let field = BodyField::read(shapes, container, &step, shape);
                let path = container_path.join(step);
                self.fields.insert(path.clone(), field);
                if path.steps().len() < MAX_DEPTH {
                    pending.push_back((path, shape));
                }
            }
        }
        examples
    }

    fn add_use(&mut self, status: StatusKey, operation_path: &str) {
        self.uses += 1;
        self.statuses.insert(status);
        if self.has_plain_field("error") && self.has_plain_field("error_description") {
            self.oauth_paths.insert(operation_path.to_owned());
        }
    }

    /// Whether it has a top-level field of this name that is not an object.
    fn has_plain_field(&self, name: &str) -> bool {
        let path = FieldPath::default().join(Step::Key(name.into()));
        let field = self.fields.get(&path);
        field.is_some_and(|field| field.types != Some(Types::OBJECT))
    }

    /// `example_path` is the field that it is an example of, and is empty for the whole body.
    fn add_example(&mut self, example: StatedValue<'_>, example_path: &[Step]) {
        for (path, field) in &mut self.fields {
            if field.values.len() < MAX_VALUES
                && let Some(steps) = path.steps().strip_prefix(example_path)
            {
                field.add_values_from(example, steps);
            }
        }
    }
}

impl BodyField {
    /// `step` leads from `container` to the field, whose own shape is `shape`.
    fn read(shapes: &Shapes<'_>, container: Shape, step: &Step, shape: Shape) -> Self {
        let facts = shapes.facts(shape);
        let stated_values = facts.values.iter().chain(facts.examples.iter());
        let values = stated_values
            .filter_map(|value| value.scalar())
            .take(MAX_VALUES)
            .map(str::to_owned)
            .collect();
        let is_required = shapes.requires(container, step);
        let is_container = match facts.types {
            Some(types) => types.includes(Types::OBJECT) || types.includes(Types::ARRAY),
            None => !shapes.steps(shape).is_empty(),
        };
        Self {
            types: facts.types,
            is_required,
            is_closed: facts.is_closed,
            is_container,
            values,
        }
    }

    fn add_values_from(&mut self, example: StatedValue<'_>, steps: &[Step]) {
        let stated_values = example.values_at(steps);
        let values = stated_values.filter_map(|stated| stated.value.scalar());
        for value in values.take(MAX_VALUES) {
            if !self.values.iter().any(|known| known == value) {
                self.values.push(value.to_owned());
            }
        }
    }
}
