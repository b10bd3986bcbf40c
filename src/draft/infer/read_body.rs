//! Reads the fields of one error body, from its schema and from its examples.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};

use super::body::{BodyField, ErrorBody, SchemaKind};
use super::names::{NameClass, names_an_error};
use crate::model::catalog::{FieldPath, Step, Types};
use crate::model::http::MediaType;
use crate::model::spec::{CodeLists, SchemaFacts, Shape, Shapes, Spec, StatedValue};
use crate::text::syntax::Node;

// An envelope is small, so more of a body than this need not be seen.
const MOST_STEPS: usize = 6;
const MOST_FIELDS: usize = 128;
const MOST_FIELDS_OF_AN_OBJECT: usize = 48;
const MOST_VALUES: usize = 64;
const MOST_SCHEMA_EXAMPLES: usize = 64;
const MOST_ITEMS_OF_A_LIST: usize = 16;
const LONGEST_VALUE: usize = 256;
const DESCRIPTION_LENGTH: usize = 200;

/// An example in the schema of the body, or of the field at `path`.
struct SchemaExample<'a> {
    path: FieldPath,
    value: Node<'a>,
}

impl ErrorBody {
    /// `shape` is `None` for a response without a schema. The body has no uses yet.
    pub fn read<'a>(
        spec: &'a Spec<'a>,
        shape: Option<Shape>,
        media_type: &MediaType,
        lists: &mut CodeLists<'a>,
    ) -> Self {
        let mut body = Self {
            fields: IndexMap::default(),
            schema: SchemaKind::None,
            media_type: media_type.clone(),
            is_alternative: false,
            uses_by_status: IndexMap::new(),
            oauth_paths: IndexSet::new(),
            described_codes: IndexSet::new(),
        };
        let Some(shape) = shape else {
            return body;
        };
        let examples = body.read_fields(&spec.shapes, shape, lists);
        body.schema = if body.fields.is_empty() {
            SchemaKind::WithoutFields
        } else {
            SchemaKind::WithFields
        };
        for example in examples.into_iter().take(MOST_SCHEMA_EXAMPLES) {
            for stated in spec
                .shapes
                .bodies_in_example(spec.shapes.walk(shape, example.path.steps()), example.value)
            {
                if !example.path.steps().is_empty() || fits_schema(&spec.shapes, shape, stated) {
                    body.add_example(stated.value, &example.path);
                }
            }
        }
        body
    }

    /// Reads the fields breadth first, and returns the examples that it passes.
    fn read_fields<'a>(
        &mut self,
        shapes: &Shapes<'a>,
        body: Shape,
        lists: &mut CodeLists<'a>,
    ) -> Vec<SchemaExample<'a>> {
        let mut examples = Vec::new();
        let mut pending = VecDeque::from([(FieldPath::default(), body)]);
        while let Some((container_path, container)) = pending.pop_front() {
            for &value in shapes.facts(container).examples.iter() {
                let path = container_path.clone();
                examples.push(SchemaExample { path, value });
            }
            let room = MOST_FIELDS.saturating_sub(self.fields.len());
            let steps = shapes.steps(container);
            for step in steps.iter().take(room.min(MOST_FIELDS_OF_AN_OBJECT)) {
                let shape = shapes.child(container, step);
                if !shapes.facts(shape).is_declared_somewhere {
                    continue;
                }
                let mut field = read_field(shapes, container, step, shape);
                if let Step::Key(name) = step
                    && NameClass::of(name) > NameClass::Unknown
                {
                    field.add_annotations(shapes, shape, lists);
                }
                let path = container_path.join(step.clone());
                if field.is_container && may_hold_the_error(&path, steps.len()) {
                    pending.push_back((path.clone(), shape));
                }
                self.fields.insert(path, field);
            }
        }
        examples
    }

    /// Adds the values of an example, and the fields that only it shows. `path` is the field that it
    /// is an example of, and is empty for the whole body.
    pub fn add_example(&mut self, example: Node<'_>, path: &FieldPath) {
        if !path.steps().is_empty() && !self.add_shown_field(example, path) {
            return;
        }
        for item in example.items().take(MOST_ITEMS_OF_A_LIST) {
            if path.steps().len() < MOST_STEPS {
                self.add_example(item, &path.join(Step::Items));
            }
        }
        for (key, value) in example.entries().take(MOST_FIELDS_OF_AN_OBJECT) {
            if is_field_name(key.text()) && path.steps().len() < MOST_STEPS {
                self.add_example(value, &path.join(Step::Key(key.text().into())));
            }
        }
    }

    /// `false` if there is no room for another field.
    fn add_shown_field(&mut self, value: Node<'_>, path: &FieldPath) -> bool {
        if !self.fields.contains_key(path) && self.fields.len() >= MOST_FIELDS {
            return false;
        }
        let field = self.fields.entry(path.clone()).or_default();
        if !field.is_declared && !value.is_null() {
            let shown = Types::of_value(value);
            field.types = Some(field.types.map_or(shown, |types| types.with(shown)));
            field.is_container |= value.is_map() || value.is_list();
        }
        if let Some(text) = value.scalar() {
            field.add_value(text);
        }
        true
    }
}

