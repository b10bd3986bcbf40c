//! A body that shows an error.

use serde_json::{Value, json};

use super::tree::Tree;
use crate::model::catalog::{
    Catalog, Envelope, ErrorDefinition, FieldPath, FieldRole, Step, Types,
};
use crate::model::http::{Status, StatusKey};

const MESSAGE_NAMES: [&str; 5] = [
    "message",
    "detail",
    "description",
    "error_description",
    "error",
];

struct Subject<'s> {
    envelope: &'s Envelope,
    error: Option<&'s ErrorDefinition>,
    title: &'s str,
    is_retryable: bool,
}

pub fn sample(
    catalog: &Catalog,
    envelope: &Envelope,
    error: Option<&ErrorDefinition>,
    status: Option<Status>,
) -> Value {
    let mut tree = Tree::of_envelope(envelope);
    tree.narrow(catalog, envelope, error, status);
    let answer = error.map_or_else(
        || catalog.policies.retryable(status?),
        |error| {
            error.retryable(
                &catalog.policies,
                status.map_or(StatusKey::Default, StatusKey::Exact),
            )
        },
    );
    let title = error.and_then(|error| error.title.as_ref()).map_or(
        status.and_then(Status::reason).unwrap_or("Error"),
        |title| &title.value,
    );
    Subject {
        envelope,
        error,
        title,
        is_retryable: answer.is_some_and(|answer| answer.value),
    }
    .value(&tree, &FieldPath::default())
}

impl Subject<'_> {
    fn plays(&self, path: &FieldPath, part: FieldRole) -> bool {
        self.envelope.path_of(part) == Some(path)
    }

    fn is_shown(&self, tree: &Tree, path: &FieldPath) -> bool {
        let holds_part = [
            FieldRole::Slug,
            FieldRole::Status,
            FieldRole::Title,
            FieldRole::Retryable,
        ]
        .iter()
        .any(|part| {
            self.envelope
                .path_of(*part)
                .is_some_and(|own| own.steps().starts_with(path.steps()))
        });
        tree.is_required || holds_part || MESSAGE_NAMES.contains(&path.name())
    }

    fn value(&self, tree: &Tree, path: &FieldPath) -> Value {
        let is = |types| tree.types.includes(types);
        if let Some(value) = tree.values.first() {
            value.clone()
        } else if let Some(items) = tree.items() {
            json!([self.value(items, &path.join(Step::Items))])
        } else if !tree.children.is_empty() || path.steps().is_empty() {
            let children = tree
                .properties()
                .map(|(name, child)| (name, child, path.join(Step::Key(name.into()))));
            children
                .filter(|(_, child, path)| self.is_shown(child, path))
                .map(|(name, child, path)| (name, self.value(child, &path)))
                .collect()
        } else if self.plays(path, FieldRole::RetryAfter)
            && !self.is_retryable
            && (is(Types::NULL) || is(Types::INTEGER))
        {
            if is(Types::NULL) {
                Value::Null
            } else {
                json!(0)
            }
        } else if is(Types::STRING) {
            let message = self
                .error
                .and_then(|error| error.example.as_deref())
                .unwrap_or(self.title);
            json!(if self.plays(path, FieldRole::Title) {
                self.title
            } else if MESSAGE_NAMES.contains(&path.name()) {
                message
            } else {
                "…"
            })
        } else if is(Types::INTEGER) {
            json!(if self.plays(path, FieldRole::RetryAfter) {
                30
            } else {
                1
            })
        } else {
            [
                (Types::BOOLEAN, json!(true)),
                (Types::ARRAY, json!([])),
                (Types::OBJECT, json!({})),
            ]
            .into_iter()
            .find(|(types, _)| is(*types))
            .map_or(Value::Null, |(_, value)| value)
        }
    }
}
