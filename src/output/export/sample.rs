//! Makes up a body that shows what an error looks like.

use serde_json::{Map, Value, json};

use super::body::ErrorBody;
use super::tree::FieldTree;
use crate::model::catalog::{Envelope, FieldPath, FieldRole, Step, Types};
use crate::model::http::Status;

/// The names of fields that usually hold a message for people.
const MESSAGE_NAMES: [&str; 5] = [
    "message",
    "detail",
    "description",
    "error_description",
    "error",
];

/// A sample shows the fields with these roles even where they are optional.
const SHOWN_ROLES: [FieldRole; 4] = [
    FieldRole::Slug,
    FieldRole::Status,
    FieldRole::Title,
    FieldRole::Retryable,
];

const SECONDS_TO_WAIT: u32 = 30;

pub fn sample(body: ErrorBody<'_>) -> Value {
    let reason = body.status.and_then(Status::reason);
    let title = body.title().or(reason).unwrap_or("Error");
    let example = body.error.and_then(|error| error.example.as_deref());
    let sampler = Sampler {
        envelope: body.envelope,
        title,
        message: example.unwrap_or(title),
        is_retryable: body.is_retryable() == Some(true),
    };
    sampler.value(&body.tree(), &FieldPath::default())
}

/// Chooses a value for each field.
struct Sampler<'c> {
    envelope: &'c Envelope,
    title: &'c str,
    message: &'c str,
    is_retryable: bool,
}

impl Sampler<'_> {
    fn value(&self, tree: &FieldTree, path: &FieldPath) -> Value {
        if let Some(allowed) = tree.values.first() {
            return allowed.clone();
        }
        if let Some(items) = tree.items() {
            let item = self.value(items, &path.join(Step::Items));
            return Value::Array(vec![item]);
        }
        let is_whole_body = path.steps().is_empty();
        if tree.has_children() || is_whole_body {
            return self.object(tree, path);
        }
        self.leaf(tree.types, path)
    }

    fn object(&self, tree: &FieldTree, path: &FieldPath) -> Value {
        let mut object = Map::new();
        for (name, child) in tree.properties() {
            let child_path = path.join(Step::Key(name.into()));
            if child.is_required || self.is_worth_showing(&child_path) {
                object.insert(name.to_owned(), self.value(child, &child_path));
            }
        }
        Value::Object(object)
    }

    fn is_worth_showing(&self, path: &FieldPath) -> bool {
        for role in SHOWN_ROLES {
            if let Some(role_path) = self.envelope.path_of(role)
                && role_path.steps().starts_with(path.steps())
            {
                return true;
            }
        }
        MESSAGE_NAMES.contains(&path.name())
    }

    /// A value for a field of which only the types are known.
    fn leaf(&self, types: Types, path: &FieldPath) -> Value {
        let is_wait = self.has_role(path, FieldRole::RetryAfter);
        // An error that must not be retried has no time to wait for.
        if is_wait && !self.is_retryable {
            if types.includes(Types::NULL) {
                return Value::Null;
            }
            if types.includes(Types::INTEGER) {
                return json!(0);
            }
        }

        if types.includes(Types::STRING) {
            json!(self.text(path))
        } else if types.includes(Types::INTEGER) {
            json!(if is_wait { SECONDS_TO_WAIT } else { 1 })
        } else if types.includes(Types::BOOLEAN) {
            json!(true)
        } else if types.includes(Types::ARRAY) {
            json!([])
        } else if types.includes(Types::OBJECT) {
            json!({})
        } else {
            Value::Null
        }
    }

    fn text(&self, path: &FieldPath) -> &str {
        if self.has_role(path, FieldRole::Title) {
            self.title
        } else if MESSAGE_NAMES.contains(&path.name()) {
            self.message
        } else {
            "…"
        }
    }

    fn has_role(&self, path: &FieldPath, role: FieldRole) -> bool {
        self.envelope.path_of(role) == Some(path)
    }
}