impl BodyField {
    /// Only a field that may be the slug is worth this.
    fn add_annotations<'a>(
        &mut self,
        shapes: &Shapes<'a>,
        shape: Shape,
        lists: &mut CodeLists<'a>,
    ) {
        self.is_deprecated = shapes.is_deprecated(shape);
        let Some(description) = shapes.description(shape) else {
            return;
        };
        let start: String = description
            .text()
            .chars()
            .take(DESCRIPTION_LENGTH)
            .collect();
        self.description = start.to_lowercase();
        if !self.is_closed {
            for listed in lists.codes_in(description).iter().take(MOST_VALUES) {
                self.add_value(&listed.code);
            }
        }
    }

    fn add_value(&mut self, value: &str) {
        if self.values.len() < MOST_VALUES && !self.values.contains(value) {
            self.values
                .insert(value.chars().take(LONGEST_VALUE).collect());
        }
    }
}

/// An example that is an object says nothing of a body whose schema is a string.
pub fn fits_schema<'a>(shapes: &Shapes<'a>, shape: Shape, example: StatedValue<'a>) -> bool {
    let types = shapes.facts(shape).types;
    types.is_none_or(|types| types.includes(Types::of_value(example.value)))
}

/// `step` leads from `container` to the field, whose own shape is `shape`.
fn read_field(shapes: &Shapes<'_>, container: Shape, step: &Step, shape: Shape) -> BodyField {
    let facts = shapes.facts(shape);
    let is_container = match facts.types {
        Some(types) => types.includes(Types::OBJECT) || types.includes(Types::ARRAY),
        None => !shapes.steps(shape).is_empty(),
    };
    let mut field = BodyField {
        is_declared: facts.is_declared,
        types: facts.types.or_else(|| types_of_constants(&facts)),
        is_required: shapes.requires(container, step) || shapes.is_always_sent(shape),
        is_closed: facts.is_closed,
        is_container,

        ..BodyField::default()
    };
    for value in facts
        .values
        .iter()
        .chain(facts.examples.iter())
        .take(MOST_VALUES)
    {
        if let Some(text) = value.scalar() {
            field.add_value(text);
        }
    }
    field
}

/// A body may also hold a whole resource, or its links. Those are looked into one level at most.
fn may_hold_the_error(path: &FieldPath, fields_beside: usize) -> bool {
    let steps = path.steps();
    if steps.len() >= MOST_STEPS {
        return false;
    }
    match steps.last() {
        Some(Step::Key(name)) if name.ends_with("links") => false,
        Some(Step::Key(name)) => steps.len() == 1 || fields_beside == 1 || names_an_error(name),
        _ => true,
    }
}

/// An example may have keys that are data, such as the user's own input.
fn is_field_name(key: &str) -> bool {
    !key.is_empty()
        && key
            .chars()
            .all(|c| c.is_alphanumeric() || "_-@".contains(c))
}

/// An `enum` or a `const` needs no `type`.
fn types_of_constants(facts: &SchemaFacts<'_>) -> Option<Types> {
    if !facts.is_closed || facts.mentions_null {
        return None;
    }
    facts
        .values
        .iter()
        .take(MOST_VALUES)
        .map(|value| Types::of_value(*value))
        .reduce(Types::with)
}
