//! A flat list of fields as the nested body that it describes.

use indexmap::IndexMap;
use serde_json::Value;

use crate::model::catalog::{
    Catalog, Envelope, ErrorDefinition, Field, FieldPath, FieldRole, Step, Types,
};
use crate::model::http::{Status, StatusKey};

#[derive(Clone, Debug)]
pub struct Tree {
    pub types: Types,
    pub is_required: bool,
    /// The only values that it may have; empty for any.
    pub values: Vec<Value>,
    pub description: Option<String>,
    pub children: IndexMap<Step, Tree>,
    /// Whether the catalog lists it, and not only fields within it.
    is_listed: bool,
}

impl Tree {
    fn new(types: Types) -> Self {
        Self {
            types,
            is_required: false,
            values: Vec::new(),
            description: None,
            children: IndexMap::new(),
            is_listed: false,
        }
    }

    pub fn of_envelope(envelope: &Envelope) -> Self {
        let mut tree = Self::new(envelope.body_type());
        envelope.fields.iter().for_each(|field| tree.add(field));
        for (part, path) in FieldRole::ALL
            .into_iter()
            .filter_map(|part| Some((part, envelope.path_of(part)?)))
            .filter(|(_, path)| envelope.field(path).is_none())
        {
            tree.add(&Field::new(path.clone(), part_types(envelope, part), false));
        }
        tree
    }

    /// What sets one error apart: its slug, status and retry flag, and its extra fields.
    pub fn narrow(
        &mut self,
        catalog: &Catalog,
        envelope: &Envelope,
        error: Option<&ErrorDefinition>,
        status: Option<Status>,
    ) {
        let key = status.map_or(StatusKey::Default, StatusKey::Exact);
        match error {
            Some(error) => error
                .fields(&catalog.policies, key)
                .into_iter()
                .for_each(|field| self.add(field)),
            None => catalog
                .policies
                .fields(key)
                .iter()
                .for_each(|field| self.add(field)),
        }
        let statuses = error
            .map(|error| error.statuses.clone())
            .filter(|_| status.is_none())
            .unwrap_or_else(|| Vec::from_iter(status));
        let answer = error.map_or_else(
            || catalog.policies.retryable(status?),
            |error| error.retryable(&catalog.policies, key),
        );
        let pins = [
            (
                FieldRole::Slug,
                Vec::from_iter(error.map(|error| envelope.slug_format.apply(error.slug.as_str()))),
            ),
            (
                FieldRole::Status,
                statuses.iter().map(Status::to_string).collect(),
            ),
            (
                FieldRole::Retryable,
                Vec::from_iter(answer.map(|answer| answer.value.to_string())),
            ),
        ];
        for (part, texts) in pins.into_iter().filter(|(_, texts)| !texts.is_empty()) {
            let Some(path) = envelope.path_of(part) else {
                continue;
            };
            // A body without the slug is not this error's.
            let is_required =
                part == FieldRole::Slug || envelope.field(path).is_some_and(|field| field.required);
            self.add(&Field {
                values: texts,
                ..Field::new(path.clone(), part_types(envelope, part), is_required)
            });
        }
    }

    pub fn empty_like(envelope: &Envelope) -> Self {
        Self::new(envelope.body_type())
    }

    fn add(&mut self, field: &Field) {
        let mut node = self;
        for step in field.path.steps() {
            node.types = if node.types.includes(step.container()) && node.types != Types::ANY {
                node.types
            } else {
                step.container()
            };
            node = node
                .children
                .entry(step.clone())
                .or_insert_with(|| Self::new(Types::ANY));
            node.is_required |= field.required && !node.is_listed;
        }
        node.types = if node.children.is_empty() || field.types != Types::ANY {
            field.types
        } else {
            node.types
        };
        node.is_required = field.required || (node.is_required && node.is_listed);
        node.values = field
            .values
            .iter()
            .map(|text| typed(text, field.types))
            .collect();
        node.description = field.description.clone().or(node.description.take());
        node.is_listed = true;
    }

    pub fn properties(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.children.iter().filter_map(|(step, child)| {
            if let Step::Key(name) = step {
                Some((&**name, child))
            } else {
                None
            }
        })
    }

    pub fn items(&self) -> Option<&Self> {
        self.children.get(&Step::Items)
    }

    /// The paths that every body has, with their types.
    pub fn required_paths(&self, above: &FieldPath) -> Vec<(FieldPath, Types)> {
        let required = self
            .children
            .iter()
            .filter(|(_, child)| child.is_required && !self.types.includes(Types::NULL));
        required
            .flat_map(|(step, child)| {
                [(above.join(step.clone()), child.types)]
                    .into_iter()
                    .chain(child.required_paths(&above.join(step.clone())))
            })
            .collect()
    }
}

fn part_types(envelope: &Envelope, part: FieldRole) -> Types {
    let listed = envelope
        .path_of(part)
        .and_then(|path| envelope.field(path))
        .map(|field| field.types);
    listed.unwrap_or(match part {
        FieldRole::Slug | FieldRole::Title => Types::STRING,
        FieldRole::Status | FieldRole::RetryAfter => Types::INTEGER,
        FieldRole::Retryable => Types::BOOLEAN,
    })
}

/// A catalog's word as a value of the field's type.
fn typed(text: &str, types: Types) -> Value {
    let is_bare = |value: &Value| {
        (value.is_number() && types.includes(Types::INTEGER))
            || (value.is_boolean() && types.includes(Types::BOOLEAN))
    };
    serde_json::from_str(text)
        .ok()
        .filter(|value: &Value| is_bare(value) && text.trim() == text && !text.starts_with("-0"))
        .unwrap_or_else(|| text.into())
}
